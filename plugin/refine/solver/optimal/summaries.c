#include "plugin/refine/solver/optimal/least.h"

enum { MOST_PARAMETERS = 3, MOST_STEPS = 300, MOST_CUTS = 4 };

Summaries *summaries_create(Smt *smt, const Knowledge *knowledge, Arena *scratch, Purpose purpose,
                            uint64_t allowance) {
    Arena *arena = knowledge->arena;
    uint32_t count = knowledge->program->function_count;
    Summaries summaries = {smt,
                           knowledge,
                           scratch,
                           purpose,
                           ARENA_NEW(arena, const Summary *, count),
                           ARENA_NEW(arena, bool, count),
                           allowance};
    return arena_copy(arena, &summaries, sizeof summaries);
}

bool summaries_suit(const Knowledge *knowledge, const Function *function) {
    const FunctionKnowledge *known = knowledge_of(knowledge, function);
    bool suits = known->is_pure && known->is_regular && function->parameter_count <= MOST_PARAMETERS &&
                 type_is_number(function->result_type);
    for (uint32_t i = 0; i < function->parameter_count; i++)
        suits &= type_is_number(function->variables[i + 1].type);
    return suits;
}

static const Summary *compute(Summaries *summaries, const Function *function) {
    Smt *smt = summaries->smt;
    EncodingRequest request = {function,
                               summaries->purpose,
                               &linear_theory,
                               .steps = MOST_STEPS,
                               .cuts_recursion = true,
                               .find_summary = summaries_find,
                               .context = summaries};
    const Encoding *encoding = encode(smt, summaries->knowledge, summaries->scratch, &request);
    if (encoding->steps > MOST_STEPS || encoding->cuts.count > MOST_CUTS ||
        (summaries->purpose == PURPOSE_SUMMARY &&
         (encoding->gap || encoding->inputs.count > function->parameter_count)))
        return NULL;
    ArenaMark mark = arena_mark(smt->arena);
    ConstraintSystem system = system_create(smt, encoding, encoding->cuts, &(Template){.has_pairs = true});
    Summary summary = {encoding->cuts.items[0]->variables,
                       system_solve(&system) ? rows_hold(smt, system.rows[0]) : NULL};
    arena_release(smt->arena, mark);
    return summary.relation ? arena_copy(summaries->knowledge->arena, &summary, sizeof summary) : NULL;
}

static const Summary *compute_within_allowance(Summaries *summaries, const Function *function) {
    Smt *smt = summaries->smt;
    uint64_t start = smt->spent, limit = smt->limit, share = summaries->allowance / 2;
    summaries->allowance -= share;
    smt->limit += share;
    const Summary *summary = compute(summaries, function);
    uint64_t used = (uint64_t)integer_min(smt->spent - start, share);
    summaries->allowance += share - used;
    smt->limit = limit + used;
    return summary;
}

const Summary *summaries_find(void *context, const Function *function) {
    Summaries *summaries = context;
    size_t id = (size_t)(function - summaries->knowledge->program->functions);
    if (!summaries->is_tried[id] && !smt_is_spent(summaries->smt)) {
        summaries->is_tried[id] = true;
        bool is_worth = summaries->knowledge->functions[id].is_recursive ||
                        (summaries->purpose == PURPOSE_PROOF && function_has_loops(function));
        if (is_worth && summaries_suit(summaries->knowledge, function))
            summaries->by_function[id] = compute_within_allowance(summaries, function);
    }
    return summaries->by_function[id];
}
