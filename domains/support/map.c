#include "domains/support/map.h"

#include <stddef.h>

// A leaf takes 16 bytes. No path is longer than 33 nodes, which bounds the recursion.
struct Map {
    uint32_t prefix;     // a leaf's key, or the bits above `bit` that all keys of a branch share
    uint32_t bit;        // the highest bit in which the keys differ; 0 in a leaf
    const void *slots[]; // a leaf's value, or the subtrees without and with `bit`, neither empty
};

static uint32_t bits_above(uint32_t key, uint32_t bit) {
    return key & ~(bit | (bit - 1));
}

static bool branch_covers(const Map *branch, uint32_t key) {
    return bits_above(key, branch->bit) == branch->prefix;
}

static const Map *new_leaf(Arena *arena, uint32_t key, const void *value) {
    Map *leaf = arena_allocate(arena, sizeof(Map) + sizeof(void *));
    leaf->prefix = key;
    leaf->bit = 0;
    leaf->slots[0] = value;
    return leaf;
}

// The subtrees come in either order, and neither covers the other.
static const Map *new_branch(Arena *arena, const Map *a, const Map *b) {
    Map *branch = arena_allocate(arena, sizeof(Map) + (2 * sizeof(void *)));
    branch->bit = UINT32_C(1) << (31 - __builtin_clz(a->prefix ^ b->prefix));
    branch->prefix = bits_above(a->prefix, branch->bit);
    bool side = (a->prefix & branch->bit) != 0;
    branch->slots[side] = a;
    branch->slots[!side] = b;
    return branch;
}

const void *map_get(const Map *map, uint32_t key) {
    if (!map)
        return NULL;
    while (map->bit)
        map = map->slots[(key & map->bit) != 0];
    return map->prefix == key ? map->slots[0] : NULL;
}

const Map *map_set(Arena *arena, const Map *map, uint32_t key, const void *value) {
    if (map && map->bit && branch_covers(map, key)) {
        bool side = (key & map->bit) != 0;
        const Map *child = map_set(arena, map->slots[side], key, value);
        if (child == map->slots[side])
            return map;
        return child ? new_branch(arena, child, map->slots[!side]) : map->slots[!side];
    }
    bool is_present = map && !map->bit && map->prefix == key;
    if (!value)
        return is_present ? NULL : map;
    if (is_present && map->slots[0] == value)
        return map;
    const Map *leaf = new_leaf(arena, key, value);
    return map && !is_present ? new_branch(arena, leaf, map) : leaf;
}

bool map_each(const Map *map, MapVisitor *visit, void *context) {
    if (!map)
        return true;
    if (!map->bit)
        return visit(context, map->prefix, map->slots[0]);
    return map_each(map->slots[0], visit, context) && map_each(map->slots[1], visit, context);
}

// The keys of `map` that have `bit` set or clear, where they agree on all higher bits.
static const Map *half(const Map *map, uint32_t bit, bool side) {
    if (!map)
        return NULL;
    if (map->bit == bit)
        return map->slots[side];
    return ((map->prefix & bit) != 0) == side ? map : NULL;
}

// The highest bit in which any two keys of the maps differ; 0 if there is only one key.
static uint32_t splitting_bit(const Map *left, const Map *right) {
    if (!left || !right)
        return left ? left->bit : right->bit;
    uint32_t differing = left->bit | right->bit | (left->prefix ^ right->prefix);
    return differing ? UINT32_C(1) << (31 - __builtin_clz(differing)) : 0;
}

bool map_each_difference(const Map *left, const Map *right, MapDifferenceVisitor *visit, void *context) {
    if (left == right)
        return true;
    uint32_t bit = splitting_bit(left, right);
    if (bit)
        return map_each_difference(half(left, bit, false), half(right, bit, false), visit, context) &&
               map_each_difference(half(left, bit, true), half(right, bit, true), visit, context);
    const void *left_value = left ? left->slots[0] : NULL;
    const void *right_value = right ? right->slots[0] : NULL;
    return left_value == right_value ||
           visit(context, left ? left->prefix : right->prefix, left_value, right_value);
}
