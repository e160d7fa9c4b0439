// The abstract value of a register.
#ifndef AI_PLUGIN_STATE_MEMORY_VALUE_H
#define AI_PLUGIN_STATE_MEMORY_VALUE_H

#include "plugin/state/memory/room.h"
#include "plugin/state/memory/state.h"
#include "plugin/state/numbers/merge.h"

// The array field of a struct that a pointer was derived from, and must stay in.
typedef struct {
    Term start;
    int64_t size;
    const char *name;
} Field;

// A pointer is an address, its base, plus an offset in bytes. For a known target the base is the object's
// start. The base symbol gives that address an identity, and is 0 where it is null and 1 where not. Only
// the null pointer, and a pointer into one object of which there is one instance, go without.
typedef struct {
    Term term; // an integer as in machine.h, a float's symbol, or a pointer's exact offset
    const Targets *targets;
    const Field *field; // or NULL
    const Room *room;   // or NULL
    SymbolId base;
    Type type;
} Value;

#define OFFSET_RANGE ((Range){INT64_MIN, INT64_MAX})

static inline Type type_of_size(const World *world) {
    return (Type){TYPE_INTEGER, world->program->pointer_bits, false};
}
static inline Type type_of_pointer(const World *world) {
    return (Type){TYPE_POINTER, world->program->pointer_bits, false};
}
static inline bool types_match(Type a, Type b) {
    return a.kind == b.kind && a.bits == b.bits;
}
static inline bool values_are_same(const Value *a, const Value *b) {
    return term_equal(a->term, b->term) && a->base == b->base && a->targets == b->targets &&
           a->field == b->field && a->room == b->room;
}
static inline Value value_of_term(Term term, Type type) {
    return (Value){.term = term, .type = type};
}

Value value_arbitrary(State *state, Type type, Origin origin);
// The number in one view, for an integer of up to 64 bits; anything else gives any number of 64 bits.
Term value_exact(State *state, const Value *value, bool is_signed);
// Both have the same type.
Value value_merge(Merge *merge, World *world, const Value *left, const Value *right);

Value pointer_null(const World *world);
Value pointer_to(World *world, ObjectId object, Integer offset);
// To the start of one of the targets, with a new base. `null_origin` is the evidence that it may be null.
Value pointer_fresh(State *state, const Targets *targets, bool may_be_null, Origin null_origin);
// The term that is 0 where the pointer is null and 1 where not.
Term pointer_presence(const Value *pointer);
bool pointer_is_null(const State *state, const Value *pointer);
// A pointer with a room that was merged with null, and is now known not to be, gets its old base back.
Value pointer_resolved(const Numbers *numbers, const Value *pointer);
// Whether the two certainly have one base, so that their offsets compare as they do.
bool pointers_share_base(const Value *a, const Value *b);

#endif
