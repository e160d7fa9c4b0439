// A function's assertions. What they test is no case that the function claims to handle.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_SURVEY_PROLOGUE_H
#define AI_PLUGIN_ENGINE_INTERFACES_SURVEY_PROLOGUE_H

#include "domains/support/arena.h"
#include "plugin/program/cfa/cfa.h"

// By variable: it is a comparison that an assertion branches on.
const bool *asserted_tests(Arena *arena, const Function *function);
// The location at which the assertions at the top of the function have passed, or 0 if there are none.
LocationId prologue_end(const Function *function);

#endif
