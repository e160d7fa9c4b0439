#include "plugin/support/word_table.h"

#include "domains/support/hash.h"

typedef struct {
    uintptr_t key;
    TableValue value;
} WordEntry;

static bool has_key(const void *entry, const void *key) {
    return ((const WordEntry *)entry)->key == *(const uintptr_t *)key;
}

static WordEntry *find(const WordTable *table, uintptr_t key) {
    return table_find(&table->entries, hash_mix(0, key), has_key, &key);
}

TableValue table_get_word(const WordTable *table, uintptr_t key) {
    const WordEntry *entry = find(table, key);
    return entry ? entry->value : (TableValue){0};
}

TableValue *table_slot_word(Arena *arena, WordTable *table, uintptr_t key) {
    WordEntry *entry = find(table, key);
    if (!entry) {
        entry = arena_copy(arena, &(WordEntry){.key = key}, sizeof *entry);
        table_insert(arena, &table->entries, hash_mix(0, key), entry);
    }
    return &entry->value;
}
