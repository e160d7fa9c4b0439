#include "plugin/hosts/clang/arguments.h"

#include <clang/AST/ASTContext.h>
#include <clang/AST/Attr.h>
#include <clang/CodeGen/CGFunctionInfo.h>
#include <clang/CodeGen/CodeGenABITypes.h>

using namespace clang;
using CodeGen::ABIArgInfo;

namespace {

// Of a type that is passed as its scalars.
uint64_t count_scalars(const ASTContext &ast, QualType type) {
    if (const ConstantArrayType *array = ast.getAsConstantArrayType(type))
        return array->getZExtSize() * count_scalars(ast, array->getElementType());
    const RecordDecl *record = type->getAsRecordDecl();
    if (!record)
        return type->isAnyComplexType() ? 2 : 1;
    uint64_t count = 0;
    CharUnits largest = CharUnits::Zero();
    for (const FieldDecl *field : record->fields()) {
        CharUnits size = ast.getTypeSizeInChars(field->getType());
        if (field->isUnnamedBitField() || (record->isUnion() && size <= largest))
            continue;
        largest = size;
        count = (record->isUnion() ? 0 : count) + count_scalars(ast, field->getType());
    }
    return count;
}

uint64_t count_pieces(const ASTContext &ast, const CodeGen::CGFunctionInfoArgInfo &argument) {
    const ABIArgInfo &passing = argument.info;
    if (passing.isIgnore() || passing.isInAlloca())
        return 0;
    if (passing.isExpand())
        return count_scalars(ast, argument.type);
    if (passing.isCoerceAndExpand())
        return passing.getCoerceAndExpandTypeSequence().size();
    bool is_flattened =
        passing.isDirect() && passing.getCanBeFlattened() && isa<llvm::StructType>(passing.getCoerceToType());
    return is_flattened ? passing.getCoerceToType()->getStructNumElements() : 1;
}

} // namespace

Arguments find_arguments(CodeGenerator &generator, const FunctionDecl &source, llvm::Function &function) {
    const ASTContext &ast = source.getASTContext();
    auto type = ast.getCanonicalType(source.getType()).getAs<FunctionProtoType>();
    if (!type)
        return {};
    const CodeGen::CGFunctionInfo &convention = CodeGen::arrangeFreeFunctionType(generator.CGM(), type);
    uint64_t next = convention.getReturnInfo().isIndirect();
    Arguments arguments;
    bool is_hidden = false;
    for (const CodeGen::CGFunctionInfoArgInfo &argument : convention.arguments()) {
        next += argument.info.getPaddingType() != nullptr;
        uint64_t count = count_pieces(ast, argument);
        if (!is_hidden)
            arguments.push_back(count == 1 && next < function.arg_size() ? function.getArg(next) : nullptr);
        is_hidden = !is_hidden && source.getParamDecl(arguments.size() - 1)->hasAttr<PassObjectSizeAttr>();
        next += count;
    }
    return next == function.arg_size() ? arguments : Arguments();
}

bool is_passed_in_memory(CodeGenerator &generator, const FunctionDecl &source, unsigned parameter) {
    auto type = source.getASTContext().getCanonicalType(source.getType()).castAs<FunctionProtoType>();
    auto is_doubled = [](const ParmVarDecl *each) { return each->hasAttr<PassObjectSizeAttr>(); };
    size_t index = parameter + llvm::count_if(source.parameters().take_front(parameter), is_doubled);
    return CodeGen::arrangeFreeFunctionType(generator.CGM(), type).arguments()[index].info.isIndirect();
}

const ArrayType *static_array(const ParmVarDecl *parameter) {
    const ArrayType *array = parameter->getASTContext().getAsArrayType(parameter->getOriginalType());
    return array && array->getSizeModifier() == ArraySizeModifier::Static ? array : nullptr;
}
