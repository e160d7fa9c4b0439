// Merging the numeric facts of two paths.
//
// The caller passes each pair of terms that sit in the same place (a phi, a cell of memory) to
// `merge_terms`, and puts the term that it returns there. Where the two differ, that is a new symbol, which
// either path assigns its own term before the facts are joined.
#ifndef AI_PLUGIN_STATE_NUMBERS_MERGE_H
#define AI_PLUGIN_STATE_NUMBERS_MERGE_H

#include "plugin/state/numbers/junction.h"
#include "plugin/state/numbers/thresholds.h"

typedef enum {
    SLOT_NUMBER,   // an integer that may be related to others
    SLOT_STRIDED,  // likewise, as a multiple of the new symbol, so that byte offsets count elements
    SLOT_ISOLATED, // a float, a wide integer or a truth value
    SLOT_IDENTITY, // isolated, and never the same as another slot's or a constant
} SlotKind;

typedef struct {
    Numbers *sides[SIDE_COUNT];
    SiteId sites[SIDE_COUNT]; // where a constant on that side comes from
    // Not NULL at a loop head. LEFT is then the head's state and RIGHT comes from the back edges.
    Thresholds *loop;
    bool widens;
    DimensionFilter *is_live;
    void *liveness;

    bool has_grown;     // at a loop head: RIGHT is not included in LEFT
    bool may_narrow;    // at a loop head: LEFT has a widened bound that RIGHT does not reach
    Junction *junction; // of a finished merge with choices, unless at a loop head
    Choice *first, *last;
    size_t choice_count;
    uint32_t walk;
} Merge;

Merge merge_begin(Numbers *left, Numbers *right);
// The terms are exact. `limits` bounds the values that the place can ever hold.
Term merge_terms(Merge *merge, Term left, Term right, SlotKind kind, Range limits);
// For values without a symbol.
Bounds merge_bounds(Merge *merge, const Bounds *left, const Bounds *right, Range limits);
// Whether the term is a symbol of the loop head that is being merged.
bool merge_owns(const Merge *merge, Term term);
Numbers merge_finish(Merge *merge);

// The lesser of two exact terms, related to both.
Term term_minimum(Numbers *numbers, Term a, Term b);

// For refine.h: follows a choice whose symbol's bounds were `before`.
void refine_choice(Numbers *numbers, const Choice *choice, const Bounds *before, unsigned depth);

#endif
