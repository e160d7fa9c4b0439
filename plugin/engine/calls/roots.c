#include "plugin/engine/calls/roots.h"

#include "plugin/engine/core/effects.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Analyzer *analyzer;
    ContextList roots, reached;
    bool *is_root; // by function
} Roots;

const Function *roots_find_entry(const Program *program, const char *name) {
    for (FunctionId id = 0; id < program->function_count; id++)
        if (program->functions[id].is_defined && strcmp(program->functions[id].name, name) == 0)
            return &program->functions[id];
    return NULL;
}

static void add_root(Roots *roots, const Function *function) {
    Analyzer *analyzer = roots->analyzer;
    bool *is_root = &roots->is_root[function - analyzer->program->functions];
    if (!*is_root && !function_info(analyzer, function)->is_foreign)
        VECTOR_PUSH(analyzer->world.arena, roots->roots, context_generic(analyzer, function));
    *is_root = true;
}

// Linking may append to the name.
static bool function_may_run_first(const Function *function) {
    return function->is_started_by_runtime &&
           strncmp(function->name, STATIC_INITIALISERS, strlen(STATIC_INITIALISERS)) != 0;
}

static Context *context_of_start(Analyzer *analyzer, const Function *entry) {
    Arena *arena = analyzer->world.arena;
    State state = state_empty(&analyzer->world);
    Context key = {.function = entry,
                   .kind = CONTEXT_START,
                   .arguments = ARENA_NEW(arena, const Stored *, entry->parameter_count)};
    bool has_constructor = false;
    for (FunctionId id = 0; id < analyzer->program->function_count; id++)
        has_constructor |= function_may_run_first(&analyzer->program->functions[id]);
    for (ObjectId object = 1; object < analyzer->program->object_count; object++) {
        // Where a constructor may have run, the invariant says what the global holds.
        if (object_at(&analyzer->world, object)->region == REGION_GLOBAL && !has_constructor)
            VECTOR_PUSH(arena, key.inputs, (Binding){object, false, block_initial(&state, object)});
    }
    return context_obtain(analyzer, &key);
}

// Small functions go first: they are often setters, and the sooner a global's invariant is final, the less is
// analysed again.
static int compare_sizes(const void *a, const void *b) {
    const Function *x = (*(Context *const *)a)->function, *y = (*(Context *const *)b)->function;
    if (x->operation_count != y->operation_count)
        return x->operation_count < y->operation_count ? -1 : 1;
    return (x > y) - (x < y);
}

static void add_first_roots(Roots *roots) {
    Analyzer *analyzer = roots->analyzer;
    const Program *program = analyzer->program;
    const AnalysisSettings *settings = analyzer->settings;
    for (const Function *function = program->functions;
         function < program->functions + program->function_count; function++) {
        bool is_visible = program->objects[function->object].is_visible && !function->is_inline_copy;
        if (function->is_defined &&
            (function->is_started_by_runtime || (is_visible && !settings->entry_count)))
            add_root(roots, function);
        else if (function->is_started_by_runtime)
            note_effects_anywhere(analyzer, EFFECT_ALL);
    }
    if (roots->roots.count)
        qsort((void *)roots->roots.items, roots->roots.count, sizeof(Context *), compare_sizes);
    // Several entries may run in any order, any number of times.
    for (size_t i = 0; i < settings->entry_count; i++) {
        const Function *entry = roots_find_entry(program, settings->entries[i]);
        if (settings->entry_count == 1)
            VECTOR_PUSH(analyzer->world.arena, roots->roots, context_of_start(analyzer, entry));
        else
            add_root(roots, entry);
    }
}

static void add_callbacks(Roots *roots) {
    Analyzer *analyzer = roots->analyzer;
    if (!(analyzer->fixpoint.effects_anywhere & (EFFECT_CALLS_BACK | EFFECT_RUNS_UNKNOWN)))
        return;
    for (FunctionId id = 0; id < analyzer->program->function_count; id++) {
        const Function *function = &analyzer->program->functions[id];
        if (function->is_defined && object_at(&analyzer->world, function->object)->is_exposed)
            add_root(roots, function);
    }
}

static void reach(Roots *roots, Context *context, const Context *caller, const Entry *call) {
    if (context->walk == roots->analyzer->fixpoint.context_walk)
        return;
    context->walk = roots->analyzer->fixpoint.context_walk;
    context->caller = caller;
    context->call = call;
    VECTOR_PUSH(roots->analyzer->world.arena, roots->reached, context);
}

// A closed context that is stale is left to its caller, which is stale too.
static void visit(Roots *roots, Context *context) {
    Analyzer *analyzer = roots->analyzer;
    if (context->kind != CONTEXT_CLOSED && !context_is_current(analyzer, context)) {
        FunctionInfo *info = function_info(analyzer, context->function);
        info->recursive = context->kind == CONTEXT_OPEN ? context : NULL;
        context_run(analyzer, context);
        info->recursive = NULL;
    }
    note_effects_anywhere(analyzer, context->effects);
    for (const Entry *entry = context->entries; entry < context->entries + context->entry_count; entry++) {
        if (entry->kind == ENTRY_PUBLICATION)
            global_invariant_cover(analyzer, entry->subject, entry->data);
        else if (entry->kind == ENTRY_CALL)
            reach(roots, (Context *)entry->data, context, entry);
    }
}

static void walk(Roots *roots) {
    roots->analyzer->fixpoint.context_walk++;
    roots->reached.count = 0;
    size_t visited = 0;
    for (size_t i = 0; i < roots->roots.count; i++) {
        roots->roots.items[i]->is_root = true;
        reach(roots, roots->roots.items[i], NULL, NULL);
        while (visited < roots->reached.count)
            visit(roots, roots->reached.items[visited++]);
        if (i + 1 == roots->roots.count)
            add_callbacks(roots);
    }
}

ContextList roots_analyse(Analyzer *analyzer) {
    Roots roots = {.analyzer = analyzer,
                   .is_root = ARENA_NEW(analyzer->world.arena, bool, analyzer->program->function_count)};
    if (!analyzer_has_entry(analyzer))
        note_effects_anywhere(analyzer, EFFECT_ALL);
    add_first_roots(&roots);
    add_callbacks(&roots);
    uint64_t clock;
    do {
        clock = analyzer->fixpoint.clock;
        walk(&roots);
    } while (clock != analyzer->fixpoint.clock);
    return roots.reached;
}
