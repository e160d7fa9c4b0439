// Descends the debug information of a type to the number at an offset.
#include "plugin/frontend/lower/lower.h"
#include "plugin/frontend/lower/lowering.h"
#include "plugin/frontend/lower/versions.h"

#include <limits.h>
#include <llvm-c/DebugInfo.h>
#include <string.h>

// DWARF's tags.
enum {
    TAG_ARRAY = 0x01,
    TAG_ENUMERATION = 0x04,
    TAG_MEMBER = 0x0d,
    TAG_POINTER = 0x0f,
    TAG_STRUCTURE = 0x13,
    TAG_TYPEDEF = 0x16,
    TAG_BASE = 0x24,
    TAG_CONST = 0x26,
    TAG_RESTRICT = 0x37
};

static unsigned tag_of(LLVMValueRef type) {
    return type ? LLVMGetDINodeTag(LLVMValueAsMetadata(type)) : 0;
}

static LLVMValueRef base_of(LLVMValueRef type) {
    return LLVMGetOperand(type, IR_BASE_TYPE_OPERAND);
}

static LLVMValueRef bare(LLVMValueRef type) {
    while (tag_of(type) == TAG_TYPEDEF || tag_of(type) == TAG_CONST || tag_of(type) == TAG_RESTRICT)
        type = base_of(type);
    return type;
}

static int64_t size_of(LLVMValueRef type) {
    return type ? (int64_t)(LLVMDITypeGetSizeInBits(LLVMValueAsMetadata(type)) / CHAR_BIT) : 0;
}

static int64_t offset_of(LLVMValueRef field) {
    return (int64_t)(LLVMDITypeGetOffsetInBits(LLVMValueAsMetadata(field)) / CHAR_BIT);
}

static const char *name_of(Arena *arena, LLVMValueRef type) {
    size_t length = 0;
    const char *name = LLVMDITypeGetName(LLVMValueAsMetadata(type), &length);
    return length ? arena_string(arena, name, length) : "";
}

static bool is_boolean(Arena *arena, LLVMValueRef type) {
    const char *name = name_of(arena, type);
    return tag_of(type) == TAG_BASE && (strcmp(name, "_Bool") == 0 || strcmp(name, "bool") == 0);
}

// The list of fields follows the base type. A bit-field is left out.
static LLVMValueRef field_at(LLVMValueRef structure, int64_t offset) {
    LLVMValueRef fields = LLVMGetOperand(structure, IR_BASE_TYPE_OPERAND + 1);
    for (int i = 0; fields && i < LLVMGetNumOperands(fields); i++) {
        LLVMValueRef field = LLVMGetOperand(fields, i);
        if (tag_of(field) == TAG_MEMBER &&
            !(LLVMDITypeGetFlags(LLVMValueAsMetadata(field)) & LLVMDIFlagBitField) &&
            offset >= offset_of(field) && offset - offset_of(field) < size_of(field))
            return field;
    }
    return NULL;
}

// The dimensions of an array count as one.
static Member descend(Arena *arena, LLVMValueRef type, int64_t offset, int64_t size, const char *suffix) {
    type = bare(type);
    unsigned tag = tag_of(type);
    if (offset < 0 || offset >= size_of(type))
        return (Member){0};
    if ((tag == TAG_BASE || tag == TAG_ENUMERATION) && offset == 0 && size == size_of(type))
        return (Member){suffix, sign_of_type(arena, type) == SIGN_UNSIGNED, is_boolean(arena, type)};
    int64_t stride = tag == TAG_ARRAY ? size_of(bare(base_of(type))) : 0;
    if (stride)
        return descend(arena, base_of(type), offset % stride, size,
                       arena_format(arena, "%s_%lld", suffix, (long long)(offset / stride)));
    LLVMValueRef field = tag == TAG_STRUCTURE ? field_at(type, offset) : NULL;
    if (!field)
        return (Member){0};
    const char *name = name_of(arena, field);
    return descend(arena, base_of(field), offset - offset_of(field), size,
                   *name ? arena_format(arena, "%s_%s", suffix, name) : suffix);
}

// A struct that is passed or returned by value may shift the parameters against their types.
static LLVMValueRef pointee_of(LLVMValueRef function, uint32_t parameter) {
    LLVMValueRef types = debug_signature_of(function);
    if (!types || (unsigned)LLVMGetNumOperands(types) != LLVMCountParams(function) + 1)
        return NULL;
    LLVMValueRef type = bare(LLVMGetOperand(types, parameter));
    return tag_of(type) == TAG_POINTER ? base_of(type) : NULL;
}

Member lower_find_member(Arena *arena, const Program *program, Slot slot) {
    LLVMValueRef owner = program->sites[program->objects[slot.object].site].handle;
    return descend(arena, slot.parameter ? pointee_of(owner, slot.parameter) : debug_type_of_global(owner),
                   slot.offset, slot.size, "");
}
