// Control passing to code that does not start from the caller's state, and the globals' invariants that
// such code starts from.
#ifndef AI_PLUGIN_ENGINE_CORE_EFFECTS_H
#define AI_PLUGIN_ENGINE_CORE_EFFECTS_H

#include "plugin/engine/core/analyzer.h"
#include "plugin/state/memory/block.h"

// Forgets all that code with these Effects may change.
void effects_apply(Analyzer *analyzer, State *state, unsigned effects);
// Logs the globals' values for their invariants to cover. With `may_change`, resets them to those invariants.
void effects_publish(Analyzer *analyzer, State *state, GlobalSet globals, bool may_change);
// Forgets all memory after setjmp, since a longjmp may come from any later point of its caller.
void effects_return_twice(Analyzer *analyzer, State *state);
// Exposes and forgets every object. Used where the analysis stops following pointers.
void effects_forget_everything(Analyzer *analyzer, State *state);

// Makes pointers into the stack or the heap unknown, so that the value means the same in every call.
const Stored *stored_for_any_call(State *state, const Stored *stored);
// Makes the global's invariant cover the block.
void global_invariant_cover(Analyzer *analyzer, ObjectId global, const Block *block);
// Notes effects that some part of the program has.
void note_effects_anywhere(Analyzer *analyzer, unsigned effects);

#endif
