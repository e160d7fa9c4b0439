// Choosing how to analyse a callee that has a body.
#include "plugin/engine/calls/calls.h"
#include "plugin/engine/calls/context.h"
#include "plugin/engine/calls/footprint.h"
#include "plugin/engine/core/effects.h"
#include "plugin/engine/flow/frame.h"
#include "plugin/engine/flow/function.h"
#include "plugin/state/memory/extent.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/remembered.h"

enum { MOST_COMPARED_ARGUMENTS = 8 };

static const Stored *stored_argument(State *state, const Value *argument, ContextKind kind) {
    const Stored *stored = stored_from_value(state, argument);
    stored = stored_intern(state, kind == CONTEXT_OPEN ? stored_for_any_call(state, stored) : stored);
    return stored_is_informative(state, stored) ? stored : NULL;
}

static const Stored **stored_arguments(Analyzer *analyzer, State *state, const Function *callee,
                                       const Value *arguments, ContextKind kind) {
    const Stored **stored = ARENA_NEW(analyzer->frames, const Stored *, callee->parameter_count);
    for (uint32_t i = 0; i < callee->parameter_count; i++)
        stored[i] = stored_argument(state, &arguments[i], kind);
    return stored;
}

static bool is_out_of_budget(const Analyzer *analyzer) {
    return analyzer_work(analyzer) > analyzer->budget.total_work ||
           analyzer->world.arena->size > analyzer->budget.bytes;
}

// Such a function would run out of contexts anyway, and its generic context would then decide its checks.
static bool is_costly_and_popular(const Analyzer *analyzer, const FunctionInfo *info) {
    return info->survey.call_paths > analyzer->budget.function_contexts &&
           info->work_in_contexts > analyzer->budget.popular_function_work;
}

static bool may_have_another_context(const Analyzer *analyzer, const FunctionInfo *info) {
    return !is_out_of_budget(analyzer) && !is_costly_and_popular(analyzer, info) &&
           (info->context_count < analyzer->budget.function_contexts ||
            info->work_in_contexts < analyzer->budget.function_work);
}

static bool may_go_deeper(const Analyzer *analyzer) {
    return analyzer->depth < analyzer->budget.call_depth &&
           analyzer->world.symbols.space.arena->size < analyzer->budget.bytes;
}

static Value use_open_context(Analyzer *analyzer, State *state, Context *context, const Value *arguments) {
    const Function *callee = context->function;
    FunctionInfo *info = function_info(analyzer, callee);
    if (context->status != CONTEXT_RUNNING && !context_is_current(analyzer, context) &&
        may_go_deeper(analyzer)) {
        Context *outer = info->recursive;
        info->recursive = context;
        context_run(analyzer, context);
        info->recursive = outer;
    }
    context_use(analyzer, context);
    bool is_known = context_is_current(analyzer, context);
    unsigned effects = is_known ? context->effects
                                : analyzer->fixpoint.effects_anywhere | EFFECT_WRITES | EFFECT_WRITES_EXPOSED;
    if (!is_known)
        state->world->trace->invariants_read |= UINT64_C(1) << CLASS_OF_EFFECTS;
    for (uint32_t i = 0; i < callee->parameter_count; i++)
        memory_expose(state, &arguments[i]);
    // The callee knows an exposed global by name too, and may write it without an unknown pointer.
    effects |= effects & EFFECT_WRITES ? EFFECT_WRITES_EXPOSED : 0;
    effects_publish(analyzer, state, analyzer->mentions.of_object[callee->object], effects & EFFECT_WRITES);
    effects_apply(analyzer, state, effects);
    state->numbers.is_reachable = !is_known || context->returns;
    return stored_to_value(state, is_known ? context->result : NULL, callee->result_type);
}

// Makes the arguments cover those of the enclosing recursive call, so that the chain of contexts ends.
static void widen_arguments(State *state, const Context *enclosing, const Stored **arguments) {
    Thresholds none = {0};
    Merge merge = merge_begin(&state->numbers, &state->numbers);
    merge.loop = &none;
    merge.widens = true;
    Sides sides = {{state, state}, &merge, true};
    for (uint32_t i = 0; i < enclosing->function->parameter_count; i++) {
        arguments[i] =
            stored_intern(state, stored_merge(&sides, enclosing->arguments[i], arguments[i], false));
        arguments[i] = stored_is_informative(state, arguments[i]) ? arguments[i] : NULL;
    }
}

static Value call_recursive(Analyzer *analyzer, State *state, const Function *callee,
                            const Value *arguments) {
    FunctionInfo *info = function_info(analyzer, callee);
    const Stored **stored = stored_arguments(analyzer, state, callee, arguments, CONTEXT_OPEN);
    if (info->recursive)
        widen_arguments(state, info->recursive, stored);
    // A function that the callee is handed runs on globals that the callee's own invariant says nothing of.
    for (uint32_t i = 0; i < callee->parameter_count; i++)
        for (uint32_t j = 0; stored[i] && stored[i]->value.targets && j < stored[i]->value.targets->count;
             j++)
            if (object_at(state->world, stored[i]->value.targets->items[j])->declared &&
                analyzer->mentions.of_object[stored[i]->value.targets->items[j]])
                stored[i] = NULL;
    Context key = {.function = callee, .kind = CONTEXT_OPEN, .arguments = stored};
    Context *context = context_find(analyzer, &key);
    if (!context)
        context = may_have_another_context(analyzer, info) && !info->generic
                      ? context_obtain(analyzer, &key)
                      : context_generic(analyzer, callee);
    return use_open_context(analyzer, state, context, arguments);
}

static Value call_inline(Analyzer *analyzer, State *state, const Function *callee, const Value *arguments) {
    const CallChain *chain = analyzer->run->log.chain;
    uint64_t work = analyzer_work(analyzer), deadline = analyzer->run->deadline;
    analyzer->run->log.chain = log_extend_chain(&analyzer->log, state->world->symbols.site);
    Value result = function_run(analyzer, callee, state, arguments);
    analyzer->run->log.chain = chain;
    function_info(analyzer, callee)->work_inline +=
        analyzer_work(analyzer) - work - (analyzer->run->deadline - deadline);
    return result;
}

static bool are_related(const State *state, const Value *a, const Value *b) {
    if (a->type.kind == TYPE_POINTER && b->type.kind == TYPE_POINTER && a->base && a->base == b->base)
        return true;
    if (a->type.kind == TYPE_FLOAT || b->type.kind == TYPE_FLOAT || term_is_constant(a->term) ||
        term_is_constant(b->term))
        return false;
    Range apart = range_add(term_bounds(&state->numbers, a->term).range,
                            range_negate(term_bounds(&state->numbers, b->term).range));
    if (!range_equal(apart, difference_bounds(&state->numbers, a->term, b->term).range))
        return true;
    // A slice's offset and its length are related by their sum.
    Range total =
        range_add(term_bounds(&state->numbers, a->term).range, term_bounds(&state->numbers, b->term).range);
    return a->type.kind != b->type.kind &&
           sum_bounds(&state->numbers, (Term[]){a->term, b->term}, 2).range.high < total.high;
}

static bool passes_relations(State *state, const Function *callee, const Value *arguments) {
    for (uint32_t i = 0; i < callee->parameter_count && i < MOST_COMPARED_ARGUMENTS; i++) {
        if (arguments[i].type.kind == TYPE_POINTER &&
            (extent_declared(state, &arguments[i]) ||
             remembered_find(state, PLACE_STRING_LENGTH, &arguments[i], 1)))
            return true;
        for (uint32_t j = 0; j < i; j++)
            if (are_related(state, &arguments[i], &arguments[j]))
                return true;
    }
    return false;
}

static bool is_output(const State *state, const Value *argument) {
    if (argument->type.kind != TYPE_POINTER || argument->targets->count != 1)
        return false;
    const Object *object = object_at(state->world, argument->targets->items[0])->declared;
    return object && object->kind == OBJECT_LOCAL && !object->element_size &&
           object->size == object->scalar_size;
}

// Several results, such as the start and the length of a slice, tend to be related to each other.
static bool returns_relations(const State *state, const Function *callee, const Value *arguments) {
    uint32_t outputs = 0;
    bool has_unknown_number = false;
    for (uint32_t i = 0; i < callee->parameter_count; i++) {
        outputs += is_output(state, &arguments[i]);
        has_unknown_number |= arguments[i].type.kind == TYPE_INTEGER && !term_is_constant(arguments[i].term);
    }
    return outputs > 1 && has_unknown_number;
}

static bool may_inline(const Analyzer *analyzer) {
    uint32_t depth = 0;
    for (const CallChain *chain = analyzer->run->log.chain; chain; chain = chain->caller)
        depth++;
    return depth < analyzer->budget.inline_depth && !analyzer_is_exhausted(analyzer) &&
           !is_out_of_budget(analyzer) && !analyzer->run->ceiling.is_lifted;
}

static Value call_past_budget(Analyzer *analyzer, State *state, const Function *callee,
                              const Value *arguments) {
    // A function that anyone may call is analysed for any arguments anyway.
    if (analyzer_has_entry(analyzer) || !analyzer->program->objects[callee->object].is_visible)
        analyzer_note_coarse(analyzer, callee);
    return use_open_context(analyzer, state, context_generic(analyzer, callee), arguments);
}

Value call_defined(Analyzer *analyzer, State *state, const Function *callee, const Value *arguments) {
    FunctionInfo *info = function_info(analyzer, callee);
    if (info->activations)
        return call_recursive(analyzer, state, callee, arguments);
    // A flat function reads nothing of its arguments, so one context serves all calls.
    if (!may_go_deeper(analyzer) || info->is_flat)
        return call_past_budget(analyzer, state, callee, arguments);
    bool can_inline = may_inline(analyzer);
    uint32_t small =
        info->survey.has_loops ? analyzer->budget.small_looping_function : analyzer->budget.small_function;
    if (can_inline && callee->operation_count <= small)
        return call_inline(analyzer, state, callee, arguments);
    Footprint footprint = footprint_of_call(analyzer, state, callee, arguments);
    if (can_inline && info->work_inline < analyzer->budget.inline_work &&
        (footprint.has_symbolic_size || passes_relations(state, callee, arguments) ||
         returns_relations(state, callee, arguments)))
        return call_inline(analyzer, state, callee, arguments);

    Context key = {.function = callee,
                   .kind = CONTEXT_CLOSED,
                   .arguments = stored_arguments(analyzer, state, callee, arguments, CONTEXT_CLOSED),
                   .inputs = footprint.inputs};
    Context *context = context_find(analyzer, &key);
    if (!context && !may_have_another_context(analyzer, info))
        return call_past_budget(analyzer, state, callee, arguments);
    context = context ? context : context_obtain(analyzer, &key);
    if (!context_is_current(analyzer, context))
        context_run(analyzer, context);
    context_use(analyzer, context);
    footprint_apply(analyzer, state, context);
    return stored_to_value(state, context->result, callee->result_type);
}
