#include "plugin/hosts/command/check.h"

#include "plugin/hosts/command/database.h"
#include "plugin/hosts/command/infer.h"
#include "plugin/hosts/command/joint.h"
#include "plugin/hosts/command/ledger.h"
#include "plugin/hosts/command/library_audit.h"
#include "plugin/hosts/command/macros.h"
#include "plugin/hosts/command/plan.h"
#include "plugin/hosts/command/selection.h"
#include "plugin/hosts/command/totals.h"
#include "plugin/hosts/command/words.h"
#include "plugin/output/sarif/evidence.h"
#include "plugin/output/sarif/sarif_file.h"
#include "plugin/program/options/config.h"
#include "plugin/support/parallel.h"
#include "plugin/support/path.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const CommandLine *line;
    const char *anchor; // the file whose options say what is done with the results
    const char *build;  // the folder of the compilation database; or NULL
    const char *root;
    InferenceRounds *rounds;
    Arena *lasting;      // outlives the session
    bool may_be_library; // an audit has other files, which may have `main`
    Units units;
    BatchSetup setup;
    Batches batches;
    JointRun joint;
    Arena lookups;      // what reading the cache needs
    json_t *ledger;     // or NULL
    const char *totals; // or NULL
} CheckRun;

static void warn(Arena *arena, const char *message) {
    (void)fprintf(stderr, "warning: ai-check: %s\n", printable(arena, text_of(message)));
}

static const char *find_unreadable(Arena *arena, const char *file) {
    int error = access(file, R_OK) != 0 ? errno : is_directory(file) ? EISDIR : 0;
    return error ? arena_format(arena, "cannot read '%s': %s", file, strerror(error)) : NULL;
}

static bool are_neighbours(const char *a, const char *b) {
    size_t length = (size_t)(path_base_name(a) - a);
    return length == (size_t)(path_base_name(b) - b) && strncmp(a, b, length) == 0;
}

// A file that is analysed by itself follows its own configuration file.
static const char *configure_alone(Arena *arena, const CheckRun *run, Unit *unit, const Options *shared) {
    const Strings *settings = &run->line->settings;
    Config config = load_config(arena, unit->file, settings->items, settings->count);
    if (config.problems.count)
        return config.problems.items[0];
    if (run->line->command == COMMAND_INFER)
        adapt_to_inference(&config.options);
    config.options.analysis.entry_count = 0;
    config.options.analysis.describes_checks = shared->analysis.describes_checks;
    config.options.dumps = shared->dumps;
    unit->options = config.options;
    return NULL;
}

// Adds the rules of the files that are reported to the run's.
static const char *configure_units(Arena *arena, CheckRun *run, Options *shared) {
    const char *problem = NULL;
    for (size_t i = 0; i < run->units.count; i++) {
        Unit *unit = &run->units.items[i];
        if (!unit->problem)
            unit->problem = find_unreadable(arena, unit->file);
        if (run->setup.is_one_program)
            unit->options = *shared;
        else if (i && !problem && are_neighbours(unit[-1].file, unit->file))
            unit->options = unit[-1].options;
        else
            problem = configure_alone(arena, run, unit, shared);
        if (problem && !unit->is_context)
            return problem;
        if (problem)
            unit->problem = problem;
        if (!unit->is_context)
            shared->analysis.rules |= unit->options.analysis.rules;
    }
    return NULL;
}

static void prepare_joint_run(Arena *arena, CheckRun *run, const Options *shared) {
    run->joint = (JointRun){
        .setup = &run->setup, .jobs = count_jobs(shared), .keeps_interfaces = shared->keeps_interfaces};
    if (!run->setup.is_one_program)
        choose_joint_units(arena, run->units);
    drop_idle_context(&run->units);
}

// Dumps and audits need the analysis itself, and not just its results.
static void set_up_cache(Arena *arena, CheckRun *run, const Options *options) {
    const char *directory =
        options->cache || !run->build ? options->cache : path_join(arena, run->build, "ai-check-cache");
    if (!directory || options->is_cache_off || options->dumps || run->line->program)
        return;
    BatchSetup *setup = &run->setup;
    int error =
        open_cache(arena, &setup->cache, directory, run->root, &setup->compiler, setup->least_described);
    if (error)
        warn(arena, arena_format(arena, "cannot make the cache '%s': %s", directory, strerror(error)));
}

static Verdict least_reported(const Options *options) {
    return options->least_reported < options->least_failing ? options->least_reported
                                                            : options->least_failing;
}

static const char *prepare(Arena *arena, CheckRun *run, Options *shared) {
    BatchSetup *setup = &run->setup;
    setup->is_one_program = shared->analysis.entry_count > 0;
    setup->least_described = shared->analysis.describes_checks || least_reported(shared) < VERDICT_UNPROVED
                                 ? VERDICT_UNREACHABLE
                                 : VERDICT_UNPROVED;
    run->root = find_root(arena, shared->root, run->anchor);
    if (run->build && run->line->question.path && !setup->is_one_program)
        prefer_file(arena, &run->units, run->line->question.path);
    const char *problem = select_units(arena, &run->units, shared, run->root);
    if (!problem)
        problem = configure_units(arena, run, shared);
    if (!problem)
        problem = set_up_compiler(arena, &setup->compiler, run->line, setup->is_one_program);
    if (problem)
        return problem;
    set_up_cache(arena, run, shared);
    prepare_joint_run(arena, run, shared);
    return NULL;
}

static const char *first_problem(Units units) {
    for (size_t i = 0; i < units.count; i++)
        if (units.items[i].problem && !units.items[i].is_context)
            return units.items[i].problem;
    return NULL;
}

// Returns how many units it found.
static size_t read_cache(Arena *arena, CheckRun *run) {
    run->lookups.out_of_memory = arena->out_of_memory;
    DiskView view = {.arena = &run->lookups};
    size_t found = 0, together = run->setup.is_one_program ? run->units.count : 1;
    for (size_t first = 0; first < run->units.count; first += together) {
        Unit *units = run->units.items + first;
        if (units->problem || !load_cached(arena, &run->setup.cache, &view, units, together))
            continue;
        for (size_t i = 0; i < together; i++)
            units[i].is_cached = true;
        found += together;
    }
    return found;
}

static void run_batch_at(void *context, size_t index) {
    CheckRun *run = context;
    run_batch(&run->setup, &run->batches.items[index]);
}

// NULL if the file was read with GCC's version macros, or never had them.
static const char *lost_gcc_version(const Unit *unit) {
    const char *version = gcc_version_flag(unit->flags);
    return version && has_word(unit->dropped, version) ? version : NULL;
}

// In the order of the files, whatever the order of the work was.
static void show_messages(Arena *arena, Units units) {
    Strings dropped = {0};
    for (size_t i = 0; i < units.count; i++) {
        const Unit *unit = &units.items[i];
        if (unit->is_context)
            continue;
        if (unit->messages.size)
            (void)fwrite(unit->messages.bytes, 1, unit->messages.size, stderr);
        const char *version = lost_gcc_version(unit);
        if (version)
            warn(arena,
                 arena_format(arena, "Clang cannot read '%s' with GCC's version macros, so it has Clang's",
                              unit->file));
        for (size_t j = 0; j < unit->dropped.count; j++)
            if (!version || strcmp(unit->dropped.items[j], version) != 0)
                VECTOR_PUSH(arena, dropped, unit->dropped.items[j]);
    }
    sort_words(&dropped);
    for (size_t i = 0; i < dropped.count; i++)
        warn(arena, arena_format(arena, "Clang does not know '%s', so the files are checked without it",
                                 dropped.items[i]));
}

static const char *run_batches(Arena *arena, CheckRun *run, const Options *options) {
    BatchSetup *setup = &run->setup;
    size_t cached = read_cache(arena, run);
    size_t jobs = count_jobs(options);
    run->batches = plan_batches(arena, run->units, jobs, setup->is_one_program);
    bool runs_alone = setup->is_one_program || run->batches.count == 0;
    setup->threads = (unsigned)(runs_alone ? jobs : (jobs + run->batches.count - 1) / run->batches.count);
    setup->stopwatch = options->analysis.stopwatch;
    if (!options->dumps)
        setup->progress = start_progress(cached, run->units.count);
    run_in_parallel(arena, run->batches.count, jobs, run_batch_at, run);
    erase_progress(&setup->progress);
    if (run->rounds->round == 0)
        show_messages(arena, run->units);
    for (size_t i = 0; i < run->batches.count; i++)
        if (run->batches.items[i].problem)
            return run->batches.items[i].problem;
    return NULL;
}

static const char *analyse_as_program(Arena *arena, CheckRun *run) {
    Unit *units = run->units.items;
    if (units->is_cached)
        return NULL;
    units->results = analyse_units(arena, &run->setup, units, run->units.count);
    if (!units->results.failure)
        store_cached(&run->setup.cache, &(DiskView){.arena = &run->lookups}, units, run->units.count);
    return units->results.failure;
}

static const char *analyse_all(Arena *arena, CheckRun *run, Options *options) {
    const char *problem = prepare(arena, run, options);
    // Without one of its files, what is said of a program, of an interface or to a question could be wrong.
    bool needs_all =
        run->setup.is_one_program || run->line->question.path || run->line->command == COMMAND_INFER;
    if (problem || (needs_all && (problem = first_problem(run->units))))
        return problem;
    problem = run_batches(arena, run, options);
    if (problem || (needs_all && (problem = first_problem(run->units))))
        return problem;
    if (run->may_be_library && !defines_main(run->units)) {
        run->setup.is_one_program = false;
        options->analysis.entry_count = 0;
        return audit_library(arena, &run->joint, run->units);
    }
    if (run->setup.is_one_program)
        return analyse_as_program(arena, run);
    problem = infer_jointly(arena, &run->joint, run->units);
    drop_context(&run->units);
    return problem;
}

static void name_checked_files(Arena *arena, Units units, Results *results) {
    SourceFile *files = ARENA_NEW(arena, SourceFile, units.count);
    for (size_t i = 0; i < units.count; i++)
        if (!units.items[i].problem)
            files[results->unit_count++] = (SourceFile){units.items[i].file, ""};
    results->units = files;
}

static WordList words_of(Strings words) {
    return (WordList){words.items, words.count};
}

static WordList list_assumptions(Arena *arena, const Unit *unit) {
    if (!lost_gcc_version(unit))
        return words_of(unit->assumptions);
    Strings all = {0};
    append_words(arena, &all, unit->assumptions.items, unit->assumptions.count);
    VECTOR_PUSH(arena, all, "No check depends on GCC's version macros: the analysis has Clang's.");
    return words_of(all);
}

static void describe_builds(Arena *arena, const CheckRun *run, Results *results) {
    UnitBuild *builds = ARENA_NEW(arena, UnitBuild, run->units.count);
    for (size_t i = 0; i < run->units.count; i++) {
        const Unit *unit = &run->units.items[i],
                   *analysed = run->setup.is_one_program ? run->units.items : unit;
        builds[i] = (UnitBuild){.file = unit->file,
                                .compiler = unit->compiler,
                                .target = analysed->results.target ? analysed->results.target : unit->target,
                                .flags = words_of(unit->flags),
                                .dropped = words_of(unit->dropped),
                                .ignored = words_of(unit->ignored),
                                .assumptions = list_assumptions(arena, unit),
                                .options = &unit->options};
    }
    results->builds = builds;
    results->build_count = run->units.count;
}

// Outside a build, a run prints nothing unless it lists findings or there is an interface to keep.
static bool shows_totals(const CheckRun *run, const Options *options, const Results *results) {
    if (run->line->question.path)
        return false;
    bool lists_unproved = options->least_reported <= VERDICT_UNPROVED && results->counts[VERDICT_UNPROVED];
    return run->build ||
           (run->line->command == COMMAND_CHECK && (lists_unproved || results->conditional_count));
}

static Results analyse_files(void *context, Arena *arena, Options *options, Verdict least_listed) {
    CheckRun *run = context;
    if (run->line->command == COMMAND_AUDIT && !options->analysis.entry_count) {
        static const char *const MAIN[] = {"main"};
        options->analysis.entries = MAIN;
        options->analysis.entry_count = COUNT_OF(MAIN);
        run->may_be_library = run->line->objects.count || run->line->callers.count;
    }
    if (run->line->command == COMMAND_SUMMARIZE) {
        options->summary = &run->line->summary;
        options->analysis.entries = &run->line->summary.function;
        options->analysis.entry_count = 1;
        options->is_cache_off = true;
    }
    const char *problem = analyse_all(arena, run, options);
    if (problem)
        return (Results){.failure = problem};
    JoinedChecks checks = {0};
    Results results = merge_results(arena, run->units, &run->joint.shared, least_listed, &checks);
    name_checked_files(arena, run->units, &results);
    describe_builds(arena, run, &results);
    if (options->shard_count && options->sarif) {
        LedgerHead head = {options->shard, options->shard_count, least_reported(options)};
        results.shard = run->ledger = write_ledger(arena, head, &checks, run->root);
    }
    if (shows_totals(run, options, &results))
        run->totals = totals_of_units(arena, run->units, run->build != NULL, &results);
    return results;
}

static void begin_inference(void *context, Options *options) {
    CheckRun *run = context;
    const char *path = adapt_to_inference(options);
    run->rounds->path = path ? arena_format(run->lasting, "%s", path) : NULL;
}

static const char *end_inference(void *context, Arena *arena, const Results *results) {
    CheckRun *run = context;
    run->totals = NULL;
    return state_interfaces(arena, run->rounds, results);
}

static void finish(void *context) {
    CheckRun *run = context;
    if (run->totals)
        (void)fprintf(stderr, "%s\n", run->totals);
    for (size_t i = 0; i < run->batches.count; i++)
        arena_destroy(&run->batches.items[i].arena);
    release_joint_run(&run->joint);
    arena_destroy(&run->lookups);
    json_decref(run->ledger);
}

// Returns NULL, or what is wrong with the database.
static const char *list_units(Arena *arena, CheckRun *run) {
    const CommandLine *line = run->line;
    if (!line->database) {
        run->anchor = line->files.items[0];
        for (size_t i = 0; i < line->files.count; i++)
            VECTOR_PUSH(arena, run->units,
                        (Unit){.file = line->files.items[i], .flags = line->compiler_flags});
        return NULL;
    }
    Database database = read_database(arena, line);
    run->anchor = database.anchor;
    run->build = database.directory;
    run->units = database.units;
    return database.problem;
}

static SessionOutcome run_once(Arena *arena, const CommandLine *line, InferenceRounds *rounds) {
    CheckRun run = {.line = line, .rounds = rounds, .lasting = arena};
    const char *problem = list_units(arena, &run);
    if (problem) {
        (void)fprintf(stderr, "error: ai-check: %s\n", printable(arena, text_of(problem)));
        return (SessionOutcome){.has_problem = true};
    }
    return run_session(&(Host){.source = run.anchor,
                               .output = "",
                               .arguments = line->settings.items,
                               .argument_count = line->settings.count,
                               .is_strict = true,
                               .question = line->question,
                               .context = &run,
                               .analyse = analyse_files,
                               .adapt = line->command == COMMAND_INFER ? begin_inference : NULL,
                               .conclude = line->command == COMMAND_INFER ? end_inference : NULL,
                               .release = finish});
}

SessionOutcome check_files(Arena *arena, const CommandLine *line) {
    InferenceRounds rounds = {0};
    SessionOutcome outcome = run_once(arena, line, &rounds);
    while (!outcome.has_problem && start_next_round(arena, &rounds))
        outcome = run_once(arena, line, &rounds);
    return outcome;
}
