// Persistent maps from 32-bit keys to non-null pointers, as big-endian radix trees without chains. An update
// shares all untouched subtrees, so comparing or merging two related maps costs what differs between them.
#ifndef AI_DOMAINS_SUPPORT_MAP_H
#define AI_DOMAINS_SUPPORT_MAP_H

#include "domains/support/arena.h"

#include <stdbool.h>
#include <stdint.h>

// Lookups outnumber updates by far, and a wide node saves them most of their mispredicted branches.
enum { MAP_DIGIT_BITS = 3, MAP_FANOUT = 1 << MAP_DIGIT_BITS };

// NULL is the empty map. No path is longer than 11 nodes, which bounds the recursion.
typedef struct Map {
    uint32_t prefix; // the bits above the node's digit, which all of its keys share
    uint32_t shift;  // of the digit
    uint32_t count;  // of the keys
    // By digit: at shift 0 at least one value, and otherwise at least two subtrees.
    const void *slots[MAP_FANOUT];
} Map;

static inline const void *map_get(const Map *map, uint32_t key) {
    while (map && map->shift)
        map = map->slots[(key >> map->shift) % MAP_FANOUT];
    return map && (map->prefix ^ key) < MAP_FANOUT ? map->slots[key % MAP_FANOUT] : NULL;
}
static inline uint32_t map_count(const Map *map) {
    return map ? map->count : 0;
}
// A NULL value removes the key. Returns `map` itself when nothing changes.
const Map *map_set(Arena *arena, const Map *map, uint32_t key, const void *value);

// Visitors are called in ascending order of keys, and stop the walk by returning false.
// The walk returns whether it reached the end.
typedef bool MapVisitor(void *context, uint32_t key, const void *value);
bool map_each(const Map *map, MapVisitor *visit, void *context);

// Visits each key whose values are different pointers; an absent one is NULL. Skips shared subtrees.
typedef bool MapDifferenceVisitor(void *context, uint32_t key, const void *left, const void *right);
bool map_each_difference(const Map *left, const Map *right, MapDifferenceVisitor *visit, void *context);

#endif
