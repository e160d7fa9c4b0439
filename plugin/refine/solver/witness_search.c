// From a model of a failing path to hints for the replay, which alone decides what is a witness.
#include "domains/smt/smt.h"
#include "plugin/refine/solver/prover.h"

// Reading a model takes one pass over the encoding for each choice, at worst.
enum { STEPS_OF_ONE_REPLAY = 20000000, CHOICES_PER_RESOURCE = 16 };

// The access through an index fails only after the index's check, and is not shown beside it.
static void close_repetitions(Prover *prover, const Settlement *index) {
    const Site *sites = prover->knowledge->program->sites;
    Position place = sites[index->site].position;
    for (size_t i = 0; place.column && i < prover->goals.count; i++) {
        const Site *site = &sites[prover->goals.items[i]->site];
        if (site->position.line == place.line && site->position.column == place.column &&
            site->position.file == place.file && site->operation && site->operation->variant == CHECK_ACCESS)
            prover_close(prover, prover->goals.items[i]);
    }
}

// The site is that of a goal.
static Settlement *goal_at(const Prover *prover, SiteId site) {
    Settlement **goal = prover->goals.items;
    while ((*goal)->site != site)
        goal++;
    return *goal;
}

static void try_hints(Prover *prover, const Function *root, Hints hints) {
    uint64_t allowed = (uint64_t)integer_min(prover->replay_steps / 4, STEPS_OF_ONE_REPLAY), steps = allowed;
    const Witness *witness =
        replay(prover->knowledge, &prover->scratch, &prover->frames, root, hints, prover->is_open, &steps);
    prover->replay_steps -= allowed - steps;
    if (!witness)
        return;
    Settlement *goal = goal_at(prover, witness->site);
    goal->witness = witness;
    goal->verdict = goal->verdict > VERDICT_WARNING ? goal->verdict : VERDICT_WARNING;
    prover_close(prover, goal);
    if (goal->rule == RULE_OUT_OF_BOUNDS)
        close_repetitions(prover, goal);
}

void seek_witness_without_solver(Prover *prover, const Function *root) {
    try_hints(prover, root, (Hints){0});
}

static Hints read_hints(Smt *smt, const Encoding *encoding) {
    Hints hints = {0};
    Formula condition = smt->yes;
    bool is_on_path = true;
    for (size_t i = 0; i < encoding->offers.count; i++) {
        const Offer *offer = &encoding->offers.items[i];
        if (offer->condition != condition)
            is_on_path = smt_holds(smt, condition = offer->condition);
        if (!is_on_path)
            continue;
        Formula value = offer->value.term ? smt_evaluate(smt, offer->value.term) : smt->no;
        Integer bits = value == smt->yes;
        (void)smt_read_numeral(smt, value, &bits);
        VECTOR_PUSH(smt->arena, hints, (Hint){offer->site, (uint64_t)bits});
    }
    return hints;
}

void seek_witness(Prover *prover, const Function *root, uint32_t unrolling, const Settlement *goal) {
    Smt *smt = &prover->smt;
    const Encoding *encoding =
        prover_encode(prover, (EncodingRequest){root, PURPOSE_WITNESS, &bit_theory, .unrolling = unrolling,
                                                .follows_decided = true});
    Formula fails = smt->no;
    for (size_t i = 0; i < encoding->obligations.count; i++)
        if (encoding->obligations.items[i].site == goal->site)
            fails = smt_or(smt, fails, encoding->obligations.items[i].fails);
    if (smt_check(smt, fails) != ANSWER_SATISFIABLE)
        return;
    ArenaMark mark = arena_mark(smt->arena);
    smt->spent += encoding->steps * (uint64_t)encoding->offers.count / CHOICES_PER_RESOURCE;
    try_hints(prover, root, read_hints(smt, encoding));
    arena_release(smt->arena, mark);
}
