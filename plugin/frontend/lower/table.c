#include "plugin/frontend/lower/table.h"

struct TableEntry {
    uintptr_t key;
    TableValue value;
};

// The key's entry, or the free one where it belongs. The capacity is a power of two and never used up.
static TableEntry *probe(const Table *table, uintptr_t key) {
    size_t index = (size_t)(((uint64_t)key * UINT64_C(0x9E3779B97F4A7C15)) >> 32);
    for (;; index++) {
        TableEntry *entry = &table->entries[index & (table->capacity - 1)];
        if (entry->key == key || !entry->key)
            return entry;
    }
}

static void grow(Arena *arena, Table *table) {
    Table old = *table;
    table->capacity = old.capacity ? 4 * old.capacity : 64;
    table->entries = ARENA_NEW(arena, TableEntry, table->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.entries[i].key)
            *probe(table, old.entries[i].key) = old.entries[i];
}

TableValue table_get_word(const Table *table, uintptr_t key) {
    return table->capacity ? probe(table, key)->value : (TableValue){0};
}

TableValue *table_slot_word(Arena *arena, Table *table, uintptr_t key) {
    if (2 * table->count >= table->capacity)
        grow(arena, table);
    TableEntry *entry = probe(table, key);
    table->count += !entry->key;
    entry->key = key;
    return &entry->value;
}
