// Bytes that are known to be valid, by the identity of a pointer's base rather than by its target. This is
// all that is known of a pointer from outside, and it keeps the size of one of several instances.
// Objects are assumed to outlive their uses, so an extent never shrinks.
#ifndef AI_PLUGIN_STATE_MEMORY_EXTENT_H
#define AI_PLUGIN_STATE_MEMORY_EXTENT_H

#include "plugin/state/memory/stored.h"

// The offsets from `begin` up to `end`.
typedef struct {
    Term begin, end;
    bool is_known;
} ByteRange;

typedef enum {
    BYTES_DECLARED,         // by an allocation or by the user; accesses are judged against it
    BYTES_DECLARED_EARLIER, // a declaration that the latest is not known to include
    BYTES_FIXED,            // the hull of the accesses at constant offsets so far
    BYTES_RECENT,           // the last other access
    BYTES_COUNT,
} ByteRangeKind;

// All ranges of an extent are in one object, so the bytes between them are valid too.
typedef struct {
    ByteRange ranges[BYTES_COUNT];
} Extent;

// NULL if the base has no declared range.
const ByteRange *extent_declared(const State *state, const Value *pointer);
bool extent_covers(const State *state, const Value *pointer, Term length);
void extent_declare(State *state, const Value *pointer, Term length);
// An access was made. Every execution that goes on without undefined behaviour has these bytes.
void extent_learn(State *state, const Value *pointer, Term length);
// Before a merge of a pointer with null: gives the result's base the pointer's extent, on both paths.
void extent_pass_on(State *const states[SIDE_COUNT], const Value *const pointers[SIDE_COUNT],
                    const Value *merged);
const Map *extents_join(State *left, const State *right);

#endif
