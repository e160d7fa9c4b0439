#include "plugin/hosts/clang/promises.h"

#include "plugin/frontend/lower/marks.h"
#include "plugin/hosts/clang/arguments.h"

#include <clang/AST/ASTContext.h>
#include <clang/AST/Attr.h>
#include <clang/AST/GlobalDecl.h>
#include <llvm/IR/Module.h>

using namespace clang;

namespace {

// In the form that LOWER_LENGTH_ATTRIBUTE describes.
std::string spell_length(const FunctionDecl &source, const Arguments &arguments, const Expr *length) {
    const ASTContext &ast = source.getASTContext();
    if (Expr::EvalResult result; length->EvaluateAsInt(result, ast))
        return result.Val.getInt().isRepresentableByInt64()
                   ? " #" + std::to_string(result.Val.getInt().getExtValue())
                   : " ?";
    length = length->IgnoreParens();
    if (const auto *cast = dyn_cast<CastExpr>(length)) {
        QualType from = cast->getSubExpr()->getType();
        bool keeps_bits = from->isIntegerType() && cast->getType()->isIntegerType() &&
                          ast.getIntWidth(from) <= ast.getIntWidth(cast->getType());
        return keeps_bits ? spell_length(source, arguments, cast->getSubExpr()) : " ?";
    }
    if (const auto *sum = dyn_cast<BinaryOperator>(length);
        sum && (sum->isAdditiveOp() || sum->getOpcode() == BO_Mul))
        return spell_length(source, arguments, sum->getLHS()) +
               spell_length(source, arguments, sum->getRHS()) + " " + sum->getOpcodeStr().str();
    const auto *name = dyn_cast<DeclRefExpr>(length);
    const auto *count = name ? dyn_cast<ParmVarDecl>(name->getDecl()) : nullptr;
    const llvm::Argument *argument = count && count->getFunctionScopeIndex() < arguments.size()
                                         ? arguments[count->getFunctionScopeIndex()]
                                         : nullptr;
    if (!argument || !argument->getType()->isIntegerTy())
        return " ?";
    return (count->getType()->isSignedIntegerOrEnumerationType() ? " s" : " u") +
           std::to_string(argument->getArgNo());
}

void mark_variable_length(const FunctionDecl &source, const Arguments &arguments, QualType type,
                          llvm::Argument &argument) {
    const ASTContext &ast = source.getASTContext();
    std::string length;
    while (const VariableArrayType *array = ast.getAsVariableArrayType(type)) {
        const char *product = length.empty() ? "" : " *";
        length +=
            (array->getSizeExpr() ? spell_length(source, arguments, array->getSizeExpr()) : " ?") + product;
        type = array->getElementType();
    }
    length = std::to_string(ast.getTypeSizeInChars(type).getQuantity()) + length;
    argument.addAttr(llvm::Attribute::get(argument.getContext(), LOWER_LENGTH_ATTRIBUTE, length));
}

void mark_parameter(const FunctionDecl &source, const Arguments &arguments, unsigned index) {
    const ParmVarDecl *parameter = source.getParamDecl(index);
    llvm::Argument *argument = arguments[index];
    if (!parameter->getType()->isPointerType() || !argument || !argument->getType()->isPointerTy())
        return;
    auto covers = [index](const NonNullAttr *attribute) { return attribute->isNonNull(index); };
    if (parameter->hasAttr<NonNullAttr>() || llvm::any_of(source.specific_attrs<NonNullAttr>(), covers))
        argument->addAttr(llvm::Attribute::NonNull);
    const ArrayType *array = static_array(parameter);
    if (isa_and_nonnull<VariableArrayType>(array)) {
        mark_variable_length(source, arguments, parameter->getOriginalType(), *argument);
    } else if (array) {
        uint64_t size = source.getASTContext().getTypeSizeInChars(array).getQuantity();
        if (size > argument->getDereferenceableBytes())
            argument->getParent()->addDereferenceableParamAttr(argument->getArgNo(), size);
    }
}

bool makes_promises(const FunctionDecl &source) {
    return source.hasAttr<NonNullAttr>() || llvm::any_of(source.parameters(), [](const ParmVarDecl *each) {
               return each->hasAttr<NonNullAttr>() || static_array(each);
           });
}

void mark_declaration(CodeGenerator &generator, const Decl *declaration) {
    const auto *source = dyn_cast<FunctionDecl>(declaration);
    if (!source)
        return;
    for (const Decl *inner : source->decls())
        mark_declaration(generator, inner);
    if (!source->isUsed() || !makes_promises(*source))
        return;
    llvm::Function *function = generator.GetModule()->getFunction(generator.GetMangledName(source));
    // With -fno-delete-null-pointer-checks, a body may rightly test for null.
    if (!function || (!function->isDeclaration() && function->nullPointerIsDefined()))
        return;
    Arguments arguments = find_arguments(generator, *source, *function);
    for (unsigned i = 0; i < arguments.size(); i++)
        mark_parameter(*source, arguments, i);
}

} // namespace

void mark_promises(CodeGenerator &generator, ArrayRef<Decl *> declarations) {
    for (const Decl *declaration : declarations)
        mark_declaration(generator, declaration);
}
