#include "plugin/refine/ladder/means.h"

// A rung may spend this part of what the first run took, besides the budget's `rung_work`.
enum { SHARE_OF_FIRST_RUN = 48 };
// What an attempt costs however little it does, in units of a first run's work.
enum { ATTEMPT_OVERHEAD = 100 };

typedef struct {
    const char *domain;
    uint32_t usual_cost, greatest_cost; // as multiples of the first run's
    uint32_t inlined_size;     // of the callees that are analysed in their caller, whatever their loops
    uint32_t unrolling_factor; // how much longer a loop with a decided test is followed
    uint32_t peeled_iterations;
} Means;

static const Means MEANS[RUNG_COUNT] = {
    [RUNG_POLYHEDRA] = {"polyhedra+congruence", 2, 8, 0, 1, 0},
    [RUNG_BACKWARD] = {"octagon", 1, 1, 0, 0, 0},
    [RUNG_UNROLLING] = {"octagon+congruence", 4, 8, 400, 16, 16},
    [RUNG_DECISION_TREES] = {"tree:polyhedra+congruence", 16, 16, 400, 1, 1},
};

const char *means_domain(Rung rung) {
    return MEANS[rung].domain;
}

// An attempt ends when its work is spent, so nothing inside it needs to turn coarse.
Budget means_budget(Rung rung, Budget first) {
    const Means *means = &MEANS[rung];
    Budget budget = first;
    budget.popular_function_work = budget.context_work = budget.function_work = budget.inline_work =
        budget.total_work = UINT64_MAX / 4;
    if (means->inlined_size)
        budget.small_function = budget.small_looping_function = means->inlined_size;
    budget.unrolled_iterations *= means->unrolling_factor;
    budget.unrolled_work *= means->unrolling_factor;
    budget.peeled_iterations = means->peeled_iterations;
    return budget;
}

uint64_t means_allowance(Rung rung, const Budget *first, const ContextNode *node) {
    return first->attempt_work + MEANS[rung].greatest_cost * node->work;
}

bool means_suit_shown(Rung rung, const Budget *first, const ContextNode *node) {
    return MEANS[rung].usual_cost * node->work <= MEANS[RUNG_UNROLLING].usual_cost * first->retried_work;
}

static uint64_t work_up_to(const ContextGraph *graph, uint64_t reach) {
    uint64_t work = 0;
    for (size_t i = 0; i < graph->nodes.count; i++) {
        const ContextNode *node = graph->nodes.items[i];
        if (node->has_goals && node->work <= reach)
            work += node->work + ATTEMPT_OVERHEAD;
    }
    return work;
}

uint64_t means_reach(Rung rung, const Budget *first, const ContextGraph *graph) {
    uint64_t share = first->rung_work + graph->first_work / SHARE_OF_FIRST_RUN, reach = first->retried_work;
    while (reach && MEANS[rung].usual_cost * work_up_to(graph, reach) > share)
        reach = reach * 3 / 4;
    return reach;
}
