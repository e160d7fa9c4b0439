// Inputs under which a concrete run of the automata fails a check.
#ifndef AI_PLUGIN_REFINE_SOLVER_WITNESS_WITNESS_H
#define AI_PLUGIN_REFINE_SOLVER_WITNESS_WITNESS_H

#include "plugin/refine/solver/program/knowledge.h"

// An integer or a pointer; anything else does not matter to the run.
typedef struct {
    Type type;
    uint64_t bits;
    uint32_t buffer; // that a pointer points to the start of, from 1; 0 is null
} Datum;

// Memory that exists before the run, and that code outside the file may have written.
typedef struct {
    const char *name;     // of the global, or of the pointer to it
    const Object *global; // or NULL
    int64_t size;
} Buffer;

// A value that the run reads from a buffer, or from what a call wrote behind one of its arguments.
typedef struct {
    uint32_t owner; // the buffer, from 1; or the argument, from 0
    int64_t offset, size;
    Datum value;
    SiteId site;
} ReplayCell;

typedef VECTOR(ReplayCell) ReplayCells;

// A call that a harness answers.
typedef struct {
    SiteId site;
    const Function *callee;
    Datum result;
    ReplayCells cells;
    bool is_unknown; // nothing says that the callee can behave so
} Event;

typedef struct Witness {
    SiteId site; // of the check
    const Function *root;
    Datum *arguments;
    VECTOR(Buffer) buffers;
    ReplayCells cells;
    VECTOR(Event) events;
    VECTOR(SiteId) calls; // under way at the check, the innermost first
} Witness;

// A proposal for the next value at a site, or for the next parameter if the site is 0.
typedef struct {
    SiteId site;
    uint64_t bits; // for a pointer, whether it is null
} Hint;

typedef VECTOR(Hint) Hints;

// Runs the root on concrete values, without any formula; what no hint gives is 0, or points to zeros. NULL
// unless it meets a fault that is wanted, by site, and that sanitizers notice. `steps` is counted down.
const Witness *replay(const Knowledge *knowledge, Arena *scratch, Arena *frames, const Function *root,
                      Hints hints, const bool *is_wanted, uint64_t *steps);

#endif
