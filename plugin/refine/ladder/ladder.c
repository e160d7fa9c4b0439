#include "plugin/refine/ladder/ladder.h"

#include "plugin/program/stopwatch.h"
#include "plugin/refine/backward/backward.h"
#include "plugin/refine/ladder/attempt.h"
#include "plugin/refine/ladder/means.h"

typedef struct {
    ContextGraph graph;
    const Domain *domains[RUNG_COUNT];
    uint64_t reaches[RUNG_COUNT];
    uint64_t greatest_reach;
    Budget first;     // of the first run
    uint64_t end;     // the work at which the ladder stops
    Interval *values; // that the variables of the node being climbed at take, or NULL
} Ladder;

// Takes the goals that now have a proof off the node's list.
static void settle_goals(ContextGraph *graph, ContextNode *node, Rung rung, bool covers_callees) {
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

static void run_forward(Ladder *ladder, ContextNode *node, Rung rung) {
    Analyzer *analyzer = ladder->graph.analyzer;
    if (rung == RUNG_POLYHEDRA)
        ladder->values = analyzer->retry.observed =
            ARENA_NEW(analyzer->frames, Interval, node->context->function->variable_count);
    Attempt attempt = attempt_prepare(&ladder->graph, node, node->open);
    analyzer->domain = ladder->domains[rung];
    analyzer->budget = means_budget(rung, ladder->first);
    if (attempt_run(&ladder->graph, &attempt, means_allowance(rung, &ladder->first, node)))
        settle_goals(&ladder->graph, node, rung, attempt.covers_callees);
    else
        ladder->values = NULL;
    analyzer->retry.observed = NULL;
}

static void run_backward(Ladder *ladder, ContextNode *node) {
    Analyzer *analyzer = ladder->graph.analyzer;
    const Program *program = analyzer->program;
    Workspace *space = &analyzer->world.symbols.space;
    uint64_t end = space->work + means_allowance(RUNG_BACKWARD, &ladder->first, node);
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

static bool is_worth_trying(const Ladder *ladder, const ContextNode *node, Rung rung) {
    bool is_worth = node->open.count && node->work <= ladder->reaches[rung];
    for (size_t i = 0; i < node->open.count; i++)
        is_worth |= node->open.items[i]->is_shown && means_suit_shown(rung, &ladder->first, node);
    return is_worth && analyzer_work(ladder->graph.analyzer) < ladder->end;
}

static void climb_at(Ladder *ladder, ContextNode *node) {
    Analyzer *analyzer = ladder->graph.analyzer;
    ArenaMark mark = arena_mark(analyzer->frames);
    graph_gather_open(&ladder->graph, node);
    ladder->values = NULL;
    for (Rung rung = RUNG_BASE + 1; rung < RUNG_SYMBOLIC; rung++) {
        if (!is_worth_trying(ladder, node, rung))
            continue;
        stopwatch_enter_rung(analyzer->settings->stopwatch, rung);
        if (rung == RUNG_BACKWARD)
            run_backward(ladder, node);
        else
            run_forward(ladder, node, rung);
    }
    arena_release(analyzer->frames, mark);
    graph_give_up_above(node, ladder->greatest_reach);
}

static Ladder set_up(Analyzer *analyzer, ContextList contexts) {
    Ladder ladder = {.graph = graph_build(analyzer, contexts),
                     .first = analyzer->budget,
                     .end = analyzer_work(analyzer) + analyzer->budget.ladder_work};
    for (Rung rung = RUNG_BASE + 1; rung < RUNG_SYMBOLIC; rung++) {
        ladder.domains[rung] = domain_parse(analyzer->world.arena, means_domain(rung));
        ladder.reaches[rung] = means_reach(rung, &ladder.first, &ladder.graph);
        if (ladder.reaches[rung] > ladder.greatest_reach)
            ladder.greatest_reach = ladder.reaches[rung];
    }
    graph_give_up_beyond(&ladder.graph, ladder.greatest_reach);
    return ladder;
}

void ladder_climb(Analyzer *analyzer, ContextList contexts) {
    if (analyzer->budget.ladder_work == 0)
        return;
    Ladder ladder = set_up(analyzer, contexts);
    // Values and invariants are reported as the first run found them.
    const Domain *domain = analyzer->domain;
    struct Invariants *invariants = analyzer->recording.invariants;
    analyzer->recording.invariants = NULL;
    analyzer->recording.observes_operands = false;
    for (size_t i = 0; i < ladder.graph.nodes.count; i++)
        if (ladder.graph.nodes.items[i]->work <= ladder.first.retried_work)
            climb_at(&ladder, ladder.graph.nodes.items[i]);
    graph_apply_proofs(&ladder.graph);
    analyzer->domain = domain;
    analyzer->recording.invariants = invariants;
    analyzer->budget = ladder.first;
}
