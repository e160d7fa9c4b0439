// `ai-check summarize`: the tightest bounds on a function's outputs, as a function of those on its inputs.
#ifndef AI_PLUGIN_REFINE_SOLVER_OPTIMAL_SUMMARIZE_H
#define AI_PLUGIN_REFINE_SOLVER_OPTIMAL_SUMMARIZE_H

#include "plugin/program/cfa/members.h"
#include "plugin/program/settings.h"

// As the user wrote them; all but the first may be NULL.
typedef struct SummaryRequest {
    const char *function;
    const char *template;  // `interval`, `octagon` and linear forms, separated by commas
    const char *partition; // comparisons, likewise
    const char *direction; // `forward` or `backward`
} SummaryRequest;

// Prints a C file. Returns NULL, or else the cause, and then prints nothing.
const char *summarize(FILE *out, Arena *arena, const struct Program *program,
                      const AnalysisSettings *settings, const SummaryRequest *request,
                      MemberFinder *find_member);

#endif
