#include "plugin/refine/deep.h"

#include "plugin/engine/flow/invariants.h"
#include "plugin/program/stopwatch.h"

enum { MOST_ENCODED_OPERATIONS = 100000 };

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

// Only unrolling and inlining stop when an encoding has had its steps, so its root must not be too large.
static void leave_out_large_functions(Knowledge *knowledge, const Part *part) {
    for (FunctionId id = 0; id < knowledge->program->function_count; id++) {
        FunctionInfo *info = &part->analyzer->functions[id];
        if (info->is_flat || knowledge->program->functions[id].operation_count > MOST_ENCODED_OPERATIONS) {
            knowledge->functions[id].is_regular = false;
            info->is_coarse = true;
        }
    }
}

void deep_settle(const Part *parts, size_t part_count, Settlement *checks, size_t count) {
    const Analyzer *first = parts->analyzer;
    Knowledge knowledge = knowledge_survey(first->world.arena, first->program, first->settings);
    for (size_t i = 0; i < part_count; i++) {
        learn_from_part(&knowledge, &parts[i]);
        leave_out_large_functions(&knowledge, &parts[i]);
    }
    const bool *met_limit = solver_settle(&knowledge, first->settings, checks, count);
    for (size_t i = 0; i < count; i++)
        if (met_limit[checks[i].site])
            first->functions[first->program->sites[checks[i].site].function].is_coarse = true;
    stopwatch_enter(first->settings->stopwatch, PHASE_REPORTING);
}
