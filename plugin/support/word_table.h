// Tables from pointers, or other words, to numbers or pointers.
#ifndef AI_PLUGIN_SUPPORT_WORD_TABLE_H
#define AI_PLUGIN_SUPPORT_WORD_TABLE_H

#include "domains/support/table.h"

// Keys that are absent read as 0 and NULL.
typedef union {
    void *pointer;
    const void *constant;
    size_t number;
} TableValue;

// All zero is the empty one. It cannot be walked, so nothing can depend on the order of addresses.
typedef struct {
    Table entries;
} WordTable;

TableValue table_get_word(const WordTable *table, uintptr_t key);
// Adds the key if it is absent.
TableValue *table_slot_word(Arena *arena, WordTable *table, uintptr_t key);

static inline TableValue table_get(const WordTable *table, const void *key) {
    return table_get_word(table, (uintptr_t)key);
}
static inline TableValue *table_slot(Arena *arena, WordTable *table, const void *key) {
    return table_slot_word(arena, table, (uintptr_t)key);
}

#endif
