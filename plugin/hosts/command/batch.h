// The work of one thread and one compiler process: files with the same flags.
#ifndef AI_PLUGIN_HOSTS_COMMAND_BATCH_H
#define AI_PLUGIN_HOSTS_COMMAND_BATCH_H

#include "plugin/hosts/command/cache.h"
#include "plugin/hosts/command/progress.h"

// What all batches of a run share.
typedef struct {
    Compiler compiler;
    Cache cache;
    Progress progress;
    bool is_one_program;
    Verdict least_described;     // checks below it keep their place and verdict, but no text
    unsigned threads;            // for each analysis
    struct Stopwatch *stopwatch; // or NULL; with it there is one thread
} BatchSetup;

typedef struct {
    Unit **units; // a batch writes only its own
    size_t count;
    Arena arena;         // holds all that the batch leaves behind; the caller destroys it
    const char *problem; // what ends the whole run, unlike a unit's problem
} Batch;

// Compiles the files, and analyses them unless they are one program. Returns even if memory runs out.
void run_batch(BatchSetup *setup, Batch *batch);

// Analyses the linked units, listing every check. The results live in `lasting`, and no jump leaves it.
// For an audit of one program, it also builds that. Claims in the first unit's settings live in `lasting`
// too.
Results analyse_units(Arena *lasting, const BatchSetup *setup, const Unit *units, size_t count);
// Completes the module, whose claims are in it, and builds it. Returns NULL, or what went wrong.
const char *build_audited(Arena *arena, const Compiler *compiler, LLVMModuleRef module);

#endif
