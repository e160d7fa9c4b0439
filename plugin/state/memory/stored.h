// The values that memory holds. NULL is any value.
//
// A linked value is exactly what some register held, and shares its symbols. An unlinked value is only
// a set of values: it may describe many cells at once, and means the same in every call.
#ifndef AI_PLUGIN_STATE_MEMORY_STORED_H
#define AI_PLUGIN_STATE_MEMORY_STORED_H

#include "plugin/state/memory/value.h"

typedef struct Stored {
    // An integer in the view `value.type.is_signed`, a float, or a pointer's offset.
    Bounds bounds;
    // If not linked, only the type, the targets and a field with a constant start count.
    Value value;
    int64_t stride;              // offsets differ from the low bound by multiples of it
    const struct Stored *source; // the unlinked one that a load gave this symbol to, or NULL
    Origin null_origin;
    bool may_be_null;
    bool is_linked;
    bool is_interned;
} Stored;

// A constant is never linked.
const Stored *stored_from_value(State *state, const Value *value);
// An exact size or position.
const Stored *stored_from_size(State *state, Term size);
const Stored *stored_integer(Arena *arena, Type type, const Bounds *bounds);
// `stored` has the type, or is NULL.
Value stored_to_value(State *state, const Stored *stored, Type type);
// The size or position as a term: its own, or else a new symbol.
Term stored_term(State *state, const Stored *stored);

// The set of its values, by the bounds that the path knows now.
const Stored *stored_unlink(State *state, const Stored *stored);
// The same bits as another type of the same size.
const Stored *stored_convert(State *state, const Stored *stored, Type type);
// Unlinked, and in the world's arena. Equal ones are the same pointer.
const Stored *stored_intern(State *state, const Stored *stored);
bool stored_is_constant(const Stored *stored);
// Whether an unlinked value rules out anything.
bool stored_is_informative(State *state, const Stored *stored);
// Compares unlinked values, ignoring origins.
bool stored_equal(const Stored *a, const Stored *b);

// Both paths of a merge. Without `merge`, both are one path, and nothing is linked.
typedef struct {
    State *states[SIDE_COUNT];
    Merge *merge;
    bool forbids_links;
} Sides;

static inline Sides sides_of_one(State *state) {
    return (Sides){.states = {state, state}};
}
static inline void sides_note_growth(const Sides *sides) {
    if (sides->merge)
        sides->merge->has_grown = true;
}

// Returns `left` itself if that covers both. Only the value of one cell may become linked.
const Stored *stored_merge(const Sides *sides, const Stored *left, const Stored *right, bool is_one_cell);

#endif
