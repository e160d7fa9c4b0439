// Hash tables from non-null pointers, or other non-zero words, to numbers or pointers.
#ifndef AI_PLUGIN_FRONTEND_LOWER_TABLE_H
#define AI_PLUGIN_FRONTEND_LOWER_TABLE_H

#include "domains/support/arena.h"

#include <stdint.h>

// Keys that are absent read as 0 and NULL.
typedef union {
    void *pointer;
    const void *constant;
    size_t number;
} TableValue;

typedef struct TableEntry TableEntry;

// All zero is the empty one. It cannot be walked, so nothing can depend on the order of addresses.
typedef struct {
    TableEntry *entries;
    size_t count, capacity;
} Table;

TableValue table_get_word(const Table *table, uintptr_t key);
// Adds the key if it is absent. The result is valid until the next addition.
TableValue *table_slot_word(Arena *arena, Table *table, uintptr_t key);

static inline TableValue table_get(const Table *table, const void *key) {
    return table_get_word(table, (uintptr_t)key);
}
static inline TableValue *table_slot(Arena *arena, Table *table, const void *key) {
    return table_slot_word(arena, table, (uintptr_t)key);
}

#endif
