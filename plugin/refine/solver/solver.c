// The order in which the rungs are tried, and their shares of the resources.
#include "plugin/refine/solver/solver.h"
#include "plugin/program/stopwatch.h"
#include "plugin/refine/solver/optimal/least.h"
#include "plugin/refine/solver/prover.h"

// For one file, or one program. Z3 spends a few million resources in a second.
static const uint64_t RESOURCES = 50000000, REPLAY_STEPS = 200000000;
enum {
    LEAST_QUERY_LIMIT = 150000,
    ENCODING_STEPS = 60000,
    FEW_GOALS = 20,
    LEAST_GOALS_PER_BUDGET = 8,
    MOST_ROOTS = 4
};

typedef struct {
    Rung rung;
    Method *method;  // or NULL, to seek witnesses
    unsigned extent; // the levels of callers, or the unrolling
    unsigned share;  // of the resources that are left, in percent
} Stage;

// A check that fails costs most to try to prove, so a short search for witnesses goes before those rungs.
// clang-format off
static const Stage STAGES[] = {
    {RUNG_SYMBOLIC,         prove_symbolically,        0,   20},
    {RUNG_SYMBOLIC,         NULL,                      2,   25},
    {RUNG_SYMBOLIC,         prove_symbolically,        3,   20},
    {RUNG_SYMBOLIC,         NULL,                      32,  10},
    {RUNG_LEAST_INVARIANTS, prove_by_least_invariants, 3,   25},
    {RUNG_REFINEMENT,       prove_by_refinement,       3,   30},
    {RUNG_SYMBOLIC,         NULL,                      12,  20},
    {RUNG_SYMBOLIC,         prove_by_unrolling,        3,   50},
    {RUNG_SYMBOLIC,         NULL,                      100, 100},
};
// clang-format on

static bool is_open(const Prover *prover, const Settlement *goal) {
    return prover->is_open[goal->site];
}

// The check's own function first, since its paths are the shortest.
static void seek_from_roots(Prover *prover, const Settlement *goal, uint32_t unrolling) {
    const Program *program = prover->knowledge->program;
    size_t home = (size_t)(prover_home(prover, goal) - program->functions), tried = 0;
    for (size_t i = 0; i < program->function_count && tried < MOST_ROOTS && is_open(prover, goal) &&
                       !smt_is_spent(&prover->smt);
         i++) {
        const Function *root = &program->functions[(home + i) % program->function_count];
        const FunctionKnowledge *known = knowledge_of(prover->knowledge, root);
        if (!known->is_root || !known->is_regular || !prover_may_reach(prover, root, goal))
            continue;
        tried++;
        seek_witness(prover, root, unrolling, goal);
    }
}

static void try_goal(Prover *prover, const Stage *stage, Settlement *goal) {
    if (!stage->method) {
        seek_from_roots(prover, goal, stage->extent);
    } else if (goal->verdict != VERDICT_ERROR && prover_prove(prover, stage->method, goal, stage->extent) &&
               is_open(prover, goal)) {
        goal->verdict = VERDICT_PROVED;
        goal->rung = stage->rung;
        prover_close(prover, goal);
    }
}

static size_t count_open(const Prover *prover) {
    size_t count = 0;
    for (size_t i = 0; i < prover->goals.count; i++)
        count += is_open(prover, prover->goals.items[i]);
    return count;
}

// No check may take more than a few times its part of the stage's resources. If they run out, the next stage
// of the kind goes on from there.
static void run_stage(Prover *prover, const Stage *stage, uint64_t resources, uint64_t most_for_one) {
    Smt *smt = &prover->smt;
    uint64_t end = smt->spent + (resources * stage->share / 100);
    size_t left = count_open(prover);
    smt->has_bit_vectors = stage->rung != RUNG_LEAST_INVARIANTS;
    prover->steps = left > FEW_GOALS ? ENCODING_STEPS / 10 : ENCODING_STEPS;
    size_t *turn = &prover->turns[stage->method != NULL];
    for (size_t i = 0; i < prover->goals.count && left && smt->spent < end && !smt->is_interrupted; i++) {
        Settlement *goal = prover->goals.items[(*turn)++ % prover->goals.count];
        if (!is_open(prover, goal))
            continue;
        uint64_t allowed = (uint64_t)integer_min(
            end - smt->spent, integer_max(4 * (end - smt->spent) / left--, LEAST_QUERY_LIMIT));
        allowed = (uint64_t)integer_min(allowed, most_for_one);
        smt->limit = smt->spent + allowed;
        smt->query_limit = (uint64_t)integer_max(allowed / 2, LEAST_QUERY_LIMIT);
        uint64_t unanswered = smt->unanswered;
        try_goal(prover, stage, goal);
        prover->met_limit[goal->site] |= smt->unanswered > unanswered || smt_is_spent(smt);
    }
}

// Returns whether the resources sufficed.
static bool run_stages(Prover *prover, const AnalysisSettings *settings) {
    const Program *program = prover->knowledge->program;
    uint64_t resources = RESOURCES / 100 * settings->budget;
    stopwatch_enter_rung(settings->stopwatch, RUNG_SYMBOLIC);
    for (FunctionId id = 0; id < program->function_count; id++)
        if (prover->knowledge->functions[id].is_root)
            seek_witness_without_solver(prover, &program->functions[id]);
    smt_open(&prover->smt);
    watchdog_start(&prover->watchdog, &prover->smt, settings->budget);
    prover->summaries =
        summaries_create(&prover->smt, prover->knowledge, &prover->scratch, PURPOSE_PROOF, resources / 4);
    for (const Stage *stage = STAGES; stage < STAGES + COUNT_OF(STAGES) && prover->smt.spent < resources;
         stage++) {
        stopwatch_enter_rung(settings->stopwatch, stage->rung);
        run_stage(prover, stage, resources - prover->smt.spent, resources / LEAST_GOALS_PER_BUDGET);
    }
    return prover->smt.spent < resources && !prover->smt.is_interrupted;
}

// What a call of the library requires is not encoded.
static bool is_encoded(const Program *program, const Settlement *check) {
    const Operation *operation = program->sites[check->site].operation;
    return operation ? operation->kind == OPERATION_CHECK && operation->rule == check->rule
                     : check->rule == RULE_ASSERTION;
}

static Prover *make_prover(Knowledge *knowledge, Settlement *checks, size_t count) {
    Arena *arena = knowledge->arena;
    const Program *program = knowledge->program;
    Prover *prover = ARENA_NEW(arena, Prover, 1);
    prover->knowledge = knowledge;
    prover->is_open = ARENA_NEW(arena, bool, program->site_count);
    prover->met_limit = ARENA_NEW(arena, bool, program->site_count);
    prover->callers = ARENA_NEW(arena, const bool *, program->function_count);
    for (Settlement *check = checks; check < checks + count; check++) {
        if (check->verdict > knowledge->verdicts[check->site])
            knowledge->verdicts[check->site] = check->verdict;
        if (check->verdict <= VERDICT_PROVED || !is_encoded(program, check))
            continue;
        prover->is_open[check->site] = true;
        VECTOR_PUSH(arena, prover->goals, check);
    }
    return prover;
}

static void note_limits(const Prover *prover, bool has_ended_early) {
    for (size_t i = 0; i < prover->goals.count; i++) {
        const Settlement *goal = prover->goals.items[i];
        bool *met_limit = &prover->met_limit[goal->site];
        *met_limit = is_open(prover, goal) && (*met_limit || has_ended_early);
    }
}

const bool *solver_settle(Knowledge *knowledge, const AnalysisSettings *settings, Settlement *checks,
                          size_t count) {
    Prover *prover = make_prover(knowledge, checks, count);
    jmp_buf failure, *outer = knowledge->arena->out_of_memory;
    knowledge->arena->out_of_memory = prover->smt.failure = &failure;
    prover->formulas.out_of_memory = prover->scratch.out_of_memory = prover->frames.out_of_memory = &failure;
    prover->smt.arena = &prover->formulas;
    prover->replay_steps = REPLAY_STEPS / 100 * settings->budget;
    if (setjmp(failure) == 0)
        note_limits(prover, prover->goals.count && !run_stages(prover, settings));
    else
        note_limits(prover, true);
    watchdog_stop(&prover->watchdog);
    knowledge->arena->out_of_memory = outer;
    smt_close(&prover->smt);
    arena_destroy(&prover->formulas);
    arena_destroy(&prover->scratch);
    arena_destroy(&prover->frames);
    return prover->met_limit;
}
