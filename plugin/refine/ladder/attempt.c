#include "plugin/refine/ladder/attempt.h"

static void mark_targets(ContextGraph *graph, GoalList targets, bool is_target) {
    for (size_t i = 0; i < targets.count; i++)
        graph->is_target[targets.items[i]->site] = is_target;
}

Attempt attempt_prepare(ContextGraph *graph, const ContextNode *node, GoalList targets) {
    const Program *program = graph->analyzer->program;
    const Function *function = node->context->function;
    Attempt attempt = {.node = node, .targets = targets};
    for (size_t i = 0; i < targets.count; i++)
        attempt.covers_callees |=
            &program->functions[program->sites[targets.items[i]->site].function] != function;
    mark_targets(graph, targets, true);
    attempt.slice =
        slice_function(graph->analyzer->frames, function, graph->is_target, attempt.covers_callees);
    mark_targets(graph, targets, false);
    return attempt;
}

static bool invariant_covers(Analyzer *analyzer, const Entry *publication) {
    State state = state_empty(&analyzer->world);
    ArenaMark mark = arena_mark(state_arena(&state));
    bool covers = block_includes(&state, global_invariant(&state, publication->subject), publication->data);
    arena_release(state_arena(&state), mark);
    return covers;
}

// The globals' invariants and the callbacks are those of the first run. A context may rely on them only if it
// adds nothing to them.
static bool stays_within_invariants(Analyzer *analyzer, const Context *context) {
    if (context->node)
        return true;
    if (context->status != CONTEXT_DONE || (context->effects & ~analyzer->fixpoint.effects_anywhere))
        return false;
    for (const Entry *entry = context->entries; entry < context->entries + context->entry_count; entry++)
        if (entry->kind == ENTRY_PUBLICATION && !invariant_covers(analyzer, entry))
            return false;
    return true;
}

static void note_verdict(const ContextGraph *graph, const Entry *entry) {
    for (Goal *goal = graph->goals[entry->subject]; goal; goal = goal->next)
        if (goal->rule == entry->rule && entry->verdict > goal->verdict)
            goal->verdict = entry->verdict;
}

static bool read_verdicts(ContextGraph *graph, const Attempt *attempt, Context *again) {
    Analyzer *analyzer = graph->analyzer;
    ContextList reached = {0};
    uint32_t walk = ++analyzer->fixpoint.context_walk;
    VECTOR_PUSH(analyzer->frames, reached, again);
    for (size_t i = 0; i < reached.count; i++) {
        const Context *context = reached.items[i];
        if (!stays_within_invariants(analyzer, context))
            return false;
        for (const Entry *entry = context->entries; entry < context->entries + context->entry_count;
             entry++) {
            Context *callee = entry->kind == ENTRY_CALL ? (Context *)entry->data : NULL;
            if (entry->kind == ENTRY_CHECK && (context == again || attempt->covers_callees))
                note_verdict(graph, entry);
            if (callee && callee->walk != walk) {
                callee->walk = walk;
                VECTOR_PUSH(analyzer->frames, reached, callee);
            }
        }
    }
    return true;
}

bool attempt_run(ContextGraph *graph, const Attempt *attempt, uint64_t work) {
    Analyzer *analyzer = graph->analyzer;
    Context again = *attempt->node->context;
    again.node = NULL;
    analyzer->retry.slice = &attempt->slice;
    analyzer->retry.give_up_at = analyzer_work(analyzer) + work;
    context_run(analyzer, &again);
    analyzer->retry.slice = NULL;
    analyzer->retry.give_up_at = UINT64_MAX;
    for (size_t i = 0; i < attempt->targets.count; i++)
        attempt->targets.items[i]->verdict = VERDICT_UNREACHABLE;
    return analyzer->world.exposed_functions == graph->exposed_functions &&
           read_verdicts(graph, attempt, &again);
}
