// Source names recovered from the names that Clang gives values.
#include "plugin/frontend/lower/lowering.h"

#include <string.h>

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static size_t length_without_digits(const char *name, size_t length) {
    while (length && is_digit(name[length - 1]))
        length--;
    return length;
}

static uintptr_t hash_name(const char *name, size_t length) {
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)name[i]) * UINT64_C(0x100000001B3);
    return (uintptr_t)(hash | 1);
}

static bool is_field_selection(LLVMValueRef value) {
    return LLVMIsAGetElementPtrInst(value) && LLVMGetNumOperands(value) == 3 &&
           LLVMGetTypeKind(LLVMGetGEPSourceElementType(value)) == LLVMStructTypeKind;
}

static bool are_sibling_fields(LLVMValueRef field, LLVMValueRef other) {
    return is_field_selection(other) && LLVMGetOperand(field, 2) != LLVMGetOperand(other, 2) &&
           LLVMGetGEPSourceElementType(field) == LLVMGetGEPSourceElementType(other);
}

// LLVM appends a number only to a name that is taken, so the digits of `crc32` stay unless there is a `crc`.
static size_t length_without_suffix(const WordTable *taken, LLVMValueRef field, const char *name) {
    size_t length = strlen(name);
    for (size_t prefix = length; prefix > 1 && is_digit(name[prefix - 1]);) {
        LLVMValueRef owner = table_get_word(taken, hash_name(name, --prefix)).pointer;
        if (owner && name[prefix] != '0' && !are_sibling_fields(field, owner))
            return prefix;
    }
    return length;
}

static void note_name(Lowering *lowering, WordTable *taken, LLVMValueRef value) {
    const char *name = ir_name(value);
    if (!*name || strchr(name, '.'))
        return;
    size_t length = strlen(name);
    if (is_field_selection(value)) {
        length = length_without_suffix(taken, value, name);
        table_slot(lowering->scratch, &lowering->field_names, value)->constant =
            arena_string(lowering->arena, name, length);
    } else if (is_digit(name[length - 1]) && !LLVMIsAAllocaInst(value) && !LLVMIsAArgument(value)) {
        return;
    }
    if (!name[length])
        table_slot_word(lowering->temporary, taken, hash_name(name, length))->pointer = value;
}

void find_field_names(Lowering *lowering, LLVMValueRef function) {
    WordTable taken = {0};
    for (LLVMValueRef parameter = LLVMGetFirstParam(function); parameter;
         parameter = LLVMGetNextParam(parameter))
        note_name(lowering, &taken, parameter);
    EACH_BLOCK(block, function) {
        note_name(lowering, &taken, LLVMBasicBlockAsValue(block));
        EACH_INSTRUCTION(instruction, block) {
            note_name(lowering, &taken, instruction);
        }
    }
}

static bool is_temporary(const char *name, size_t length) {
    static const char *const temporaries[] = {"retval", "tmp", "coerce", "saved_stack", "__vla_expr", "vla"};
    size_t stem = length_without_digits(name, length);
    for (size_t i = 0; i < COUNT_OF(temporaries); i++)
        if (strlen(temporaries[i]) == stem && memcmp(name, temporaries[i], stem) == 0)
            return true;
    return !stem || memchr(name, '.', length) || memchr(name, '-', length);
}

static const char *guess_local_name(Arena *arena, const char *name) {
    const char *suffix = strstr(name, ".addr");
    size_t length = suffix ? (size_t)(suffix - name) : strlen(name);
    return is_temporary(name, length) ? NULL : arena_string(arena, name, length);
}

// A static local is called `function.name`, and `function.name.2` if that is taken.
static const char *guess_global_name(Arena *arena, LLVMValueRef global) {
    const char *name = ir_name(global);
    name += *name == '\1';
    if (LLVMGetLinkage(global) == LLVMPrivateLinkage || !*name || *name == '.')
        return NULL;
    const char *dot = LLVMGetLinkage(global) == LLVMInternalLinkage ? strchr(name, '.') : NULL;
    if (!dot)
        return arena_string(arena, name, strlen(name));
    if (dot[1] && !is_digit(dot[1]))
        name = dot + 1;
    return arena_string(arena, name, strcspn(name, "."));
}

const Declaration *guess_declaration(Lowering *lowering, LLVMValueRef value) {
    Declaration *declaration = ARENA_NEW(lowering->scratch, Declaration, 1);
    declaration->position.file = lowering->main_file;
    declaration->name = LLVMIsAGlobalValue(value) ? guess_global_name(lowering->arena, value)
                                                  : guess_local_name(lowering->arena, ir_name(value));
    return declaration;
}
