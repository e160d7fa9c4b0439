#include "plugin/hosts/clang/expressions.h"

#include <clang/AST/ASTContext.h>
#include <clang/AST/Attr.h>
#include <clang/AST/Expr.h>
#include <clang/Basic/Builtins.h>
#include <clang/Basic/SourceManager.h>
#include <clang/Lex/Lexer.h>

extern "C" {
#include "plugin/program/cfa/source.h"
}

using namespace clang;
using llvm::APSInt;

namespace {

std::optional<APSInt> integer_of(const ASTContext &ast, const Expr *expression) {
    Expr::EvalResult result;
    if (!expression->EvaluateAsInt(result, ast))
        return std::nullopt;
    return result.Val.getInt();
}

bool is_faulty_shift(BinaryOperatorKind kind, const APSInt &base, const APSInt &amount) {
    if (amount.isNegative() || amount.uge(base.getBitWidth()))
        return true;
    return kind == BO_Shl && base.isSigned() && base.countl_zero() <= amount.getZExtValue();
}

bool overflows(BinaryOperatorKind kind, const APSInt &left, const APSInt &right) {
    unsigned width = 2 * left.getBitWidth() + 2;
    APSInt a(left.extend(width), /*isUnsigned=*/false), b(right.extend(width), /*isUnsigned=*/false);
    APSInt exact = kind == BO_Add ? a + b : kind == BO_Sub ? a - b : kind == BO_Mul ? a * b : a / b;
    return !APSInt::isSameValue(exact, APSInt(exact.trunc(left.getBitWidth()), left.isUnsigned()));
}

bool checks_overflow(const ASTContext &ast, const APSInt &value) {
    return ast.getLangOpts().Sanitize.has(value.isSigned() ? SanitizerKind::SignedIntegerOverflow
                                                           : SanitizerKind::UnsignedIntegerOverflow);
}

bool is_faulty_binary(const ASTContext &ast, const BinaryOperator &operation) {
    if (!operation.isAdditiveOp() && !operation.isMultiplicativeOp() && !operation.isShiftOp())
        return false;
    std::optional<APSInt> right = integer_of(ast, operation.getRHS());
    std::optional<APSInt> left = right ? integer_of(ast, operation.getLHS()) : std::nullopt;
    if (!left || !right)
        return false;
    BinaryOperatorKind kind = operation.getOpcode();
    if (operation.isShiftOp())
        return is_faulty_shift(kind, *left, *right);
    if ((kind == BO_Div || kind == BO_Rem) && right->isZero())
        return true;
    return checks_overflow(ast, *left) && overflows(kind, *left, *right);
}

bool is_faulty_cast(const ASTContext &ast, const CastExpr &cast) {
    bool is_checked = isa<ImplicitCastExpr>(cast) && cast.getCastKind() == CK_IntegralCast &&
                      ast.getLangOpts().Sanitize.hasOneOf(SanitizerKind::ImplicitIntegerTruncation);
    if (is_checked) {
        std::optional<APSInt> before = integer_of(ast, cast.getSubExpr()), after = integer_of(ast, &cast);
        return before && after && !APSInt::isSameValue(*before, *after);
    }
    llvm::APFloat real(0.0);
    if (cast.getCastKind() != CK_FloatingToIntegral || !cast.getSubExpr()->EvaluateAsFloat(real, ast))
        return false;
    APSInt result(ast.getIntWidth(cast.getType()), !cast.getType()->isSignedIntegerOrEnumerationType());
    bool is_exact = false;
    return real.convertToInteger(result, llvm::APFloat::rmTowardZero, &is_exact) & llvm::APFloat::opInvalidOp;
}

// Whether it is an operation on constants that breaks a rule.
bool is_faulty(const ASTContext &ast, const Expr &expression) {
    if (!expression.getType()->isIntegerType())
        return false;
    if (const auto *operation = dyn_cast<BinaryOperator>(&expression))
        return is_faulty_binary(ast, *operation);
    if (const auto *cast = dyn_cast<CastExpr>(&expression))
        return is_faulty_cast(ast, *cast);
    const auto *negation = dyn_cast<UnaryOperator>(&expression);
    if (!negation || negation->getOpcode() != UO_Minus)
        return false;
    std::optional<APSInt> value = integer_of(ast, negation->getSubExpr());
    return value && checks_overflow(ast, *value) &&
           overflows(BO_Sub, APSInt(value->getBitWidth(), value->isUnsigned()), *value);
}

// The operand that a constant condition leaves out, or null.
const Stmt *dead_part(const ASTContext &ast, const Stmt *statement) {
    auto choose = [&ast](const Expr *condition, const Stmt *if_true, const Stmt *if_false) -> const Stmt * {
        bool holds = false;
        if (!condition->EvaluateAsBooleanCondition(holds, ast))
            return nullptr;
        return holds ? if_false : if_true;
    };
    if (const auto *choice = dyn_cast<BinaryConditionalOperator>(statement))
        return choose(choice->getCommon(), nullptr, choice->getFalseExpr());
    if (const auto *choice = dyn_cast<ConditionalOperator>(statement))
        return choose(choice->getCond(), choice->getTrueExpr(), choice->getFalseExpr());
    if (const auto *choice = dyn_cast<IfStmt>(statement))
        return choose(choice->getCond(), choice->getThen(), choice->getElse());
    if (const auto *choice = dyn_cast<ChooseExpr>(statement))
        return choice->isConditionTrue() ? choice->getRHS() : choice->getLHS();
    const auto *logic = dyn_cast<BinaryOperator>(statement);
    if (!logic || !logic->isLogicalOp())
        return nullptr;
    return logic->getOpcode() == BO_LAnd ? choose(logic->getLHS(), logic->getRHS(), nullptr)
                                         : choose(logic->getLHS(), nullptr, logic->getRHS());
}

// What Clang does with an operation on constants.
enum class Treatment {
    CHECKS,      // in ordinary code
    FOLDS,       // in an aggregate's initialiser, or in an arm of `?:`, where it may compute both
    PRECOMPUTES, // in a static initialiser
};

struct ExpressionPlace {
    Stmt **slot;
    Treatment treatment;
    bool is_dead;
};

class ExpressionRewriter {
    ASTContext &ast;
    Undo &undo;
    std::vector<ExpressionPlace> pending;
    llvm::DenseSet<const Stmt *> faults; // `[0 ... 9] =` shares an expression
    std::vector<Stmt *> static_faults;

    void replace(Stmt *&slot, Stmt *replacement) {
        undo.add([&slot, saved = slot] { slot = saved; });
        slot = replacement;
    }

    // `(({ ; }), value)`, which Clang cannot fold and which has no more code than the value.
    Expr *unfoldable(Expr *value) const {
        SourceLocation at = value->getExprLoc();
        Stmt *nothing = new (ast) NullStmt(at);
        auto *block =
            new (ast) StmtExpr(CompoundStmt::Create(ast, nothing, {}, at, at), ast.VoidTy, at, at, 0);
        // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the context owns its nodes
        return BinaryOperator::Create(ast, block, value, BO_Comma, value->getType(), VK_PRValue, OK_Ordinary,
                                      at, {});
    }

    // The operands may name locals, which another function cannot see.
    void spell_out_operands(Expr &operation) {
        for (Stmt *&slot : operation.children()) {
            auto *operand = cast<Expr>(slot);
            QualType type = operand->getType();
            if (std::optional<APSInt> value = integer_of(ast, operand))
                replace(slot, IntegerLiteral::Create(ast, *value, type, operand->getBeginLoc()));
            else if (llvm::APFloat real(0.0); operand->EvaluateAsFloat(real, ast))
                replace(slot, FloatingLiteral::Create(ast, real, true, type, operand->getBeginLoc()));
        }
    }

    void keep_fault(const ExpressionPlace &place) {
        auto *operation = cast<Expr>(*place.slot);
        if (place.treatment == Treatment::FOLDS) {
            if (faults.insert(operation).second)
                replace(*place.slot, unfoldable(operation));
        } else if (!place.is_dead && faults.insert(operation).second) {
            spell_out_operands(*operation);
            static_faults.push_back(operation);
        }
    }

    bool is_in_assert(SourceLocation location) const {
        const SourceManager &sources = ast.getSourceManager();
        for (; location.isMacroID() && !sources.isMacroArgExpansion(location);
             location = sources.getImmediateExpansionRange(location).getBegin())
            if (Lexer::getImmediateMacroName(location, sources, ast.getLangOpts()) == "assert")
                return true;
        return false;
    }

    // avr-libc's `assert` calls `abort`, and the reporters of some libraries are not declared `noreturn`.
    void mark_assertion(CallExpr &call) {
        auto *name = dyn_cast<DeclRefExpr>(call.getCallee()->IgnoreParenImpCasts());
        FunctionDecl *callee = name ? dyn_cast<FunctionDecl>(name->getDecl()) : nullptr;
        if (!callee || !callee->getIdentifier())
            return;
        bool aborts = callee->getName() == "abort";
        bool reports = llvm::is_contained({"__assert", "__assert2", "__assert13", "__assert_func", "_assert",
                                           "_wassert", "_Assert"},
                                          callee->getName()) &&
                       call.getNumArgs() && call.getArg(0)->getType()->isPointerType();
        bool is_marked = callee->isNoReturn() || callee->hasBody();
        if ((!aborts && (!reports || is_marked)) || !is_in_assert(name->getLocation()))
            return;
        FunctionDecl *reporter =
            FunctionDecl::Create(ast, ast.getTranslationUnitDecl(), {}, {},
                                 aborts ? &ast.Idents.get("__ai_assert_abort") : callee->getIdentifier(),
                                 callee->getType(), nullptr, SC_Extern);
        reporter->setParams(callee->parameters());
        reporter->addAttr(C11NoReturnAttr::CreateImplicit(ast));
        undo.add([name, callee] { name->setDecl(callee); });
        name->setDecl(reporter);
    }

    // Clang generates the argument of `__builtin_constant_p` for the optimiser, but it never runs.
    void drop_argument(CallExpr &call) {
        if (call.getBuiltinCallee() != Builtin::BI__builtin_constant_p || integer_of(ast, &call))
            return;
        undo.add([&call, saved = call.getArg(0)] { call.setArg(0, saved); });
        call.setArg(0, unfoldable(IntegerLiteral::Create(ast, llvm::APInt(ast.getIntWidth(ast.IntTy), 0),
                                                         ast.IntTy, call.getExprLoc())));
    }

    Treatment treatment_within(const ExpressionPlace &place) const {
        const Stmt *statement = *place.slot;
        if (place.treatment == Treatment::PRECOMPUTES)
            return place.treatment;
        const auto *choice = dyn_cast<AbstractConditionalOperator>(statement);
        if (isa<InitListExpr>(statement) || (choice && !choice->isEvaluatable(ast)))
            return Treatment::FOLDS;
        // Builtins and assembly may need constants.
        return isa<Expr>(statement) && !isa<CallExpr>(statement) ? place.treatment : Treatment::CHECKS;
    }

    void add_parts(const ExpressionPlace &place) {
        Stmt *statement = *place.slot;
        Treatment treatment = treatment_within(place);
        const Stmt *dead = dead_part(ast, statement);
        const auto *selection = dyn_cast<GenericSelectionExpr>(statement);
        for (Stmt *&part : statement->children())
            if (part && (!selection || part == selection->getResultExpr()))
                pending.push_back({&part, treatment, place.is_dead || part == dead});
    }

    void visit(const ExpressionPlace &place) {
        Stmt *statement = *place.slot;
        auto *call = dyn_cast<CallExpr>(statement);
        auto *expression = dyn_cast<Expr>(statement);
        if (auto *declarations = dyn_cast<DeclStmt>(statement)) {
            for (Decl *declaration : declarations->decls())
                add_initialiser(declaration, place.is_dead);
        } else if (call && call->isUnevaluatedBuiltinCall(ast)) {
            drop_argument(*call);
        } else if (expression && place.treatment != Treatment::CHECKS && is_faulty(ast, *expression)) {
            keep_fault(place);
        } else if (!isa<UnaryExprOrTypeTraitExpr>(statement) &&
                   (!isa<ConstantExpr>(statement) || place.treatment == Treatment::PRECOMPUTES)) {
            if (call)
                mark_assertion(*call);
            add_parts(place);
        }
    }

    void add_initialiser(Decl *declaration, bool is_dead) {
        auto *variable = dyn_cast<VarDecl>(declaration);
        if (!variable || !variable->getInit() || variable->isConstexpr())
            return;
        bool is_static = variable->hasGlobalStorage();
        if (!is_static || !ast.getSourceManager().isInSystemHeader(variable->getLocation()))
            pending.push_back({variable->getInitAddress(),
                               is_static ? Treatment::PRECOMPUTES : Treatment::CHECKS, is_dead});
    }

  public:
    ExpressionRewriter(ASTContext &ast, Undo &undo) : ast(ast), undo(undo) {}

    void rewrite(Decl *declaration) {
        auto *function = dyn_cast<FunctionDecl>(declaration);
        Stmt *body = function && function->doesThisDeclarationHaveABody() ? function->getBody() : nullptr;
        if (body && (function->isUsed() || !ast.getSourceManager().isInSystemHeader(function->getLocation())))
            add_parts({&body, Treatment::CHECKS, false});
        add_initialiser(declaration, false);
        while (!pending.empty()) {
            ExpressionPlace place = pending.back();
            pending.pop_back();
            visit(place);
        }
    }

    FunctionDecl *function_of_static_faults() const {
        if (static_faults.empty())
            return nullptr;
        SourceLocation at =
            ast.getSourceManager().getExpansionLoc(cast<Expr>(static_faults[0])->getExprLoc());
        QualType type = ast.getFunctionType(ast.VoidTy, {}, {});
        FunctionDecl *function = FunctionDecl::Create(ast, ast.getTranslationUnitDecl(), at, at,
                                                      &ast.Idents.get(STATIC_INITIALISERS), type,
                                                      ast.getTrivialTypeSourceInfo(type, at), SC_Static);
        function->setBody(CompoundStmt::Create(ast, static_faults, {}, at, at));
        function->addAttr(UsedAttr::CreateImplicit(ast));
        return function;
    }
};

} // namespace

FunctionDecl *rewrite_expressions(ASTContext &ast, ArrayRef<Decl *> declarations, Undo &undo) {
    ExpressionRewriter rewriter(ast, undo);
    for (Decl *declaration : declarations)
        rewriter.rewrite(declaration);
    return rewriter.function_of_static_faults();
}
