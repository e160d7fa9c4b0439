// Giving values what is conjectured of their places.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_RUN_ASSUME_H
#define AI_PLUGIN_ENGINE_INTERFACES_RUN_ASSUME_H

#include "plugin/engine/interfaces/run/testimony.h"

// The places of one function or one group, and their values, both by `Place.index`.
typedef struct {
    Place *const *places;
    Value *values;
    uint32_t count;
} PlacedValues;

// Of an integer or a pointer in memory.
Type place_type(const State *state, const Place *place);
Value place_any_value(State *state, const Place *place, Type type);
// In the view of the place's type.
Term place_number(State *state, const Place *place, const Value *value);
// The bytes of a fixed or counted extent.
Term extent_bytes(State *state, const Conjecture *extent, const Value *values);
// `is_new` if nothing is known of the value yet.
void assume_place(State *state, const PlacedValues *all, uint32_t index, bool is_new);
// Replaces the pointers that spans tie together by new ones into one object.
void assume_spans(State *state, const PlacedValues *all);
// For conjectures that no values satisfy, from which anything would follow.
void refute_contradiction(const State *state, const PlacedValues *all);
// A bit for each of the first 32 places that a span ties to another.
uint32_t span_mask(const PlacedValues *all);
// Gives a new pointer the bounds of a fixed extent or a string.
void room_set_extent(State *state, Room *room, const Value *pointer, const Conjecture *extent);

#endif
