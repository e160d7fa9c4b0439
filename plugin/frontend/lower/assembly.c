// The symbols that the text of assembly may name.
#include "plugin/frontend/lower/lowering.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool is_word_character(char character) {
    return isalnum((unsigned char)character) || character == '_' || (character & 0x80);
}

static void add_words(Lowering *lowering, const char *text, size_t length) {
    for (size_t start = 0, end = 0; start < length; start = ++end) {
        while (end < length && is_word_character(text[end]))
            end++;
        if (end == start)
            continue;
        const char *word = arena_string(lowering->scratch, text + start, end - start);
        VECTOR_PUSH(lowering->scratch, lowering->assembly_words, word);
        // Some targets put an underscore before each symbol.
        if (*word == '_')
            VECTOR_PUSH(lowering->scratch, lowering->assembly_words, word + 1);
    }
}

static void add_inline_words(Lowering *lowering, LLVMValueRef function) {
    EACH_BLOCK(block, function) {
        EACH_INSTRUCTION(instruction, block) {
            bool is_call = LLVMIsACallInst(instruction) || LLVMIsACallBrInst(instruction);
            if (!is_call || !LLVMIsAInlineAsm(LLVMGetCalledValue(instruction)))
                continue;
            size_t length = 0;
            const char *text = LLVMGetInlineAsmAsmString(LLVMGetCalledValue(instruction), &length);
            add_words(lowering, text, length);
        }
    }
}

static int compare_words(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void read_assembly(Lowering *lowering) {
    size_t length = 0;
    const char *text = LLVMGetModuleInlineAsm(lowering->module, &length);
    add_words(lowering, text, length);
    for (LLVMValueRef each = LLVMGetFirstFunction(lowering->module); each; each = LLVMGetNextFunction(each))
        add_inline_words(lowering, each);
    if (lowering->assembly_words.count)
        qsort((void *)lowering->assembly_words.items, lowering->assembly_words.count, sizeof(const char *),
              compare_words);
}

// Only the first word of the name counts, since linking appends a dot and a number.
bool is_named_in_assembly(const Lowering *lowering, LLVMValueRef global) {
    if (!lowering->assembly_words.count)
        return false;
    const char *name = ir_name(global);
    name += *name == '\1';
    size_t length = 0;
    while (is_word_character(name[length]))
        length++;
    const char *word = arena_string(lowering->scratch, name, length);
    return bsearch((const void *)&word, (const void *)lowering->assembly_words.items,
                   lowering->assembly_words.count, sizeof(const char *), compare_words) != NULL;
}
