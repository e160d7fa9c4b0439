#include "plugin/engine/core/run.h"

#include "plugin/engine/core/ceiling.h"

static void make_current(Analyzer *analyzer, ContextRun *run) {
    analyzer->run = run;
    analyzer->log.scope = &run->log;
    analyzer->world.trace = &run->trace;
    analyzer->world.symbols.space.domain = run->domain;
}

void run_enter(Analyzer *analyzer, ContextRun *run) {
    const Symbols *symbols = &analyzer->world.symbols;
    run->outer = analyzer->run;
    run->call = symbols->site;
    run->first_state = arena_mark(symbols->space.arena);
    run->outer_symbol_count = symbols->count;
    run->usage_at_start = usage_now(analyzer);
    run->loop_test = run->outer ? run->outer->loop_test : 0;
    run->log.first_entry = analyzer->log.entries.count;
    make_current(analyzer, run);
}

void run_leave(Analyzer *analyzer) {
    const ContextRun *run = analyzer->run;
    Symbols *symbols = &analyzer->world.symbols;
    ASSERT(&symbols->assertions, !run->active && analyzer->log.entries.count == run->log.first_entry);
    ASSERT(&symbols->assertions, symbols->count >= run->outer_symbol_count);
    arena_release(symbols->space.arena, run->first_state);
    symbols->count = run->outer_symbol_count;
    symbols->site = run->call;
    run->outer->deadline += analyzer_work(analyzer) - run->usage_at_start.work;
    ceiling_excuse(&run->outer->ceiling, analyzer, run->usage_at_start);
    make_current(analyzer, run->outer);
}

void run_set_domain(Analyzer *analyzer, const Domain *domain) {
    analyzer->run->domain = analyzer->world.symbols.space.domain = domain;
}
