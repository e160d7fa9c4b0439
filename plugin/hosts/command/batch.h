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
    bool may_be_library;         // an audit has other files, which may have `main`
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
// For an audit, it also builds the program.
Results analyse_units(Arena *lasting, const BatchSetup *setup, const Unit *units, size_t count);

#endif
