// A call that is being executed, and the one way in which the engine recurs: running an automaton meets a
// call, and the call runs another automaton.
#ifndef AI_PLUGIN_ENGINE_CORE_CALL_H
#define AI_PLUGIN_ENGINE_CORE_CALL_H

#include "plugin/state/memory/value.h"

typedef struct {
    struct Analyzer *analyzer;
    const Operation *operation;
    const Value *arguments;
    Type result_type;
} Call;

typedef Value CallRunner(const Call *call, State *state, const Value *callee);

#endif
