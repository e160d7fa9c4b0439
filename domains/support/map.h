// Persistent maps from 32-bit keys to non-null pointers, as big-endian Patricia trees. An update shares
// all untouched subtrees, so comparing or merging two related maps costs what differs between them.
#ifndef AI_DOMAINS_SUPPORT_MAP_H
#define AI_DOMAINS_SUPPORT_MAP_H

#include "domains/support/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct Map Map; // NULL is the empty map

const void *map_get(const Map *map, uint32_t key);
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
