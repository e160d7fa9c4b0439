#include "plugin/engine/calls/context.h"

#include "domains/box.h"
#include "domains/support/hash.h"
#include "plugin/engine/calls/footprint.h"
#include "plugin/engine/calls/parameters.h"
#include "plugin/engine/calls/rounds.h"
#include "plugin/engine/checks/abandoned.h"
#include "plugin/engine/core/ceiling.h"
#include "plugin/engine/core/effects.h"
#include "plugin/engine/core/recovery.h"
#include "plugin/engine/core/run.h"
#include "plugin/engine/flow/frame.h"
#include "plugin/engine/flow/function.h"
#include "plugin/engine/flow/invariants.h"
#include "plugin/program/cfa/shape.h"
#include "plugin/state/memory/memory.h"

static uint64_t hash_context(const Context *context) {
    uint64_t hash = hash_mix(context->function->object, context->kind);
    for (uint32_t i = 0; i < context->function->parameter_count; i++)
        hash = hash_mix(hash, (uintptr_t)context->arguments[i]);
    for (size_t i = 0; i < context->inputs.count; i++)
        hash = hash_mix(hash + context->inputs.items[i].object, (uintptr_t)context->inputs.items[i].block);
    return hash;
}

static bool has_same_key(const void *item, const void *key) {
    const Context *a = item, *b = key;
    bool is_same = a->function == b->function && a->kind == b->kind && a->inputs.count == b->inputs.count;
    for (uint32_t i = 0; is_same && i < a->function->parameter_count; i++)
        is_same = a->arguments[i] == b->arguments[i];
    for (size_t i = 0; is_same && i < a->inputs.count; i++)
        is_same = a->inputs.items[i].object == b->inputs.items[i].object &&
                  a->inputs.items[i].block == b->inputs.items[i].block;
    return is_same;
}

Context *context_find(const Analyzer *analyzer, const Context *key) {
    return table_find(&analyzer->fixpoint.contexts, hash_context(key), has_same_key, key);
}

static Bindings keep_bindings(Arena *arena, Bindings bindings) {
    return (Bindings){arena_copy(arena, bindings.items, bindings.count * sizeof(Binding)), bindings.count,
                      bindings.count};
}

Context *context_obtain(Analyzer *analyzer, const Context *key) {
    Context *context = context_find(analyzer, key);
    if (context)
        return context;
    for (size_t i = 1; i < key->inputs.count; i++)
        ASSERT(&analyzer->world.symbols.assertions,
               key->inputs.items[i - 1].object < key->inputs.items[i].object);
    Arena *arena = analyzer->world.arena;
    context = arena_copy(arena, key, sizeof *key);
    context->arguments = (const Stored *const *)arena_copy(arena, (const void *)key->arguments,
                                                           key->function->parameter_count * sizeof(Stored *));
    context->inputs = keep_bindings(arena, key->inputs);
    context->first_call = analyzer->world.symbols.site;
    table_insert(arena, &analyzer->fixpoint.contexts, hash_context(context), context);
    VECTOR_PUSH(arena, analyzer->fixpoint.all_contexts, context);
    function_info(analyzer, key->function)->context_count++;
    return context;
}

Context *context_generic(Analyzer *analyzer, const Function *function) {
    FunctionInfo *info = function_info(analyzer, function);
    if (!info->generic) {
        Context key = {.function = function,
                       .kind = CONTEXT_OPEN,
                       .arguments =
                           ARENA_NEW(analyzer->world.arena, const Stored *, function->parameter_count)};
        info->generic = context_obtain(analyzer, &key);
    }
    return info->generic;
}

bool context_is_current(const Analyzer *analyzer, const Context *context) {
    if (context->status != CONTEXT_DONE)
        return false;
    for (uint64_t rest = context->invariants_read; rest; rest &= rest - 1)
        if (analyzer->fixpoint.changed_at[__builtin_ctzll(rest)] > context->computed_at)
            return false;
    return true;
}

void context_use(Analyzer *analyzer, const Context *context) {
    log_add(&analyzer->log,
            (Entry){.data = context, .subject = analyzer->world.symbols.site, .kind = ENTRY_CALL});
    if (context_is_current(analyzer, context))
        analyzer->world.trace->invariants_read |= context->invariants_read;
}

static void keep_entries(Analyzer *analyzer, Context *context) {
    Log *log = &analyzer->log;
    Arena *arena = analyzer->world.arena;
    ASSERT(&analyzer->world.symbols.assertions,
           !log->scope->chain && log->scope->first_entry <= log->entries.count);
    context->entry_count = log->entries.count - log->scope->first_entry;
    Entry *entries = ARENA_NEW(arena, Entry, context->entry_count);
    for (size_t i = 0; i < context->entry_count; i++) {
        Entry *entry = &entries[i];
        *entry = log->entries.items[log->scope->first_entry + i];
        if (entry->kind == ENTRY_CHECK && entry->data)
            entry->data = arena_copy(arena, entry->data, sizeof(Alarm));
        else if (entry->kind == ENTRY_INVARIANT)
            entry->data = invariants_keep(arena, entry->data);
    }
    context->entries = entries;
    log->entries.count = log->scope->first_entry;
}

static void keep_outcome(Analyzer *analyzer, Context *context, State *state, const Value *result) {
    context->returns = state_is_reachable(state);
    context->result = NULL;
    context->outputs = (Bindings){0};
    if (!context->returns)
        return;
    const Stored *stored = stored_from_value(state, result);
    if (context->kind == CONTEXT_CLOSED) {
        context->outputs = keep_bindings(analyzer->world.arena, footprint_outputs(state, context, result));
    } else {
        memory_expose(state, result);
        stored = stored_for_any_call(state, stored);
        effects_publish(
            analyzer, state,
            context->kind == CONTEXT_START ? analyzer->mentions.of_callbacks : analyzer->mentions.all, false);
    }
    context->result = stored_intern(state, stored);
}

static void use_generic_callees(Analyzer *analyzer, const Function *function) {
    for (const Edge *edge = function->edges; edge < function->edges + function->edge_count; edge++) {
        for (uint32_t i = 0; i < edge->operation_count; i++) {
            const Operation *call = &edge->operations[i];
            const Function *callee = call->kind == OPERATION_CALL
                                         ? function_named_by(analyzer->program, &function->variables[call->a])
                                         : NULL;
            if (!callee || !callee->is_defined)
                continue;
            analyzer->world.symbols.site = call->site;
            context_use(analyzer, context_generic(analyzer, callee));
        }
    }
}

// Evaluates none of its operations. It may write all that it can reach, and pass anything to its callees.
static Value run_abandoned(Analyzer *analyzer, const Function *function, State *state) {
    checks_report_abandoned(analyzer, function);
    use_generic_callees(analyzer, function);
    effects_forget_everything(analyzer, state);
    effects_apply(analyzer, state, EFFECT_ALL);
    return value_arbitrary(state, function->result_type, NO_ORIGIN);
}

static void analyse(Analyzer *analyzer, Context *context) {
    State state = state_empty(&analyzer->world);
    state.is_certain = context->kind != CONTEXT_CLOSED && analyzer->depth == 0;
    for (size_t i = 0; i < context->inputs.count; i++)
        state.blocks = map_set(state_arena(&state), state.blocks, context->inputs.items[i].object,
                               context->inputs.items[i].block);
    analyzer->world.symbols.site = context->function->site;
    Value result =
        function_info(analyzer, context->function)->is_abandoned
            ? run_abandoned(analyzer, context->function, &state)
            : function_run(analyzer, context->function, &state, parameters_of_context(&state, context));
    if (analyzer->run->ceiling.passed_in) {
        state.numbers.is_reachable = false;
        analyzer->log.entries.count = analyzer->run->log.first_entry;
    }
    keep_outcome(analyzer, context, &state, &result);
    keep_entries(analyzer, context);
}

// Returns the function in which the run passed its ceiling, or NULL.
static const Function *run_once(Analyzer *analyzer, Context *context) {
    uint64_t allowed = analyzer->budget.context_work +
                       analyzer->budget.context_work_per_operation * context->function->operation_count;
    ContextRun run = {.deadline = analyzer_work(analyzer) + allowed,
                      .reserve = allowed / 2,
                      .ceiling = ceiling_for(analyzer, context->function, allowed),
                      .label = context->first_call};
    run.domain = run.ceiling.is_lifted ? &interval_domain : analyzer->domain;
    run_enter(analyzer, &run);
    context->status = CONTEXT_RUNNING;

    recovery_run(analyzer, context, analyse);

    context->status = analyzer_has_given_up(analyzer) ? CONTEXT_PENDING : CONTEXT_DONE;
    context->effects = run.trace.effects;
    context->invariants_read = run.trace.invariants_read;
    context->computed_at = analyzer->fixpoint.clock;
    // The deadline has moved by the work of the contexts inside this one.
    context->work = analyzer_work(analyzer) + allowed - run.deadline;
    function_info(analyzer, context->function)->work_in_contexts += context->work;
    run_leave(analyzer);
    return run.ceiling.passed_in;
}

static const Function *run_with_flat(Analyzer *analyzer, Context *context, const Function *flat) {
    function_info(analyzer, flat)->is_flat = true;
    analyzer_note_coarse(analyzer, flat);
    analyzer->retry.give_up_at = UINT64_MAX;
    return run_once(analyzer, context);
}

void context_run(Analyzer *analyzer, Context *context) {
    if (analyzer->depth == 0 && !analyzer->retry.slice)
        rounds_enforce_limit(analyzer);
    const Function *passed_in = run_once(analyzer, context);
    // An attempt of the ladder that passes its ceiling fails, and is not run flat.
    if (analyzer->retry.slice)
        return;
    // A larger callee that ran inside the context is the likelier cause.
    if (passed_in && passed_in->operation_count > context->function->operation_count)
        passed_in = run_with_flat(analyzer, context, passed_in);
    if (passed_in)
        run_with_flat(analyzer, context, context->function);
}
