// The work of one thread and one compiler process: a run of neighbouring files.
#ifndef AI_PLUGIN_DRIVER_BATCH_H
#define AI_PLUGIN_DRIVER_BATCH_H

#include "plugin/config/options.h"
#include "plugin/driver/compiler.h"

// The files of a run; `options`, `bitcodes` and `results` have an item for each. A batch writes only its own.
typedef struct {
    Compiler compiler;
    const char *const *files;
    size_t count;
    bool is_one_program;
    Options *options;
    Text *bitcodes;   // kept only for one program
    Results *results; // only for separate files
} Units;

typedef struct {
    size_t first, count;
    Arena arena; // holds all that the batch leaves behind; the caller destroys it
    Text messages;
    const char *problem;
} Batch;

// Compiles the files, and analyses them unless they are one program. Returns even if memory runs out.
void run_batch(const Units *units, Batch *batch);

// Analyses the linked files, listing every check. The results live in `lasting`, and no jump leaves it.
// For an audit, it also builds the program.
Results analyse_units(Arena *lasting, const Units *units, size_t first, size_t count, const Text *bitcodes);

#endif
