#include "domains/support/map.h"

static unsigned digit_at(uint32_t key, uint32_t shift) {
    return (key >> shift) % MAP_FANOUT;
}

static uint32_t bits_above(uint32_t key, uint32_t shift) {
    return (uint32_t)((uint64_t)key >> (shift + MAP_DIGIT_BITS) << (shift + MAP_DIGIT_BITS));
}

// The shift of the highest digit that is not 0; or 0.
static uint32_t leading_shift(uint32_t bits) {
    return (31 - (uint32_t)__builtin_clz(bits | 1)) / MAP_DIGIT_BITS * MAP_DIGIT_BITS;
}

static uint32_t keys_in(const void *slot, uint32_t shift) {
    return shift ? map_count(slot) : slot != NULL;
}

static Map *new_node(Arena *arena, uint32_t key, uint32_t shift, const void *slot) {
    Map *node = arena_allocate(arena, sizeof(Map));
    *node = (Map){.prefix = bits_above(key, shift), .shift = shift, .count = keys_in(slot, shift)};
    node->slots[digit_at(key, shift)] = slot;
    return node;
}

// The key lies outside of the map's prefix.
static const Map *add_beside(Arena *arena, const Map *map, uint32_t key, const void *value) {
    Map *leaf = new_node(arena, key, 0, value);
    if (!map)
        return leaf;
    Map *branch = new_node(arena, key, leading_shift(key ^ map->prefix), leaf);
    branch->slots[digit_at(map->prefix, branch->shift)] = map;
    branch->count += map->count;
    return branch;
}

static const Map *with_slot(Arena *arena, const Map *map, unsigned digit, const void *slot) {
    const void *other = NULL;
    unsigned others = 0;
    for (unsigned i = 0; !slot && i < MAP_FANOUT; i++) {
        if (i != digit && map->slots[i]) {
            other = map->slots[i];
            others++;
        }
    }
    if (!slot && others == (map->shift ? 1 : 0))
        return other;
    Map *copy = arena_allocate(arena, sizeof(Map));
    *copy = *map;
    copy->slots[digit] = slot;
    copy->count += keys_in(slot, map->shift) - keys_in(map->slots[digit], map->shift);
    return copy;
}

const Map *map_set(Arena *arena, const Map *map, uint32_t key, const void *value) {
    if (!map || bits_above(key, map->shift) != map->prefix)
        return value ? add_beside(arena, map, key, value) : map;
    unsigned digit = digit_at(key, map->shift);
    const void *slot = map->shift ? map_set(arena, map->slots[digit], key, value) : value;
    return slot == map->slots[digit] ? map : with_slot(arena, map, digit, slot);
}

bool map_each(const Map *map, MapVisitor *visit, void *context) {
    for (unsigned i = 0; map && i < MAP_FANOUT; i++) {
        const void *slot = map->slots[i];
        if (slot && !(map->shift ? map_each(slot, visit, context) : visit(context, map->prefix | i, slot)))
            return false;
    }
    return true;
}

// The slots that the map would have as a node at `shift`, which is not below its own.
static const void *const *slots_at(const Map *map, uint32_t shift, const void **empty) {
    if (map && map->shift == shift)
        return map->slots;
    if (map)
        empty[digit_at(map->prefix, shift)] = map;
    return empty;
}

// The highest digit in which any two keys of the maps may differ.
static uint32_t splitting_shift(const Map *left, const Map *right) {
    if (!left || !right)
        return left ? left->shift : right->shift;
    return leading_shift(UINT32_C(1) << left->shift | UINT32_C(1) << right->shift |
                         (left->prefix ^ right->prefix));
}

bool map_each_difference(const Map *left, const Map *right, MapDifferenceVisitor *visit, void *context) {
    if (left == right)
        return true;
    uint32_t shift = splitting_shift(left, right), prefix = left ? left->prefix : right->prefix;
    const void *spare[2][MAP_FANOUT] = {0};
    const void *const *lefts = slots_at(left, shift, spare[0]), *const *rights =
                                                                    slots_at(right, shift, spare[1]);
    for (unsigned i = 0; i < MAP_FANOUT; i++)
        if (lefts[i] != rights[i] && !(shift ? map_each_difference(lefts[i], rights[i], visit, context)
                                             : visit(context, prefix | i, lefts[i], rights[i])))
            return false;
    return true;
}
