// Hash sets of pointers in an arena, for interning. The caller hashes and compares.
#ifndef AI_DOMAINS_SUPPORT_TABLE_H
#define AI_DOMAINS_SUPPORT_TABLE_H

#include "domains/support/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct TableSlot TableSlot;

// All zero is the empty table.
typedef struct {
    TableSlot *slots;
    size_t capacity, count;
} Table;

typedef bool TableMatcher(const void *item, const void *key);

// NULL if no item of that hash matches the key.
void *table_find(const Table *table, uint64_t hash, TableMatcher *matches, const void *key);
void table_insert(Arena *arena, Table *table, uint64_t hash, void *item);

#endif
