// Proofs over bit vectors: forward symbolic analysis, and refinement guided by counterexamples.
#include "domains/smt/smt.h"
#include "plugin/refine/solver/prover.h"
#include "plugin/refine/solver/refine/predicates.h"

enum { MOST_REFINEMENTS = 5, MOST_REFINED_CUTS = 8 };
static const uint32_t UNROLLINGS[] = {4, 16, 128};

static const Encoding *encode_unrolled(Prover *prover, const Function *function, uint32_t unrolling,
                                       bool follows_decided) {
    return prover_encode(prover,
                         (EncodingRequest){function, PURPOSE_PROOF, &bit_theory, .unrolling = unrolling,
                                           .follows_decided = follows_decided});
}

// Exact without loops. A loop has the invariant that abstract interpretation found.
bool prove_symbolically(Prover *prover, const Function *function, const Settlement *goal) {
    Formula fails = prover_failure(prover, encode_unrolled(prover, function, 0, false), function, goal);
    return fails && smt_refutes(&prover->smt, fails);
}

// Whether the iterations after the unrolled ones only repeat their states, or else do not fail either.
static Answer check_unrolled(Smt *smt, const Encoding *encoding, Formula fails) {
    Answer answer = smt_check(smt, fails);
    Abstraction abstraction = abstraction_create(
        smt, answer == ANSWER_SATISFIABLE ? encoding_slice(smt, encoding, fails) : (Cuts){0});
    if (abstraction.count == 0 || abstraction.count > MOST_REFINED_CUTS)
        return answer;
    for (size_t i = 0; i < abstraction.count; i++)
        VECTOR_PUSH(smt->arena, abstraction.cuts[i].predicates, abstraction.cuts[i].cut->was_seen);
    return abstraction_check(&abstraction, ABSTRACTION_CARTESIAN, fails);
}

bool prove_by_unrolling(Prover *prover, const Function *function, const Settlement *goal) {
    const Encoding *encoding = encode_unrolled(prover, function, 0, false);
    for (size_t i = 0; i < COUNT_OF(UNROLLINGS) && encoding->is_truncated && encoding->steps < prover->steps;
         i++) {
        encoding = encode_unrolled(prover, function, UNROLLINGS[i], true);
        Formula fails = prover_failure(prover, encoding, function, goal);
        Answer answer = fails ? check_unrolled(&prover->smt, encoding, fails) : ANSWER_UNKNOWN;
        if (answer != ANSWER_SATISFIABLE)
            return answer == ANSWER_UNSATISFIABLE;
    }
    return false;
}

// Whether the check fails within so many iterations, and thus without the help of any invariant.
static bool is_feasible(Prover *prover, const Function *function, const Settlement *goal,
                        uint32_t iterations) {
    Smt *smt = &prover->smt;
    uint32_t unrolling = 1;
    while (unrolling <= iterations)
        unrolling *= 2;
    const Encoding *encoding = encode_unrolled(prover, function, unrolling, false);
    Formula fails = prover_failure(prover, encoding, function, goal);
    for (size_t i = 0; fails && i < encoding->cuts.count; i++)
        fails = smt_and(smt, fails, cut_assume(smt, encoding->cuts.items[i], smt->no));
    if (fails && smt_check(smt, fails) != ANSWER_SATISFIABLE)
        return false;
    if (knowledge_of(prover->knowledge, function)->is_root)
        seek_witness(prover, function, unrolling, goal);
    return true;
}

// Returns the most iterations that the model's path makes of one loop.
static uint32_t read_path(const Abstraction *abstraction, bool *is_on_path) {
    int most = 0;
    for (size_t i = 0; i < abstraction->count; i++) {
        int iterations = abstraction_iterations(abstraction, &abstraction->cuts[i]);
        is_on_path[i] = iterations >= 0;
        most = iterations > most ? iterations : most;
    }
    return (uint32_t)most;
}

bool prove_by_refinement(Prover *prover, const Function *function, const Settlement *goal) {
    Smt *smt = &prover->smt;
    const Encoding *encoding = encode_unrolled(prover, function, 0, false);
    Formula fails = prover_failure(prover, encoding, function, goal);
    Abstraction abstraction =
        abstraction_create(smt, fails ? encoding_slice(smt, encoding, fails) : (Cuts){0});
    if (!fails || abstraction.count > MOST_REFINED_CUTS)
        return false;
    bool is_on_path[MOST_REFINED_CUTS];
    for (unsigned round = 0;; round++) {
        Answer answer = abstraction_check(&abstraction, ABSTRACTION_CARTESIAN, fails);
        if (answer == ANSWER_SATISFIABLE && round > 0)
            answer = abstraction_check(&abstraction, ABSTRACTION_BOOLEAN, fails);
        if (answer != ANSWER_SATISFIABLE || round == MOST_REFINEMENTS || abstraction.count == 0)
            return answer == ANSWER_UNSATISFIABLE;
        if (is_feasible(prover, function, goal, read_path(&abstraction, is_on_path)) ||
            !predicates_learn(&abstraction, encoding, is_on_path, fails))
            return false;
    }
}
