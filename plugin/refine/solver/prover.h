// What the rungs of the solver share.
#ifndef AI_PLUGIN_REFINE_SOLVER_PROVER_H
#define AI_PLUGIN_REFINE_SOLVER_PROVER_H

#include "plugin/refine/solver/encode/encoding.h"
#include "plugin/refine/solver/settlement.h"
#include "plugin/refine/solver/watchdog.h"

typedef struct {
    Smt smt;
    Watchdog watchdog;
    Arena formulas, scratch, frames; // for one check, one encoding or replay, and one call in a replay
    const Knowledge *knowledge;
    bool *is_open, *met_limit; // by site
    VECTOR(Settlement *) goals;
    size_t turns[2]; // the next goal for which to seek a witness, and a proof
    Table encodings, solutions;
    const bool **callers; // by function, on demand: what `knowledge_find_callers` gives
    struct Summaries *summaries;
    uint32_t steps; // of one encoding
    uint64_t replay_steps;
} Prover;

// Whether no call of the function fails the check, in itself or in what it calls by name.
typedef bool Method(Prover *prover, const Function *function, const Settlement *goal);

// prover.c
static inline const Function *prover_home(const Prover *prover, const Settlement *goal) {
    const Program *program = prover->knowledge->program;
    return &program->functions[program->sites[goal->site].function];
}
bool prover_may_reach(Prover *prover, const Function *function, const Settlement *goal);
// Remembers the result. The request needs no `is_goal` and `steps`.
const Encoding *prover_encode(Prover *prover, EncodingRequest request);
// The condition under which the check fails; NULL if nothing can refute that.
Formula prover_failure(Prover *prover, const Encoding *encoding, const Function *root,
                       const Settlement *goal);
// Tries the check's function, and then all of its callers, up to so many levels.
bool prover_prove(Prover *prover, Method *method, const Settlement *goal, unsigned levels);
static inline void prover_close(Prover *prover, const Settlement *goal) {
    prover->is_open[goal->site] = false;
}

// refine/methods.c
Method prove_symbolically, prove_by_unrolling, prove_by_refinement;

// optimal/method.c
Method prove_by_least_invariants;

// witness_search.c
void seek_witness_without_solver(Prover *prover, const Function *root);
// Among the executions with at most so many iterations of each loop.
void seek_witness(Prover *prover, const Function *root, uint32_t unrolling, const Settlement *goal);

#endif
