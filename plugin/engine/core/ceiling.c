#include "plugin/engine/core/ceiling.h"

// A run that has turned coarse may take this many times as much again.
enum { COARSE_WORK_FACTOR = 2 };

Usage usage_now(const Analyzer *analyzer) {
    const World *world = &analyzer->world;
    return (Usage){analyzer_work(analyzer), world->visits,
                   world->symbols.space.arena->size + world->arena->size};
}

// The callers' states count against the limit, but a callee always gets a quarter of it.
static uint64_t bytes_for(const Analyzer *analyzer, const Function *function) {
    const Budget *budget = &analyzer->budget;
    Integer wanted =
        budget->ceiling_bytes + (budget->ceiling_bytes_per_operation * function->operation_count);
    Integer left = (Integer)budget->greatest_ceiling_bytes - analyzer->world.symbols.space.arena->size;
    return (uint64_t)integer_min(wanted, integer_max(left, budget->greatest_ceiling_bytes / 4));
}

Ceiling ceiling_for(const Analyzer *analyzer, const Function *function, uint64_t allowed_work) {
    const Budget *budget = &analyzer->budget;
    Usage most = usage_now(analyzer);
    most.work += (1 + COARSE_WORK_FACTOR) * allowed_work;
    most.visits +=
        budget->ceiling_visits + (budget->ceiling_visits_per_operation * function->operation_count);
    most.bytes += bytes_for(analyzer, function);
    return (Ceiling){most, function_info(analyzer, function)->is_flat, NULL};
}

void ceiling_excuse(Ceiling *ceiling, const Analyzer *analyzer, Usage before) {
    Usage now = usage_now(analyzer);
    ceiling->most.work += now.work - before.work;
    ceiling->most.visits += now.visits - before.visits;
    ceiling->most.bytes += now.bytes - before.bytes;
}

bool ceiling_ends_run(Analyzer *analyzer, const Function *running) {
    if (analyzer_has_given_up(analyzer))
        return true;
    Ceiling *ceiling = &analyzer->run->ceiling;
    Usage now = usage_now(analyzer);
    if (ceiling->is_lifted || (now.work <= ceiling->most.work && now.visits <= ceiling->most.visits &&
                               now.bytes <= ceiling->most.bytes))
        return false;
    ceiling->passed_in = running;
    analyzer->retry.give_up_at = 0;
    analyzer->world.symbols.space.work++;
    return true;
}
