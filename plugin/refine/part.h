// The analysis of one part of a file, which shares nothing that changes with the others.
#ifndef AI_PLUGIN_REFINE_PART_H
#define AI_PLUGIN_REFINE_PART_H

#include "plugin/engine/calls/roots.h"
#include "plugin/engine/core/partition.h"

// What is worked out once for all parts.
typedef struct {
    const Program *program;
    const AnalysisSettings *settings;
    Partition partition;
    Survey *surveys; // by function
    Mentions mentions;
} Plan;

typedef struct {
    // By how long their objects live: the run, one context, one activation, one step.
    Arena lasting, states, frames, scratch;
    Analyzer *analyzer;
    ContextList contexts;
    bool is_out_of_memory;
} Part;

// Where its arenas jump when memory runs out.
void part_on_out_of_memory(Part *part, jmp_buf *out_of_memory);
// Not for threads, since looking up a contract may change the contracts.
void part_prepare(Part *part, const Plan *plan, uint32_t index);
// Returns even if memory runs out, and leaves the part with nowhere to jump.
void part_analyse(Part *part);
void part_destroy(Part *part);

#endif
