#include "plugin/analysis/ladder/ladder.h"

#include "plugin/analysis/backward/backward.h"
#include "plugin/analysis/ladder/attempt.h"

typedef struct {
    const char *domain;
    uint32_t work_factor;      // how much dearer than the first run it may be
    uint32_t inlined_size;     // of the callees that are analysed in their caller, whatever their loops
    uint32_t unrolling_factor; // how much longer a loop with a decided test is followed
    uint32_t peeled_iterations;
} Means;

static const Means MEANS[RUNG_COUNT] = {
    [RUNG_POLYHEDRA] = {"polyhedra+congruence", 8, 0, 1, 0},
    [RUNG_BACKWARD] = {"octagon", 1, 0, 0, 0},
    [RUNG_UNROLLING] = {"octagon+congruence", 8, 400, 16, 16},
    [RUNG_DECISION_TREES] = {"tree:polyhedra+congruence", 16, 400, 1, 1},
};

typedef struct {
    Graph graph;
    const Domain *domains[RUNG_COUNT];
    Budget first;     // of the first run
    uint64_t end;     // the work at which the ladder stops
    Interval *values; // that the variables of the node being climbed at take, or NULL
} Ladder;

// An attempt ends when its work is spent, so nothing inside it needs to turn coarse.
static Budget budget_of(const Means *means, Budget budget) {
    budget.context_work = budget.function_work = budget.inline_work = budget.total_work = UINT64_MAX / 4;
    if (means->inlined_size)
        budget.small_function = budget.small_looping_function = means->inlined_size;
    budget.unrolled_iterations *= means->unrolling_factor;
    budget.unrolled_work *= means->unrolling_factor;
    budget.peeled_iterations = means->peeled_iterations;
    return budget;
}

static uint64_t allowance(const Ladder *ladder, const Node *node, Rung rung) {
    return ladder->first.attempt_work + MEANS[rung].work_factor * node->work;
}

// Takes the goals that now have a proof off the node's list.
static void settle_goals(Graph *graph, Node *node, Rung rung, bool covers_callees) {
    size_t open = 0;
    for (size_t i = 0; i < node->open.count; i++) {
        Goal *goal = node->open.items[i];
        if (goal->verdict > VERDICT_PROVED)
            node->open.items[open++] = goal;
        else
            graph_add_proof(graph, node, (Proof){goal, goal->verdict, rung}, covers_callees);
    }
    node->open.count = open;
}

static void run_forward(Ladder *ladder, Node *node, Rung rung) {
    Analyzer *analyzer = ladder->graph.analyzer;
    if (rung == RUNG_POLYHEDRA)
        ladder->values = analyzer->observed =
            ARENA_NEW(analyzer->frames, Interval, node->context->function->variable_count);
    Attempt attempt = attempt_prepare(&ladder->graph, node, node->open);
    analyzer->domain = ladder->domains[rung];
    analyzer->budget = budget_of(&MEANS[rung], ladder->first);
    if (attempt_run(&ladder->graph, &attempt, allowance(ladder, node, rung)))
        settle_goals(&ladder->graph, node, rung, attempt.covers_callees);
    else
        ladder->values = NULL;
    analyzer->observed = NULL;
}

static void run_backward(Ladder *ladder, Node *node) {
    Analyzer *analyzer = ladder->graph.analyzer;
    const Program *program = analyzer->program;
    Workspace *space = &analyzer->world.symbols.space;
    uint64_t end = space->work + allowance(ladder, node, RUNG_BACKWARD);
    for (size_t i = 0; i < node->open.count; i++) {
        Goal *goal = node->open.items[i];
        goal->verdict = VERDICT_UNPROVED;
        if (space->work >= end ||
            &program->functions[program->sites[goal->site].function] != node->context->function)
            continue;
        BackwardQuery query = {program, ladder->domains[RUNG_BACKWARD], analyzer->frames, ladder->values,
                               end - space->work};
        Failure failure = backward_analyse(&query, goal->site, goal->rule);
        space->work += failure.work;
        goal->verdict = failure.is_refuted ? VERDICT_PROVED : VERDICT_UNPROVED;
    }
    settle_goals(&ladder->graph, node, RUNG_BACKWARD, false);
}

static void climb_at(Ladder *ladder, Node *node) {
    Analyzer *analyzer = ladder->graph.analyzer;
    ArenaMark mark = arena_mark(analyzer->frames);
    graph_gather_open(&ladder->graph, node);
    for (Rung rung = RUNG_BASE + 1;
         rung < RUNG_COUNT && node->open.count && analyzer_work(analyzer) < ladder->end; rung++) {
        if (rung == RUNG_BACKWARD)
            run_backward(ladder, node);
        else
            run_forward(ladder, node, rung);
    }
    arena_release(analyzer->frames, mark);
    // Another context may still show that a warning is no more than unproved.
    for (size_t i = 0; node->context->is_root && i < node->open.count; i++)
        node->open.items[i]->is_lost |= !node->open.items[i]->is_shown;
}

void ladder_climb(Analyzer *analyzer, ContextList contexts) {
    if (analyzer->budget.ladder_work == 0)
        return;
    Ladder ladder = {.graph = graph_build(analyzer, contexts),
                     .first = analyzer->budget,
                     .end = analyzer_work(analyzer) + analyzer->budget.ladder_work};
    for (Rung rung = RUNG_BASE + 1; rung < RUNG_COUNT; rung++)
        ladder.domains[rung] = domain_parse(analyzer->world.arena, MEANS[rung].domain);
    // Values and invariants are reported as the first run found them.
    const Domain *domain = analyzer->domain;
    struct Invariants *invariants = analyzer->invariants;
    analyzer->invariants = NULL;
    analyzer->observes_operands = false;
    for (size_t i = 0; i < ladder.graph.nodes.count; i++)
        if (ladder.graph.nodes.items[i]->work <= ladder.first.retried_work)
            climb_at(&ladder, ladder.graph.nodes.items[i]);
    graph_apply_proofs(&ladder.graph);
    analyzer->domain = domain;
    analyzer->invariants = invariants;
    analyzer->budget = ladder.first;
}
