// The fixpoint over the whole program: the contexts that it starts from, and the globals' invariants between
// them.
#ifndef AI_PLUGIN_ENGINE_CALLS_ROOTS_H
#define AI_PLUGIN_ENGINE_CALLS_ROOTS_H

#include "plugin/engine/calls/context.h"

// NULL if the program does not define it.
const Function *roots_find_entry(const Program *program, const char *name);
// Returns the contexts that some execution may use. Each is up to date, and follows a context that calls it.
ContextList roots_analyse(Analyzer *analyzer);

#endif
