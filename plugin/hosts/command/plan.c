#include "plugin/hosts/command/plan.h"

#include "plugin/hosts/command/words.h"

#include <stdlib.h>
#include <string.h>

// Clang frees nothing between the files of one process.
enum { MOST_FILES_IN_BATCH = 16 };

static int compare_commands(const Unit *a, const Unit *b) {
    int order = a->directory ? strcmp(a->directory, b->directory) : 0;
    return order ? order : compare_words(a->flags, b->flags);
}

static int compare_pending(const void *a, const void *b) {
    const Unit *x = *(Unit *const *)a, *y = *(Unit *const *)b;
    int order = compare_commands(x, y);
    return order ? order : (x > y) - (x < y);
}

// Analyses differ much in length, so they come in smaller batches, which spread better over the threads.
static size_t batch_size(size_t count, size_t jobs, bool is_one_program) {
    size_t batches = is_one_program || jobs == 1 ? jobs : 4 * jobs;
    size_t size = (count + batches - 1) / batches;
    return size < MOST_FILES_IN_BATCH ? size : MOST_FILES_IN_BATCH;
}

static bool can_join(const Unit *first, const Unit *unit) {
    return can_share_process(first->file) && can_share_process(unit->file) &&
           first->is_context == unit->is_context &&
           first->options.analysis.rules == unit->options.analysis.rules &&
           compare_commands(first, unit) == 0;
}

Batches plan_batches(Arena *arena, Units units, size_t jobs, bool is_one_program) {
    VECTOR(Unit *) pending = {0};
    for (size_t i = 0; i < units.count; i++)
        if (!units.items[i].is_cached && !units.items[i].problem)
            VECTOR_PUSH(arena, pending, &units.items[i]);
    if (pending.count)
        qsort((void *)pending.items, pending.count, sizeof *pending.items, compare_pending);
    size_t size = batch_size(pending.count, jobs, is_one_program);
    Batches batches = {0};
    for (size_t i = 0; i < pending.count; i++) {
        Batch *last = i ? &batches.items[batches.count - 1] : NULL;
        if (last && last->count < size && can_join(last->units[0], pending.items[i]))
            last->count++;
        else
            VECTOR_PUSH(arena, batches, (Batch){.units = pending.items + i, .count = 1});
    }
    return batches;
}
