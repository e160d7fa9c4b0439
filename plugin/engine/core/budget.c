#include "plugin/engine/core/budget.h"

enum { LEAST_BYTES_OF_A_PART = 48 << 20 };

// A file by itself is analysed in every build, and most of its values are unknown anyway.
static const Budget FOR_A_FILE = {
    .context_work = 400000,
    .context_work_per_operation = 100,
    .function_work = 20000,
    .function_contexts = 4,
    .popular_function_work = 100000,
    .inline_work = 20000,
    .total_work = 40000000,
    .bytes = (size_t)512 << 20,
    .ceiling_visits = 50000000,
    .ceiling_visits_per_operation = 500,
    .ceiling_bytes = 192 << 20,
    .ceiling_bytes_per_operation = 2000,
    .greatest_ceiling_bytes = 640 << 20,
    .free_rounds = 24,
    .small_function = 48,
    .inline_depth = 6,
    .call_depth = 48,
    .loop_height = 5,
    .loop_rounds = 24,
    .unrolled_iterations = 130,
    .unrolled_work = 2000,
    .retried_work = 10000,
    .attempt_work = 10000,
    .rung_work = 60000,
    .ladder_work = 4000000,
};

static const Budget FOR_A_PROGRAM = {
    .context_work = 4000000,
    .context_work_per_operation = 100,
    .function_work = 20000000,
    .function_contexts = 64,
    .popular_function_work = 20000000,
    .inline_work = 2000000,
    .total_work = 200000000,
    .bytes = (size_t)512 << 20,
    .ceiling_visits = 1000000000,
    .ceiling_visits_per_operation = 500,
    .ceiling_bytes = 640 << 20,
    .ceiling_bytes_per_operation = 2000,
    .greatest_ceiling_bytes = 640 << 20,
    .free_rounds = 48,
    .small_function = 48,
    .inline_depth = 8,
    .call_depth = 48,
    .loop_height = 6,
    .loop_rounds = 40,
    .unrolled_iterations = 260,
    .unrolled_work = 60000,
    .retried_work = 300000,
    .attempt_work = 300000,
    .rung_work = 600000,
    .ladder_work = 4000000,
};

Budget budget_for(const AnalysisSettings *settings, uint64_t size, uint64_t total_size) {
    Budget budget = settings->entry_count ? FOR_A_PROGRAM : FOR_A_FILE;
    uint64_t *scaled[] = {&budget.context_work,   &budget.context_work_per_operation,
                          &budget.function_work,  &budget.function_contexts,
                          &budget.inline_work,    &budget.total_work,
                          &budget.unrolled_work,  &budget.retried_work,
                          &budget.attempt_work,   &budget.ladder_work,
                          &budget.rung_work,      &budget.popular_function_work,
                          &budget.ceiling_visits, &budget.ceiling_visits_per_operation,
                          &budget.ceiling_bytes,  &budget.ceiling_bytes_per_operation};
    for (size_t i = 0; i < COUNT_OF(scaled); i++)
        *scaled[i] = *scaled[i] * settings->budget / 100;
    uint64_t *shared[] = {&budget.total_work, &budget.ladder_work, &budget.rung_work};
    for (size_t i = 0; size < total_size && i < COUNT_OF(shared); i++)
        *shared[i] = *shared[i] * (1 + (size * 255 / total_size)) / 256;
    // Parts may run side by side. Each has a least amount of memory, and a share of the rest.
    uint64_t *divided[] = {&budget.ceiling_bytes, &budget.greatest_ceiling_bytes};
    for (size_t i = 0; size < total_size && i < COUNT_OF(divided); i++)
        if (*divided[i] > LEAST_BYTES_OF_A_PART)
            *divided[i] = LEAST_BYTES_OF_A_PART + ((*divided[i] - LEAST_BYTES_OF_A_PART) / total_size * size);
    // With a pinned domain nothing else may prove a check, so that results show that domain alone.
    if (settings->domain || settings->effort == EFFORT_FAST)
        budget.unrolled_iterations = budget.ladder_work = 0;
    return budget;
}
