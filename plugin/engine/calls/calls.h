// Calls. A defined callee is analysed in one of three ways, from the most precise to the cheapest:
//  - inside its caller, on the caller's symbols, if it is small or if relations would be lost otherwise;
//  - in a closed context, on the sets of values that it can reach, which later calls reuse;
//  - in an open context, which assumes nothing of the caller's memory: for recursion, and past the budget.
#ifndef AI_PLUGIN_ENGINE_CALLS_CALLS_H
#define AI_PLUGIN_ENGINE_CALLS_CALLS_H

#include "plugin/engine/core/analyzer.h"

CallRunner call_run;
// Checks the arguments against the attributes of the callee's declaration.
void call_check_promises(const Call *call, State *state, const Function *callee);
// Old-style declarations let a call pass or expect other types than the callee has.
Value value_as_type(State *state, const Value *value, Type type);
// Applies the effects of unknown code, and returns any value.
Value call_unknown(const Call *call, State *state);
// `arguments` has one value for each parameter, of its type.
Value call_defined(Analyzer *analyzer, State *state, const Function *callee, const Value *arguments);

#endif
