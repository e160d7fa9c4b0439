// Finds what the verdicts of a program rest on.
#ifndef AI_PLUGIN_FINDINGS_REVIEW_PREMISES_H
#define AI_PLUGIN_FINDINGS_REVIEW_PREMISES_H

#include "plugin/findings/results.h"
#include "plugin/support/text.h"

// The annotations, contracts and calls without a body.
void add_program_premises(Arena *arena, const struct Program *program, const AnalysisSettings *settings,
                          Results *results);

// Each of `inputs` is in the form of compile_inputs.h.
Premises header_premises(Arena *arena, const Text *inputs, size_t count);

#endif
