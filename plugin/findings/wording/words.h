// The phrases that all texts about a check share.
#ifndef AI_PLUGIN_FINDINGS_WORDING_WORDS_H
#define AI_PLUGIN_FINDINGS_WORDING_WORDS_H

#include "plugin/engine/core/alarm.h"

const char *decimal(Arena *arena, Integer value);
// "8", or "in [8, 9]".
const char *span_of(Arena *arena, const Bounds *bounds);
// "20 elements", or "4 to 64 bytes".
const char *quantity(Arena *arena, Range range, const char *unit);
const char *quoted(Arena *arena, const char *name, const char *otherwise);
// NULL if it has none, and for a constant, whose value says more.
const char *variable_name(Arena *arena, const Program *program, const Function *function,
                          VariableId variable);
// Of the pointer or array that an alarm at a check or call is about; or NULL.
const char *faulty_pointer_name(Arena *arena, const Program *program, const Operation *operation,
                                const Alarm *alarm);

#endif
