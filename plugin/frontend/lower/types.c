#include "plugin/frontend/lower/lowering.h"

Type integer_type(unsigned bits, bool is_signed) {
    if (bits > 128)
        return (Type){.kind = TYPE_OPAQUE};
    return (Type){TYPE_INTEGER, (uint8_t)bits, bits == 128 || (bits > 1 && is_signed)};
}

Type lower_type(const Lowering *lowering, LLVMTypeRef type) {
    switch (LLVMGetTypeKind(type)) {
    case LLVMIntegerTypeKind:
        return integer_type(LLVMGetIntTypeWidth(type), LLVMGetIntTypeWidth(type) != 64);
    case LLVMFloatTypeKind:
        return (Type){TYPE_FLOAT, 32, true};
    case LLVMDoubleTypeKind:
        return (Type){TYPE_FLOAT, 64, true};
    case LLVMX86_FP80TypeKind:
        return (Type){TYPE_FLOAT, 80, true};
    case LLVMFP128TypeKind:
        return (Type){TYPE_FLOAT, 128, true};
    case LLVMPointerTypeKind:
        if (LLVMGetPointerAddressSpace(type) == 0)
            return (Type){TYPE_POINTER, lowering->program->pointer_bits, false};
        return (Type){.kind = TYPE_OPAQUE};
    default:
        return (Type){.kind = TYPE_OPAQUE};
    }
}

static LLVMTypeRef first_scalar(LLVMTypeRef type) {
    for (;;) {
        LLVMTypeKind kind = LLVMGetTypeKind(type);
        if (kind == LLVMArrayTypeKind || kind == LLVMVectorTypeKind)
            type = LLVMGetElementType(type);
        else if (kind == LLVMStructTypeKind && LLVMCountStructElementTypes(type))
            type = LLVMStructGetTypeAtIndex(type, 0);
        else
            return type;
    }
}

// Clang gives an array whose initialiser ends in many zeros the type <{ the others, [n x element] }>.
static LLVMTypeRef array_in(LLVMTypeRef type) {
    if (LLVMGetTypeKind(type) == LLVMStructTypeKind && LLVMIsLiteralStruct(type) &&
        LLVMIsPackedStruct(type) && LLVMCountStructElementTypes(type))
        type = LLVMStructGetTypeAtIndex(type, LLVMCountStructElementTypes(type) - 1);
    return LLVMGetTypeKind(type) == LLVMArrayTypeKind ? type : NULL;
}

void lay_out_object(const Lowering *lowering, Object *object, LLVMTypeRef type) {
    LLVMTypeRef array = array_in(type);
    int64_t element_size = array ? ir_size(lowering->layout, LLVMGetElementType(array)) : 0;
    int64_t scalar_size = ir_size(lowering->layout, first_scalar(type));
    object->size = ir_size(lowering->layout, type);
    object->element_size = element_size > 0 ? element_size : 0;
    object->scalar_size = scalar_size > 0 && scalar_size <= UINT8_MAX ? (uint8_t)scalar_size : 1;
}
