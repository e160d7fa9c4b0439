#include "plugin/analysis/deep.h"

#include "plugin/analysis/checks/invariants.h"
#include "plugin/analysis/stopwatch.h"

static void learn_from_part(Knowledge *knowledge, const Part *part) {
    for (FunctionId id = 0; id < knowledge->program->function_count; id++)
        if (part->analyzer->functions[id].values)
            knowledge->functions[id].values = part->analyzer->functions[id].values;
    for (size_t i = 0; i < part->contexts.count; i++)
        knowledge_of(knowledge, part->contexts.items[i]->function)->is_open |=
            part->contexts.items[i]->is_root;
    Claims claims = {0};
    invariants_claim(knowledge->arena, part->analyzer, part->contexts, &claims);
    for (size_t i = 0; i < claims.loops.count; i++)
        if (claims.loops.items[i].is_reachable)
            VECTOR_PUSH(knowledge->arena, knowledge->functions[claims.loops.items[i].function].loops,
                        &claims.loops.items[i]);
}

void deep_settle(const Part *parts, size_t part_count, Settlement *checks, size_t count) {
    const Analyzer *first = parts->analyzer;
    Knowledge knowledge = knowledge_survey(first->world.arena, first->program, first->settings);
    for (size_t i = 0; i < part_count; i++)
        learn_from_part(&knowledge, &parts[i]);
    const bool *met_limit = solver_settle(&knowledge, first->settings, checks, count);
    for (size_t i = 0; i < count; i++)
        if (met_limit[checks[i].site])
            first->functions[first->program->sites[checks[i].site].function].is_coarse = true;
    stopwatch_enter(first->settings->stopwatch, PHASE_REPORTING);
}
