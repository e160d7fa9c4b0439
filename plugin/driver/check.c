#include "plugin/driver/check.h"

#include "plugin/config/config.h"
#include "plugin/driver/batch.h"
#include "plugin/driver/merge.h"
#include "plugin/driver/parallel.h"
#include "plugin/support/path.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

// Clang frees nothing between the files of one process.
enum { MOST_FILES_IN_BATCH = 16 };

typedef struct {
    const CommandLine *line;
    Units units;
    VECTOR(Batch) batches;
} Run;

static const char *find_unreadable(Arena *arena, const Strings *files) {
    for (size_t i = 0; i < files->count; i++) {
        const char *file = files->items[i];
        int error = access(file, R_OK) != 0 ? errno : is_directory(file) ? EISDIR : 0;
        if (error)
            return arena_format(arena, "cannot read '%s': %s", file, strerror(error));
    }
    return NULL;
}

// A file that is analysed by itself follows its own configuration file. Adds its rules to the run's.
static const char *configure_alone(Arena *arena, Run *run, size_t unit, Options *shared) {
    const Strings *settings = &run->line->settings;
    Config config = load_config(arena, run->units.files[unit], settings->items, settings->count);
    if (config.problems.count)
        return config.problems.items[0];
    config.options.analysis.entry_count = 0;
    config.options.analysis.describes_checks = shared->analysis.describes_checks;
    config.options.dumps = shared->dumps;
    shared->analysis.rules |= config.options.analysis.rules;
    run->units.options[unit] = config.options;
    return NULL;
}

// The session has read the options of the first file, which also say what is done with the results.
static const char *prepare_units(Arena *arena, Run *run, Options *shared) {
    const Strings *files = &run->line->files;
    Units *units = &run->units;
    *units = (Units){.files = files->items,
                     .count = files->count,
                     .is_one_program = shared->analysis.entry_count > 0,
                     .options = ARENA_NEW(arena, Options, files->count),
                     .bitcodes = ARENA_NEW(arena, Text, files->count),
                     .results = ARENA_NEW(arena, Results, files->count)};
    const char *problem = find_unreadable(arena, files);
    for (size_t unit = 0; !problem && unit < units->count; unit++) {
        if (units->is_one_program)
            units->options[unit] = *shared;
        else
            problem = configure_alone(arena, run, unit, shared);
    }
    return problem ? problem : set_up_compiler(arena, &units->compiler, run->line, units->is_one_program);
}

// Analyses differ much in length, so they come in smaller batches, which spread better over the threads.
static size_t batch_size(const Units *units, size_t jobs) {
    size_t batches = units->is_one_program || jobs == 1 ? jobs : 4 * jobs;
    size_t size = (units->count + batches - 1) / batches;
    return size < MOST_FILES_IN_BATCH ? size : MOST_FILES_IN_BATCH;
}

static bool can_join(const Units *units, const Batch *batch, size_t unit) {
    return can_share_process(units->files[batch->first]) && can_share_process(units->files[unit]) &&
           units->options[batch->first].analysis.rules == units->options[unit].analysis.rules;
}

static void plan_batches(Arena *arena, Run *run, size_t size) {
    for (size_t unit = 0; unit < run->units.count; unit++) {
        Batch *last = unit ? &run->batches.items[run->batches.count - 1] : NULL;
        if (last && last->count < size && can_join(&run->units, last, unit))
            last->count++;
        else
            VECTOR_PUSH(arena, run->batches, (Batch){.first = unit, .count = 1});
    }
}

static void run_batch_at(void *context, size_t index) {
    Run *run = context;
    run_batch(&run->units, &run->batches.items[index]);
}

// Prints the compiler's messages in the order of the files, and returns the first problem.
static const char *run_batches(Arena *arena, Run *run, const Options *options) {
    // Dumps would mingle.
    size_t jobs = options->dumps ? 1 : options->jobs ? options->jobs : count_processors();
    plan_batches(arena, run, batch_size(&run->units, jobs));
    run_in_parallel(arena, run->batches.count, jobs, run_batch_at, run);
    const char *problem = NULL;
    for (size_t i = 0; i < run->batches.count; i++) {
        const Batch *batch = &run->batches.items[i];
        if (batch->messages.size)
            (void)fwrite(batch->messages.bytes, 1, batch->messages.size, stderr);
        problem = problem ? problem : batch->problem;
    }
    return problem;
}

static Results with_units(Arena *arena, Results results, const Units *units) {
    SourceFile *files = ARENA_NEW(arena, SourceFile, units->count);
    for (size_t i = 0; i < units->count; i++)
        files[i] = (SourceFile){units->files[i], ""};
    results.units = files;
    results.unit_count = units->count;
    return results;
}

static Results analyse_files(void *context, Arena *arena, Options *options, Verdict least_listed) {
    Run *run = context;
    const Units *units = &run->units;
    if (run->line->command == COMMAND_AUDIT && !options->analysis.entry_count) {
        static const char *const MAIN[] = {"main"};
        options->analysis.entries = MAIN;
        options->analysis.entry_count = COUNT_OF(MAIN);
    }
    const char *problem = prepare_units(arena, run, options);
    if (!problem)
        problem = run_batches(arena, run, options);
    if (problem)
        return (Results){.failure = arena_format(arena, "%s", problem)};
    if (!units->is_one_program)
        return with_units(arena, merge_results(arena, units->results, units->count, least_listed), units);
    Results results = analyse_units(arena, units, 0, units->count, units->bitcodes);
    return results.failure ? results
                           : with_units(arena, merge_results(arena, &results, 1, least_listed), units);
}

static void free_batches(void *context) {
    Run *run = context;
    for (size_t i = 0; i < run->batches.count; i++)
        arena_destroy(&run->batches.items[i].arena);
}

SessionOutcome check_files(const CommandLine *line) {
    Run run = {.line = line};
    return run_session(&(Host){.source = line->files.items[0],
                               .output = "",
                               .arguments = line->settings.items,
                               .argument_count = line->settings.count,
                               .is_strict = true,
                               .question = line->question,
                               .context = &run,
                               .analyse = analyse_files,
                               .release = free_batches});
}
