#include "plugin/engine/calls/rounds.h"

static bool forget_invariant(Analyzer *analyzer, ObjectId global) {
    State state = state_empty(&analyzer->world);
    const Block *invariant = global_invariant(&state, global);
    if (!invariant->contents && !invariant->terminator.offset && !invariant->ends_in_zero)
        return false;
    Block forgotten = block_forgotten(invariant);
    global_set_invariant(&state, global, &forgotten);
    analyzer->fixpoint.changed_at[invariant_class(global)] = ++analyzer->fixpoint.clock;
    return true;
}

static void forget_published(Analyzer *analyzer, const Context *context) {
    for (size_t i = 0; i < context->entry_count; i++)
        if (context->entries[i].kind == ENTRY_PUBLICATION &&
            forget_invariant(analyzer, context->entries[i].subject))
            analyzer_note_coarse(analyzer, context->function);
}

void rounds_enforce_limit(Analyzer *analyzer) {
    Rounds *rounds = &analyzer->fixpoint.rounds;
    if (rounds->last == analyzer->fixpoint.context_walk)
        return;
    rounds->last = analyzer->fixpoint.context_walk;
    // Each round also looks at every context, whether or not it runs it.
    rounds->contexts_seen += analyzer->fixpoint.all_contexts.count;
    uint64_t work = analyzer_work(analyzer) + rounds->contexts_seen;
    if (rounds->last <= analyzer->budget.free_rounds)
        rounds->free_work = work;
    if (work - rounds->free_work <= analyzer->budget.context_work)
        return;
    for (size_t i = 0; i < analyzer->fixpoint.all_contexts.count; i++)
        forget_published(analyzer, analyzer->fixpoint.all_contexts.items[i]);
}
