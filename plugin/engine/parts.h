// The parts of a program. They share nothing that changes, so each may run on a thread.
#ifndef AI_PLUGIN_ENGINE_PARTS_H
#define AI_PLUGIN_ENGINE_PARTS_H

#include "plugin/engine/calls/roots.h"
#include "plugin/engine/core/partition.h"

typedef struct {
    // By how long their objects live: the run, one context, one activation, one step.
    Arena lasting, states, frames, scratch;
    Analyzer *analyzer;
    ContextList contexts;
    bool is_out_of_memory;
} Part;

typedef struct {
    const Program *program;
    const AnalysisSettings *settings;
    Part items[MOST_PARTS];
    size_t count;
} Parts;

// Sets where their arenas jump when memory runs out.
void parts_on_out_of_memory(Parts *parts, jmp_buf *out_of_memory);
// Divides the program, and runs each part to its fixpoint. The verdicts are then in the contexts' logs.
void parts_judge(Arena *arena, Parts *parts);
// Runs the step on each part, on threads. If memory runs out, it jumps as `arena` does once all have ended.
void parts_run(Arena *arena, Parts *parts, void (*step)(Part *part));
void parts_destroy(Parts *parts);

#endif
