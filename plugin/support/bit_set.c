#include "plugin/support/bit_set.h"

#include <string.h>

static BitSet *widened_copy(Arena *arena, const BitSet *set, uint32_t word_count) {
    if (set && set->word_count > word_count)
        word_count = set->word_count;
    BitSet *copy = arena_zeroed(arena, 1, sizeof *copy + (word_count * sizeof(uint64_t)));
    copy->word_count = word_count;
    if (set)
        memcpy(copy->words, set->words, set->word_count * sizeof(uint64_t));
    return copy;
}

static bool includes(const BitSet *outer, const BitSet *inner) {
    for (uint32_t i = 0; i < inner->word_count; i++)
        if (inner->words[i] & ~(i < outer->word_count ? outer->words[i] : 0))
            return false;
    return true;
}

const BitSet *bit_set_with(Arena *arena, const BitSet *set, uint32_t bit) {
    if (bit_set_has(set, bit))
        return set;
    BitSet *copy = widened_copy(arena, set, (bit / 64) + 1);
    copy->words[bit / 64] |= UINT64_C(1) << bit % 64;
    return copy;
}

const BitSet *bit_set_union(Arena *arena, const BitSet *a, const BitSet *b) {
    if (!a || !b)
        return a ? a : b;
    if (a == b || includes(a, b))
        return a;
    BitSet *both = widened_copy(arena, a, b->word_count);
    for (uint32_t i = 0; i < b->word_count; i++)
        both->words[i] |= b->words[i];
    return both;
}
