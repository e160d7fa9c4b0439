// What a merge remembers of its two paths.
#ifndef AI_PLUGIN_STATE_NUMBERS_JUNCTION_H
#define AI_PLUGIN_STATE_NUMBERS_JUNCTION_H

#include "plugin/state/numbers/numbers.h"

enum { LEFT, RIGHT, SIDE_COUNT };

struct Junction;

// A symbol that is one term or the other, depending on the path taken.
typedef struct Choice {
    Term terms[SIDE_COUNT];
    Bounds bounds[SIDE_COUNT];
    struct Choice *next;
    const struct Junction *junction;
    SymbolId symbol;
    bool is_new, is_relational;
    bool keeps_offset; // the base of a pointer whose offset means what it did on each side that is not null
} Choice;

// What either path knew. A later fact that rules out one of them brings back the facts of the other.
typedef struct Junction {
    Numbers sides[SIDE_COUNT], merged;
    const Choice *choices;
    const void *memory; // the memory of both sides, which merge_states.c attaches
} Junction;

#endif
