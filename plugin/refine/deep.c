#include "plugin/refine/deep.h"

#include "plugin/engine/flow/invariants.h"
#include "plugin/refine/solver/solver.h"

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

typedef VECTOR(Settlement) Settlements;

static Settlements list_checks(const Tally *tally) {
    Settlements checks = {0};
    for (size_t i = 0; i < tally->outcomes.count; i++) {
        const Outcome *outcome = &tally->outcomes.items[i];
        if (!outcome->is_assumption)
            VECTOR_PUSH(
                tally->arena, checks,
                (Settlement){outcome->site, outcome->rule, outcome_verdict(outcome), outcome->rung, NULL});
    }
    return checks;
}

static void amend(Tally *tally, const Settlement *check) {
    Outcome *outcome = tally_find(tally, check->site, check->rule);
    outcome->witness = check->witness;
    outcome->rung = (uint8_t)check->rung;
    if (check->verdict == VERDICT_PROVED)
        outcome->worst = VERDICT_PROVED;
}

void deep_settle(const Parts *parts, Tally *tally) {
    Knowledge knowledge = knowledge_survey(tally->arena, parts->program, parts->settings);
    for (size_t i = 0; i < parts->count; i++) {
        learn_from_part(&knowledge, &parts->items[i]);
        leave_out_large_functions(&knowledge, &parts->items[i]);
    }
    Settlements checks = list_checks(tally);
    const bool *met_limit = solver_settle(&knowledge, parts->settings, checks.items, checks.count);
    for (size_t i = 0; i < checks.count; i++) {
        SiteId site = checks.items[i].site;
        amend(tally, &checks.items[i]);
        if (met_limit[site])
            parts->items->analyzer->functions[parts->program->sites[site].function].is_coarse = true;
    }
}
