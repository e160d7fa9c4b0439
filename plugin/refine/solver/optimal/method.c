// Proofs by least invariants, over mathematical integers and reals.
#include "domains/smt/smt.h"
#include "domains/support/hash.h"
#include "plugin/refine/solver/optimal/least.h"
#include "plugin/refine/solver/prover.h"

// On large formulas over integers, Z3's count of resources falls far behind its time.
enum { MOST_STEPS = 300, MOST_CUTS = 4, MOST_BOUNDS = 40 };

// Many checks depend on the same loops.
typedef struct {
    const Cut *cuts[MOST_CUTS];
    bool has_pairs;
    Formula invariants; // or NULL
} Solution;

static bool is_same_problem(const void *item, const void *key) {
    const Solution *a = item, *b = key;
    bool is_same = a->has_pairs == b->has_pairs;
    for (size_t i = 0; i < MOST_CUTS; i++)
        is_same &= a->cuts[i] == b->cuts[i];
    return is_same;
}

static Formula find_invariants(Prover *prover, const Encoding *encoding, Cuts cuts, bool has_pairs) {
    Solution solution = {.has_pairs = has_pairs};
    for (size_t i = 0; i < cuts.count; i++)
        solution.cuts[i] = cuts.items[i];
    uint64_t hash = hash_mix((uintptr_t)solution.cuts[0], cuts.count);
    const Solution *known = table_find(&prover->solutions, hash, is_same_problem, &solution);
    if (known)
        return known->invariants;
    ConstraintSystem system =
        system_create(&prover->smt, encoding, cuts, &(Template){.has_pairs = has_pairs});
    if (system_bounds(&system).count <= MOST_BOUNDS && system_solve(&system))
        solution.invariants = system_assume(&system);
    Arena *arena = prover->knowledge->arena;
    table_insert(arena, &prover->solutions, hash, arena_copy(arena, &solution, sizeof solution));
    return solution.invariants;
}

static bool proves(Prover *prover, const Encoding *encoding, const Function *function,
                   const Settlement *goal) {
    Smt *smt = &prover->smt;
    Formula fails = encoding->steps > MOST_STEPS ? NULL : prover_failure(prover, encoding, function, goal);
    if (!fails || smt_refutes(smt, fails))
        return fails != NULL;
    Cuts cuts = encoding_slice(smt, encoding, fails);
    for (int has_pairs = 0; has_pairs <= 1 && cuts.count > 0 && cuts.count <= MOST_CUTS; has_pairs++) {
        Formula invariants = find_invariants(prover, encoding, cuts, has_pairs);
        if (invariants && smt_refutes(smt, smt_and(smt, fails, invariants)))
            return true;
    }
    return false;
}

// A summary hides the checks in its function, and what the arguments tell of its loops.
bool prove_by_least_invariants(Prover *prover, const Function *function, const Settlement *goal) {
    if (function->operation_count > MOST_STEPS)
        return false;
    EncodingRequest request = {function, PURPOSE_PROOF, &linear_theory, .find_summary = summaries_find,
                               .context = prover->summaries};
    const Encoding *summarised = prover_encode(prover, request);
    request.find_summary = NULL;
    return proves(prover, summarised, function, goal) ||
           (summarised->skipped.count && proves(prover, prover_encode(prover, request), function, goal));
}
