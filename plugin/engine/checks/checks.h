// Judging checks on one path. Afterwards the path may assume that the check passed, except where that
// would hide the next fault.
#ifndef AI_PLUGIN_ENGINE_CHECKS_CHECKS_H
#define AI_PLUGIN_ENGINE_CHECKS_CHECKS_H

#include "plugin/engine/core/analyzer.h"

#define PROVED ((Alarm){.verdict = VERDICT_PROVED})

// Logs the verdict at the site being executed.
void check_report(Analyzer *analyzer, Rule rule, const Alarm *alarm);
// Keeps the more severe alarm; if they are equally severe, `worst`.
void alarm_keep_worse(Alarm *worst, const Alarm *other);

// The checks on numbers; `b` is opaque where there is none.
Alarm check_numbers(State *state, const Operation *check, const Value *a, const Value *b);
Alarm check_assertion(const State *failing, bool may_hold, const char *text);

// The `length` bytes, an exact term, lie in one object and in the pointer's field. A null pointer passes.
Alarm check_bounds(State *state, const Value *pointer, Term length);
// Reading the string at the pointer, up to `limit` characters if that is not NULL. Gives its length.
Alarm check_string(State *state, const Value *pointer, unsigned unit, const Term *limit, Term *length);
// An access of no bytes needs no valid pointer.
Alarm check_presence(State *state, const Value *pointer, Term length);

#endif
