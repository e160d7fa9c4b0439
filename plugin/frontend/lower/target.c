// The target, and the sizes of C's types on it.
#include "plugin/frontend/lower/lowering.h"

#include <string.h>

static unsigned size_in_flag(const Lowering *lowering, const char *name, unsigned otherwise) {
    LLVMMetadataRef flag = LLVMGetModuleFlag(lowering->module, name, strlen(name));
    LLVMValueRef wrapped = flag ? LLVMMetadataAsValue(lowering->context, flag) : NULL;
    LLVMValueRef size = LLVMIsAValueAsMetadata(wrapped) ? LLVMGetOperand(wrapped, 0) : NULL;
    uint64_t value = ir_is_small_integer(size) ? LLVMConstIntGetZExtValue(size) : 0;
    return 0 < value && value <= 16 ? (unsigned)value : otherwise;
}

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static unsigned usual_long_double_size(const Program *program) {
    const char *triple = program->triple;
    bool is_arm = starts_with(triple, "arm") || starts_with(triple, "thumb");
    if (starts_with(triple, "avr"))
        return 4;
    if (program->pointer_bits == 16 || strstr(triple, "msvc") ||
        (triple[0] == 'a' && strstr(triple, "apple")))
        return 8;
    if (program->pointer_bits == 32 &&
        (is_arm || starts_with(triple, "mips-") || starts_with(triple, "mipsel-")))
        return 8;
    return triple[0] == 'i' && strstr(triple, "86-") && !strstr(triple, "apple") ? 12 : 16;
}

// The Clang host notes the sizes in flags. For other IR, they are those that are usual on the target.
void describe_target(Lowering *lowering) {
    Program *program = lowering->program;
    const char *triple = LLVMGetTarget(lowering->module);
    unsigned pointer_size = LLVMPointerSize(lowering->layout);
    program->triple = arena_string(lowering->arena, triple, strlen(triple));
    program->pointer_bits = (uint8_t)(pointer_size < 16 ? 8 * pointer_size : 128);
    program->is_big_endian = LLVMByteOrder(lowering->layout) == LLVMBigEndian;
    bool has_wide_long = pointer_size >= 8 && (!strstr(triple, "windows") || strstr(triple, "cygnus"));
    program->int_bits = (uint8_t)(8 * size_in_flag(lowering, "ai.int_size", pointer_size <= 2 ? 2 : 4));
    program->long_bits = (uint8_t)(8 * size_in_flag(lowering, "ai.long_size", has_wide_long ? 8 : 4));
    program->long_double_size =
        (uint8_t)size_in_flag(lowering, "ai.long_double_size", usual_long_double_size(program));
    unsigned wchar_size = size_in_flag(lowering, "wchar_size", 4);
    program->wchar_size = (uint8_t)(wchar_size <= 2 ? wchar_size : 4);
}
