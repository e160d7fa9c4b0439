#include "plugin/hosts/clang/stated.h"

#include "plugin/hosts/clang/arguments.h"

#include <clang/AST/ASTContext.h>
#include <clang/AST/Attr.h>
#include <clang/AST/Expr.h>

using namespace clang;

namespace {

// From 1, if the expression is just the name of a parameter or of a member of `record`; otherwise 0.
uint32_t counter_in(const Expr *count, const RecordDecl *record) {
    const auto *name = count ? dyn_cast<DeclRefExpr>(count->IgnoreParenImpCasts()) : nullptr;
    if (const auto *parameter = name ? dyn_cast<ParmVarDecl>(name->getDecl()) : nullptr)
        return record ? 0 : parameter->getFunctionScopeIndex() + 1;
    const auto *field = name ? dyn_cast<FieldDecl>(name->getDecl()) : nullptr;
    return field && field->getParent() == record && !field->isBitField() ? field->getFieldIndex() + 1 : 0;
}

void read_static_array(const ParmVarDecl *parameter, StatedSize &size) {
    const ArrayType *array = static_array(parameter);
    size.is_nonnull |= array != nullptr;
    if (const auto *fixed = dyn_cast_or_null<ConstantArrayType>(array))
        size.count = std::max(size.count, fixed->getSExtSize());
    else if (const auto *variable = dyn_cast_or_null<VariableArrayType>(array))
        size.counter = size.counter ? size.counter : counter_in(variable->getSizeExpr(), nullptr);
}

void read_parameter(const FunctionDecl &function, unsigned index, StatedSize &size) {
    const ParmVarDecl *parameter = function.getParamDecl(index);
    auto covers = [index](const NonNullAttr *attribute) { return attribute->isNonNull(index); };
    size.is_nonnull |=
        parameter->hasAttr<NonNullAttr>() || llvm::any_of(function.specific_attrs<NonNullAttr>(), covers);
    read_static_array(parameter, size);
}

void read_result(const FunctionDecl &function, StatedSize &size) {
    size.is_nonnull |= function.hasAttr<ReturnsNonNullAttr>();
    if (const auto *allocation = function.getAttr<AllocSizeAttr>()) {
        ParamIdx factor = allocation->getNumElemsParam();
        size.counter = allocation->getElemSizeParam().getASTIndex() + 1;
        size.factor = factor.isValid() ? factor.getASTIndex() + 1 : 0;
        size.counts_bytes = true;
        size.may_be_null = !size.is_nonnull;
    }
}

} // namespace

StatedSize stated_size(const FieldDecl *field) {
    StatedSize size = {};
    if (const auto *counted = field->getType()->getAs<CountAttributedType>()) {
        size.counter = counter_in(counted->getCountExpr(), field->getParent());
        size.counts_bytes = counted->isCountInBytes();
        size.may_be_null = counted->isOrNull();
    }
    return size;
}

SmallVector<StatedSize> stated_sizes(const FunctionDecl &function) {
    SmallVector<StatedSize> sizes(function.getNumParams() + 1);
    for (const FunctionDecl *each : function.redecls()) {
        if (each->getNumParams() != function.getNumParams())
            continue;
        for (unsigned i = 0; i < each->getNumParams(); i++)
            if (each->getParamDecl(i)->getType()->isPointerType())
                read_parameter(*each, i, sizes[i]);
        read_result(*each, sizes.back());
    }
    return sizes;
}
