// What goes from a draft to the inference of interfaces, and what comes back.
#ifndef AI_PLUGIN_FINDINGS_AMEND_H
#define AI_PLUGIN_FINDINGS_AMEND_H

#include "plugin/engine/core/claims.h"
#include "plugin/engine/interfaces/inference.h"
#include "plugin/findings/results.h"

// As in an Inference.
typedef struct RunInterfaces {
    Interfaces to_state, in_use;
} RunInterfaces;

// The inference runs only if all three hold: the settings allow it, it has work, and it knows the types.
bool allows_interfaces(const AnalysisSettings *settings);
bool has_work_for_interfaces(const AnalysisSettings *settings, const Results *draft);
bool knows_source_types(const Program *program);

InferenceInput input_of_draft(Arena *arena, const Program *program, const AnalysisSettings *settings,
                              const Results *draft);

// The input is that of the draft. Also amends the claims of its settings, if there are any.
void amend_draft(Arena *arena, const InferenceInput *input, const FileAmendments *amendments, Results *draft);

// Gives the results the interfaces, and their clauses as premises.
void set_interfaces(Arena *arena, const Inference *inference, Results *results);

#endif
