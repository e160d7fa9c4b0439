#include "plugin/hosts/clang/tracers.h"

#include <clang/AST/ASTContext.h>
#include <clang/AST/Attr.h>
#include <clang/AST/Expr.h>
#include <clang/Basic/SourceManager.h>
#include <llvm/IR/ConstantFolder.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>

using namespace clang;

namespace {

// Each is followed by a number: the first in the text of an annotation, the second in the name of a function.
constexpr StringRef MEMBER_PREFIX = "ai.member.", COPY_PREFIX = "ai.copy.";

template <typename Item>
const Item *item_named(const std::vector<Item> &items, StringRef name, StringRef prefix) {
    size_t number = 0;
    bool is_named = name.consume_front(prefix) && !name.getAsInteger(10, number) && number < items.size();
    return is_named ? &items[number] : nullptr;
}

// Clang passes the address of an annotated field through `llvm.ptr.annotation`.
void annotate_fields(ASTContext &ast, Tracers &tracers, Undo &undo) {
    llvm::SetVector<const RecordDecl *, std::vector<const RecordDecl *>> records;
    for (const Type *type : ast.getTypes())
        if (const RecordDecl *record = isa<RecordType>(type) ? record_in(QualType(type, 0)) : nullptr)
            records.insert(record);
    tracers.records = records.takeVector();
    for (const RecordDecl *record : tracers.records) {
        for (FieldDecl *field : record->fields()) {
            std::string text = (MEMBER_PREFIX + Twine(tracers.fields.size())).str();
            field->addAttr(AnnotateAttr::CreateImplicit(ast, text, nullptr, 0));
            tracers.fields.push_back(field);
            undo.add([field] {
                field->getAttrs().pop_back();
                if (field->getAttrs().empty())
                    field->dropAttrs();
            });
        }
    }
}

// Before it is converted to `void *`.
const RecordDecl *record_behind(const Expr *pointer) {
    for (;;) {
        pointer = pointer->IgnoreParens();
        if (!pointer->getType()->isPointerType())
            return nullptr;
        const RecordDecl *record = record_in(pointer->getType()->getPointeeType());
        const auto *cast = dyn_cast<CastExpr>(pointer);
        if (record || !cast)
            return record;
        pointer = cast->getSubExpr();
    }
}

// Clang knows more of its alignment than the type says, which a tracer would hide.
bool is_address_of_lvalue(const Expr *pointer) {
    const auto *unary = dyn_cast<UnaryOperator>(pointer->IgnoreParens());
    return unary ? unary->getOpcode() == UO_AddrOf : pointer->IgnoreParenImpCasts()->getType()->isArrayType();
}

// What is done with an lvalue.
enum class LvalueUse { ACCESSED, SELECTED_FROM, OTHER };

class UseFinder {
    struct LvalueVisit {
        Stmt *statement;
        LvalueUse use;
        bool is_constant; // in a static initialiser, where no call can be
    };

    ASTContext &ast;
    Tracers &tracers;
    Undo &undo;
    std::vector<LvalueVisit> pending;
    llvm::DenseSet<const Expr *> planted; // `[0 ... 9] =` shares an expression

    void plant(Stmt *&slot, TracedRecords records) {
        auto *value = cast<Expr>(slot);
        if (planted.contains(value))
            return;
        QualType type = value->getType();
        QualType signature = ast.getFunctionType(type, type, {});
        IdentifierInfo &name = ast.Idents.get((COPY_PREFIX + Twine(tracers.copies.size())).str());
        tracers.copies.push_back(records);
        FunctionDecl *tracer = FunctionDecl::Create(ast, ast.getTranslationUnitDecl(), {}, {}, &name,
                                                    signature, nullptr, SC_Extern);
        tracer->setParams(ParmVarDecl::Create(ast, tracer, {}, {}, nullptr, type, nullptr, SC_None, nullptr));
        tracer->addAttr(ConstAttr::CreateImplicit(ast));
        SourceLocation at = value->getExprLoc();
        Expr *callee = ImplicitCastExpr::Create(
            ast, ast.getPointerType(signature), CK_FunctionToPointerDecay,
            DeclRefExpr::Create(ast, {}, {}, tracer, false, at, signature, VK_PRValue), nullptr, VK_PRValue,
            {});
        undo.add([&slot, value] { slot = value; });
        slot = CallExpr::Create(ast, callee, value, type, VK_PRValue, at, {});
        planted.insert(cast<Expr>(slot));
    }

    // A tracer on the pointers would hide their alignment from Clang.
    void trace_block_call(CallExpr &call) {
        const FunctionDecl *callee = call.getDirectCallee();
        StringRef name = callee && callee->getIdentifier() ? callee->getName() : "";
        name.consume_front("__builtin_");
        bool copies = llvm::is_contained({"memcpy", "memmove", "mempcpy", "bcopy"}, name);
        unsigned count = name == "bzero" ? 2 : 3;
        if ((!copies && name != "memset" && name != "bzero") || call.getNumArgs() != count ||
            !call.getArg(count - 1)->getType()->isIntegerType())
            return;
        TracedRecords records = {record_behind(call.getArg(0)),
                                 copies ? record_behind(call.getArg(1)) : nullptr};
        if (name == "bcopy")
            std::swap(records.target, records.source);
        plant(*std::next(call.child_begin(), count), records);
    }

    // In other copies, the type of a variable, a member or a GEP tells the record.
    void trace_copied_record(Expr &lvalue) {
        const auto *unary = dyn_cast<UnaryOperator>(&lvalue);
        const auto *subscript = dyn_cast<ArraySubscriptExpr>(&lvalue);
        if ((unary && unary->getOpcode() == UO_Deref && !is_address_of_lvalue(unary->getSubExpr())) ||
            (subscript && subscript->getLHS() == subscript->getBase() &&
             isa<CStyleCastExpr>(subscript->getBase()->IgnoreParens())))
            plant(*lvalue.child_begin(), {record_in(lvalue.getType()), nullptr});
    }

    void note_address(const LvalueVisit &visit) {
        if (const auto *member = dyn_cast<MemberExpr>(visit.statement)) {
            const auto *field = dyn_cast<FieldDecl>(member->getMemberDecl());
            if (field && visit.use == LvalueUse::OTHER &&
                (member->isGLValue() || member->getType()->isArrayType()))
                tracers.addressed.insert(field);
        } else if (const auto *offset = dyn_cast<OffsetOfExpr>(visit.statement)) {
            unsigned last = offset->getNumComponents() - 1;
            while (last && offset->getComponent(last).getKind() != OffsetOfNode::Field)
                last--;
            tracers.addressed.insert(offset->getComponent(last).getField());
        }
    }

    static LvalueUse use_of_part(const LvalueVisit &whole, const Stmt *part) {
        const Stmt *statement = whole.statement;
        if (isa<ParenExpr, GenericSelectionExpr, ChooseExpr>(statement))
            return whole.use;
        if (const auto *member = dyn_cast<MemberExpr>(statement))
            return member->isArrow() ? LvalueUse::OTHER : LvalueUse::SELECTED_FROM;
        if (const auto *subscript = dyn_cast<ArraySubscriptExpr>(statement))
            return part == subscript->getBase() && whole.use != LvalueUse::OTHER ? LvalueUse::SELECTED_FROM
                                                                                 : LvalueUse::OTHER;
        if (const auto *cast = dyn_cast<CastExpr>(statement)) {
            if (cast->getCastKind() == CK_ArrayToPointerDecay)
                return whole.use;
            return cast->getCastKind() == CK_LValueToRValue ? LvalueUse::ACCESSED : LvalueUse::OTHER;
        }
        if (const auto *unary = dyn_cast<UnaryOperator>(statement)) {
            if (unary->getOpcode() == UO_Extension)
                return whole.use;
            return unary->isIncrementDecrementOp() ? LvalueUse::ACCESSED : LvalueUse::OTHER;
        }
        const auto *binary = dyn_cast<BinaryOperator>(statement);
        return binary && binary->isAssignmentOp() && part == binary->getLHS() ? LvalueUse::ACCESSED
                                                                              : LvalueUse::OTHER;
    }

    void add_parts(const LvalueVisit &visit) {
        const auto *declarations = dyn_cast<DeclStmt>(visit.statement);
        const auto *first = declarations ? dyn_cast<VarDecl>(*std::prev(declarations->decl_end())) : nullptr;
        bool is_constant =
            visit.is_constant || (first && (first->hasGlobalStorage() || first->isConstexpr()));
        for (Stmt *part : visit.statement->children())
            if (part)
                pending.push_back({part, use_of_part(visit, part), is_constant});
        if (auto *block = dyn_cast<BlockExpr>(visit.statement))
            pending.push_back({block->getBody(), LvalueUse::OTHER, false});
        if (auto *region = dyn_cast<CapturedStmt>(visit.statement))
            pending.push_back({region->getCapturedStmt(), LvalueUse::OTHER, false});
    }

    void examine(const LvalueVisit &visit) {
        const auto *size = dyn_cast<UnaryExprOrTypeTraitExpr>(visit.statement);
        if (size && !size->getTypeOfArgument()->isVariablyModifiedType())
            return;
        note_address(visit);
        add_parts(visit);
        auto *expression = dyn_cast<Expr>(visit.statement);
        if (!expression || visit.is_constant)
            return;
        if (auto *call = dyn_cast<CallExpr>(expression))
            trace_block_call(*call);
        else if (visit.use == LvalueUse::ACCESSED && expression->getType()->isRecordType())
            trace_copied_record(*expression);
    }

    bool may_be_generated(const Decl *declaration) const {
        return declaration->isUsed() || ast.getSourceManager().isInMainFile(declaration->getLocation()) ||
               ast.DeclMustBeEmitted(declaration) || declaration->hasAttr<SectionAttr>();
    }

  public:
    UseFinder(ASTContext &ast, Tracers &tracers, Undo &undo) : ast(ast), tracers(tracers), undo(undo) {}

    void search(Decl *declaration) {
        auto *function = dyn_cast<FunctionDecl>(declaration);
        auto *variable = dyn_cast<VarDecl>(declaration);
        Stmt *code = variable ? variable->getInit() : nullptr;
        if (function && function->doesThisDeclarationHaveABody())
            code = function->getBody();
        if (code && may_be_generated(declaration))
            pending.push_back({code, LvalueUse::OTHER, variable != nullptr});
        while (!pending.empty()) {
            LvalueVisit visit = pending.back();
            pending.pop_back();
            examine(visit);
        }
    }
};

// As Clang's builder does it. Null if the instruction stays.
llvm::Value *fold(llvm::Instruction &instruction) {
    llvm::ConstantFolder folder;
    SmallVector<llvm::Value *> operands(instruction.operand_values());
    if (auto *gep = dyn_cast<llvm::GetElementPtrInst>(&instruction))
        return folder.FoldGEP(gep->getSourceElementType(), operands[0], ArrayRef(operands).drop_front(),
                              gep->getNoWrapFlags());
    if (auto *cast = dyn_cast<llvm::CastInst>(&instruction))
        return folder.FoldCast(cast->getOpcode(), operands[0], cast->getType());
    if (auto *binary = dyn_cast<llvm::BinaryOperator>(&instruction))
        return folder.FoldBinOp(binary->getOpcode(), operands[0], operands[1]);
    if (auto *comparison = dyn_cast<llvm::CmpInst>(&instruction))
        return folder.FoldCmp(comparison->getPredicate(), operands[0], operands[1]);
    return nullptr;
}

// What the tracer has kept from being a constant becomes one. Operands come before their users.
void remove_from(llvm::Function &function, const Tracers &tracers,
                 llvm::SetVector<llvm::GlobalValue *> &leftovers) {
    llvm::DenseSet<const llvm::User *> foldable;
    SmallVector<std::pair<llvm::Value *, const FieldDecl *>> selections;
    bool has_folded = false;
    for (llvm::Instruction &instruction : llvm::make_early_inc_range(instructions(function))) {
        llvm::Value *value = nullptr;
        const FieldDecl *field = tracers.field_of(&instruction);
        if (field || tracers.copy_of(&instruction)) {
            value = instruction.getOperand(0);
            for (llvm::Value *operand : drop_begin(instruction.operand_values()))
                if (auto *global = dyn_cast<llvm::GlobalValue>(operand))
                    leftovers.insert(global);
            if (field && isa<llvm::GetElementPtrInst>(value) &&
                value->getName().starts_with(field->getName()) && !field->getParent()->isUnion() &&
                field->getIdentifier())
                selections.emplace_back(value, field);
        } else if (foldable.erase(&instruction)) {
            value = fold(instruction);
            has_folded |= value != nullptr;
        }
        if (!value)
            continue;
        if (isa<llvm::Constant>(value))
            foldable.insert(instruction.user_begin(), instruction.user_end());
        instruction.replaceAllUsesWith(value);
        instruction.eraseFromParent();
    }
    // The lowering reads `len2` as `len` only while another value has that name.
    if (has_folded)
        for (const auto &[selection, field] : selections)
            selection->setName(field->getName());
}

} // namespace

const FieldDecl *Tracers::field_of(const llvm::Value *value) const {
    const auto *call = dyn_cast<llvm::IntrinsicInst>(value);
    if (!call || call->getIntrinsicID() != llvm::Intrinsic::ptr_annotation)
        return nullptr;
    const auto *global = dyn_cast<llvm::GlobalVariable>(call->getArgOperand(1));
    const auto *text = global ? dyn_cast<llvm::ConstantDataArray>(global->getInitializer()) : nullptr;
    const FieldDecl *const *field =
        text ? item_named(fields, text->getAsString().drop_back(), MEMBER_PREFIX) : nullptr;
    return field ? *field : nullptr;
}

const TracedRecords *Tracers::copy_of(const llvm::Value *value) const {
    const auto *call = dyn_cast<llvm::CallInst>(value);
    return call ? item_named(copies, call->getCalledOperand()->getName(), COPY_PREFIX) : nullptr;
}

Tracers plant_tracers(ASTContext &ast, ArrayRef<Decl *> declarations, Undo &undo) {
    Tracers tracers;
    UseFinder finder(ast, tracers, undo);
    for (Decl *declaration : declarations)
        finder.search(declaration);
    // By now the types that precompiled bodies use have been read.
    annotate_fields(ast, tracers, undo);
    return tracers;
}

void remove_tracers(llvm::Module &module, const Tracers &tracers) {
    llvm::SetVector<llvm::GlobalValue *> leftovers;
    for (llvm::Function &function : module)
        remove_from(function, tracers, leftovers);
    for (llvm::GlobalValue *global : leftovers)
        if (global->use_empty())
            global->eraseFromParent();
}
