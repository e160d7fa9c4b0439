#include "domains/support/table.h"

struct TableSlot {
    uint64_t hash;
    void *item;
};

void *table_find(const Table *table, uint64_t hash, TableMatcher *matches, const void *key) {
    if (table->count == 0)
        return NULL;
    size_t mask = table->capacity - 1;
    for (size_t i = hash & mask; table->slots[i].item; i = (i + 1) & mask)
        if (table->slots[i].hash == hash && matches(table->slots[i].item, key))
            return table->slots[i].item;
    return NULL;
}

static void place(Table *table, TableSlot slot) {
    size_t mask = table->capacity - 1, i = slot.hash & mask;
    while (table->slots[i].item)
        i = (i + 1) & mask;
    table->slots[i] = slot;
    table->count++;
}

void table_insert(Arena *arena, Table *table, uint64_t hash, void *item) {
    if (2 * table->count >= table->capacity) {
        Table larger = {.capacity = table->capacity ? 2 * table->capacity : 64};
        larger.slots = ARENA_NEW(arena, TableSlot, larger.capacity);
        for (size_t i = 0; i < table->capacity; i++)
            if (table->slots[i].item)
                place(&larger, table->slots[i]);
        *table = larger;
    }
    place(table, (TableSlot){hash, item});
}
