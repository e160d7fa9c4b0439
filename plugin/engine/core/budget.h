// The limits on effort. They count work, never time, so that results repeat exactly. A unit of work is
// about one operation of an automaton, or one constraint of a domain.
#ifndef AI_PLUGIN_ENGINE_CORE_BUDGET_H
#define AI_PLUGIN_ENGINE_CORE_BUDGET_H

#include "plugin/program/settings.h"

typedef struct {
    // One call of a function, without the calls that have a context of their own, may take a fixed amount
    // and an amount for each operation. Past half of it, there are only intervals; past all of it,
    // loops and calls are treated coarsely.
    uint64_t context_work, context_work_per_operation;
    // Past these, a function gets no more contexts, and is no longer analysed inside its callers.
    uint64_t function_work, function_contexts, inline_work;
    uint64_t
        popular_function_work; // ends them sooner, if more chains of calls lead to it than it has contexts
    uint64_t total_work;       // past it, no function does
    size_t bytes; // of the states of all calls being analysed; also of what is kept of finished ones
    // The ceiling of one call: a fixed amount, and an amount for each operation.
    uint64_t ceiling_visits, ceiling_visits_per_operation;
    uint64_t ceiling_bytes, ceiling_bytes_per_operation, greatest_ceiling_bytes;
    uint32_t free_rounds; // over the globals' invariants; all later ones together may take `context_work`
    // The operations up to which a function is analysed in its caller: without loops, and with.
    uint32_t small_function, small_looping_function;
    uint32_t inline_depth, call_depth;
    uint32_t loop_height;         // loops with more levels inside them are treated coarsely
    uint32_t loop_rounds;         // and so is a loop that is not stable after this many
    uint32_t unrolled_iterations; // of a loop whose test is decided each time
    uint32_t peeled_iterations;   // more of them, in which it is not
    uint64_t unrolled_work;
    // The ladder tries a context again if it took no more than the first, with its callees. An attempt may
    // take the second, and a multiple of what the context took. All attempts together may take the third.
    uint64_t retried_work, attempt_work, ladder_work;
    uint64_t rung_work; // that each rung may expect to spend on checks that are not shown
} Budget;

// For a part of `size` operations, of `total_size` in the file.
Budget budget_for(const AnalysisSettings *settings, uint64_t size, uint64_t total_size);

#endif
