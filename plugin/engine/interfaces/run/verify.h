// Whether values keep a conjecture. This leaves the state as it is.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_RUN_VERIFY_H
#define AI_PLUGIN_ENGINE_INTERFACES_RUN_VERIFY_H

#include "plugin/engine/interfaces/run/assume.h"

// `value` is that of the conjecture's place, and `values` has its siblings by index.
Testimony verify(const State *state, Conjecture *conjecture, const Value *value, const Value *values);
// Likewise, and testifies, unless the conjecture is dead.
void verify_duty(const State *state, Conjecture *conjecture, const Value *value, const Value *values);

typedef bool ConjectureFilter(const Conjecture *conjecture);

// Verifies those of the place's conjectures that the filter accepts.
void verify_place(const State *state, const Place *place, const Value *value, const Value *values,
                  ConjectureFilter *filter);
// Whether it may be false between two stores, so that it is verified only when others can see the struct.
bool is_deferred(const Conjecture *conjecture);

#endif
