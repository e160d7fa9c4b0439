#include "plugin/engine/core/recovery.h"

// Undoes what the jump kept the activations from undoing. Returns the innermost one's function, or NULL.
static const Function *unwind_activations(Analyzer *analyzer) {
    ContextRun *run = analyzer->run;
    const Function *innermost = run->active ? run->active->function : NULL;
    for (; run->active; run->active = run->active->caller) {
        function_info(analyzer, run->active->function)->activations--;
        analyzer->depth--;
    }
    analyzer->log.entries.count = run->log.first_entry;
    run->log.chain = NULL;
    run->loop_test = run->outer->loop_test;
    analyzer->world.symbols.recovered_count = 0;
    return innermost;
}

// Returns NULL, or the function in which an assertion failed.
static const Function *try_once(Analyzer *analyzer, Context *context, ContextAnalysis *analyse) {
    Symbols *symbols = &analyzer->world.symbols;
    ArenaMark frames = arena_mark(analyzer->frames), scratch = arena_mark(symbols->space.scratch);
    jmp_buf recovery, *outer = symbols->assertions.recovery;
    symbols->assertions.recovery =
        function_info(analyzer, context->function)->is_abandoned ? NULL : &recovery;
    if (setjmp(recovery)) {
        symbols->assertions.recovery = outer;
        const Function *innermost = unwind_activations(analyzer);
        arena_release(analyzer->frames, frames);
        arena_release(symbols->space.scratch, scratch);
        return innermost ? innermost : context->function;
    }
    analyse(analyzer, context);
    symbols->assertions.recovery = outer;
    return NULL;
}

static void abandon(Analyzer *analyzer, const Function *function) {
    FunctionInfo *info = function_info(analyzer, function);
    info->is_abandoned = info->is_flat = true;
    // The hulls cover only the paths that were run; empty ones say nothing.
    if (settings_use_solver(analyzer->settings))
        info->values = ARENA_NEW(analyzer->world.arena, Interval, function->variable_count + 1);
}

static void give_up_attempt(Analyzer *analyzer, Context *context) {
    analyzer->retry.give_up_at = 0;
    analyzer->world.symbols.space.work++;
    context->returns = false;
    context->result = NULL;
    context->outputs = (Bindings){0};
    context->entry_count = 0;
}

void recovery_run(Analyzer *analyzer, Context *context, ContextAnalysis *analyse) {
    Assertions *assertions = &analyzer->world.symbols.assertions;
    for (const Function *failed; (failed = try_once(analyzer, context, analyse));) {
        function_info(analyzer, failed)->failure = assertions->failure;
        assertions->failure = (FailedAssertion){0};
        if (analyzer->retry.slice) {
            give_up_attempt(analyzer, context);
            return;
        }
        abandon(analyzer, failed);
    }
}
