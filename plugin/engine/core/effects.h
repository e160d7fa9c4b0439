// Control passing to code that does not start from the caller's state, and the globals' invariants that
// such code starts from.
#ifndef AI_PLUGIN_ENGINE_CORE_EFFECTS_H
#define AI_PLUGIN_ENGINE_CORE_EFFECTS_H

#include "plugin/engine/core/analyzer.h"
#include "plugin/state/memory/block.h"

// Forgets all that code with these Effects may change.
void effects_apply(Analyzer *analyzer, State *state, unsigned effects);
// Logs what the globals hold, for their invariants. With `may_change`, they then hold what those say.
void effects_publish(Analyzer *analyzer, State *state, GlobalSet globals, bool may_change);
// For the return from setjmp, which may come from anywhere in what its caller goes on to do.
void effects_return_twice(Analyzer *analyzer, State *state);
// Exposes and forgets every object, for where pointers are no longer traced.
void effects_forget_everything(Analyzer *analyzer, State *state);

// With any pointer into the stack or the heap made unknown: it means the same in every call.
const Stored *stored_for_any_call(State *state, const Stored *stored);
// Makes the global's invariant cover the block.
void global_invariant_cover(Analyzer *analyzer, ObjectId global, const Block *block);
// Notes effects that some part of the program has.
void note_effects_anywhere(Analyzer *analyzer, unsigned effects);

#endif
