#include "plugin/hosts/clang/stated.h"

#include "plugin/hosts/clang/arguments.h"
#include "plugin/hosts/clang/gcc_attributes.h"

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
    if (size.counter || size.count)
        return;
    if (const auto *fixed = dyn_cast_or_null<ConstantArrayType>(array))
        size.count = fixed->getSExtSize();
    else if (const auto *variable = dyn_cast_or_null<VariableArrayType>(array))
        size.counter = counter_in(variable->getSizeExpr(), nullptr);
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
        size.may_be_null = true;
    }
}

// From 1, as GCC's attributes count; 0 if the word is not the number of a parameter.
uint32_t parameter_in(StringRef word, const FunctionDecl &function) {
    uint32_t number = 0;
    return !word.getAsInteger(0, number) && number <= function.getNumParams() ? number : 0;
}

// Without a size, the pointer is null or points to one element.
void read_access(const FunctionDecl &function, ArrayRef<std::string> arguments, QualType type,
                 StatedSize &size) {
    if (size.counter || size.count || (arguments.size() == 2 && arguments[0] == "none"))
        return;
    size.counts_bytes = type->isVoidPointerType();
    if (arguments.size() > 2) {
        size.counter = parameter_in(arguments[2], function);
    } else {
        size.count = 1;
        size.may_be_null = true;
    }
}

void read_gcc_attribute(const FunctionDecl &function, const WrittenAttribute &attribute,
                        MutableArrayRef<StatedSize> sizes) {
    bool is_access = attribute.name == "access" && attribute.arguments.size() >= 2;
    if (!is_access && attribute.name != "null_terminated_string_arg")
        return;
    uint32_t number = parameter_in(attribute.arguments[is_access], function);
    if (!number || !function.getParamDecl(number - 1)->getType()->isPointerType())
        return;
    StatedSize &size = sizes[number - 1];
    if (is_access)
        read_access(function, attribute.arguments, function.getParamDecl(number - 1)->getType(), size);
    else
        size.is_string = size.may_be_null = true;
}

// Returns false if the text is neither a number nor the name of one of the integers among `counters`.
bool read_count(StringRef text, ArrayRef<const ValueDecl *> counters, StatedSize &size) {
    while (text.starts_with("(") && text.ends_with(")"))
        text = text.drop_front().drop_back().trim();
    for (size_t i = 0; i < counters.size(); i++) {
        const auto *field = dyn_cast<FieldDecl>(counters[i]);
        if (counters[i]->getIdentifier() && counters[i]->getName() == text) {
            size.counter = uint32_t(i + 1);
            return counters[i]->getType()->isIntegerType() && !(field && field->isBitField());
        }
    }
    return !text.rtrim("uUlL").getAsInteger(0, size.count) && size.count >= 0;
}

// Of two counts, one that names a parameter wins, or else the larger.
void merge(StatedSize &size, const StatedSize &other) {
    StatedSize old = size;
    bool is_blank = !old.counter && !old.count && !old.is_string;
    if (is_blank || (!old.counter && (other.counter || other.count > old.count)))
        size = other;
    size.is_nonnull = old.is_nonnull || other.is_nonnull;
    size.is_string = old.is_string || other.is_string;
    size.may_be_null &= !size.is_nonnull;
}

} // namespace

// Each leaves its own use as the text of an attribute that means nothing to C: see runtime/ai.h.
void SizeReader::read_macros(const Decl &owner, QualType type, ArrayRef<const ValueDecl *> counters,
                             StatedSize &size) {
    for (const auto *attribute : owner.specific_attrs<SwiftAttrAttr>()) {
        StringRef use = attribute->getAttribute();
        if (!use.starts_with("AI_") || attribute->isInherited())
            continue;
        auto [macro, count] = use.split('(');
        const char *complaint = nullptr;
        if (!type->isPointerType() && !type->isArrayType())
            complaint = " is not on a pointer or an array";
        else if (macro == "AI_STRING")
            size.is_string = true;
        else if (!read_count(count.drop_back(count.ends_with(")")), counters, size))
            complaint = isa<FieldDecl>(owner) ? " needs a number, or an integer member of the same struct"
                                              : " needs a number, or an integer parameter";
        size.counts_bytes |= macro.starts_with("AI_SIZED_BY");
        size.may_be_null |= macro.ends_with("_OR_NULL");
        const SourceManager &sources = preprocessor.getSourceManager();
        if (complaint && problem.empty())
            problem = sources.getExpansionLoc(attribute->getLocation()).printToString(sources) + ": " +
                      use.str() + complaint;
    }
}

StatedSize SizeReader::size_of(const FieldDecl *field) {
    StatedSize size = {};
    if (const auto *counted = field->getType()->getAs<CountAttributedType>()) {
        size.counter = counter_in(counted->getCountExpr(), field->getParent());
        size.counts_bytes = counted->isCountInBytes();
        size.may_be_null = counted->isOrNull();
    } else if (field->hasAttr<SwiftAttrAttr>()) {
        read_macros(*field, field->getType(), SmallVector<const ValueDecl *>(field->getParent()->fields()),
                    size);
    }
    return size;
}

void SizeReader::read_declaration(const FunctionDecl &function, MutableArrayRef<StatedSize> sizes) {
    SmallVector<const ValueDecl *> parameters(function.param_begin(), function.param_end());
    bool takes_pointers = false;
    for (unsigned i = 0; i < parameters.size(); i++) {
        read_macros(*parameters[i], parameters[i]->getType(), parameters, sizes[i]);
        if (parameters[i]->getType()->isPointerType()) {
            read_parameter(function, i, sizes[i]);
            takes_pointers = true;
        }
    }
    read_macros(function, function.getReturnType(), parameters, sizes.back());
    read_result(function, sizes.back());
    if (takes_pointers)
        for (const WrittenAttribute &attribute : written_attributes(preprocessor, function))
            read_gcc_attribute(function, attribute, sizes);
}

SmallVector<StatedSize> SizeReader::sizes_of(const FunctionDecl &function) {
    SmallVector<StatedSize> sizes(function.getNumParams() + 1);
    for (const FunctionDecl *each : function.redecls()) {
        if (each->getNumParams() != function.getNumParams())
            continue;
        SmallVector<StatedSize> own(sizes.size());
        read_declaration(*each, own);
        for (size_t i = 0; i < sizes.size(); i++)
            merge(sizes[i], own[i]);
    }
    return sizes;
}
