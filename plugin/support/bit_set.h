// Sets of small numbers. NULL is the empty one.
#ifndef AI_PLUGIN_SUPPORT_BIT_SET_H
#define AI_PLUGIN_SUPPORT_BIT_SET_H

#include "domains/support/arena.h"
#include <stdbool.h>
#include <stdint.h>

typedef struct BitSet {
    uint32_t word_count;
    uint64_t words[];
} BitSet;

static inline bool bit_set_has(const BitSet *set, uint32_t bit) {
    return set && bit / 64 < set->word_count && (set->words[bit / 64] >> bit % 64 & 1);
}

// These change no set. They return the first itself if it includes the rest.
const BitSet *bit_set_with(Arena *arena, const BitSet *set, uint32_t bit);
const BitSet *bit_set_union(Arena *arena, const BitSet *a, const BitSet *b);

#endif
