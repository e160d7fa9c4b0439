#include "plugin/hosts/session/session.h"

#include "plugin/findings/analysis.h"
#include "plugin/findings/review/premises.h"
#include "plugin/findings/review/review.h"
#include "plugin/frontend/lower/lower.h"
#include "plugin/output/harnesses.h"
#include "plugin/output/html/html.h"
#include "plugin/output/sarif/evidence.h"
#include "plugin/output/sarif/sarif.h"
#include "plugin/output/sarif/sarif_file.h"
#include "plugin/program/cfa/print.h"
#include "plugin/program/contracts/contract.h"
#include "plugin/program/options/config.h"
#include "plugin/program/stopwatch.h"
#include "plugin/refine/solver/optimal/summarize.h"
#include "plugin/support/parallel.h"
#include "plugin/support/path.h"

#include <llvm-c/Core.h>
#include <string.h>

typedef struct {
    const Host *host;
    Arena arena;
    Sources sources;
    Terminal terminal;
    Options options;
    Stopwatch stopwatch;
    Baseline baseline;
    Changes *changes;
    Suppressions *suppressions;
    json_t *evidence; // or NULL
    bool has_problem, has_failing_findings;
} Session;

static bool are_problems_fatal(const Session *session) {
    return session->host->is_strict || session->options.least_failing != FAIL_NEVER;
}

// Allocates nothing. Even a quiet host shows it, since silence would pass for a clean result.
static void show_problem(Session *session, const char *message) {
    session->has_problem = true;
    Level level = are_problems_fatal(session) ? LEVEL_ERROR : LEVEL_WARNING;
    if (session->terminal.show)
        session->terminal.show(session->terminal.context, level, (Position){0}, message);
}

static void report_problem(Session *session, const char *cause) {
    Arena *arena = &session->arena;
    show_problem(session, printable(arena, text_of(arena_format(arena, "ai-check: %s", cause))));
}

static void report_not_checked(Session *session, const char *cause) {
    if (session->host->make_module)
        cause = arena_format(&session->arena, "%s ('%s' was not checked)", cause, session->host->source);
    report_problem(session, cause);
}

static bool load_contracts(Session *session) {
    Options *options = &session->options;
    const char *problem = NULL;
    options->analysis.contracts =
        contracts_load(&session->arena, options->contract_files, options->contract_file_count, &problem);
    if (problem)
        report_not_checked(session, problem);
    return !problem;
}

static const char *root_of(Session *session) {
    return find_root(&session->arena, session->options.root, session->host->source);
}

static bool replaces_baseline(Arena *arena, const Options *options) {
    return options->baseline && options->sarif &&
           strcmp(path_resolved(arena, options->baseline), path_resolved(arena, options->sarif)) == 0;
}

// Done before the analysis, so that a mistake costs no time.
static bool prepare_review(Session *session) {
    const Host *host = session->host;
    const Options *options = &session->options;
    Arena *arena = &session->arena;
    const char *problem = NULL;
    if (options->diff && replaces_baseline(arena, options))
        problem =
            arena_format(arena, "with 'diff', the SARIF is partial and must not replace the baseline '%s'",
                         options->baseline);
    if (!problem && options->baseline)
        problem =
            read_baseline(arena, options->baseline, host->analyse ? NULL : host->source, &session->baseline);
    if (!problem && options->diff)
        session->changes = find_changes(arena, root_of(session), options->diff, &problem);
    if (problem)
        report_not_checked(session, problem);
    session->suppressions = suppressions_new(
        arena, host->is_preprocessed ? original_lines(arena, session->sources) : session->sources);
    return !problem;
}

static bool configure(Session *session) {
    const Host *host = session->host;
    Config config = load_config(&session->arena, host->source, host->arguments, host->argument_count);
    session->options = config.options;
    if (host->adapt)
        host->adapt(host->context, &session->options);
    session->options.analysis.describes_checks |= host->question.path != NULL;
    if (config.options.dumps & DUMP_TIMES)
        session->options.analysis.stopwatch = &session->stopwatch;
    for (size_t i = 0; i < config.problems.count; i++)
        report_not_checked(session, config.problems.items[i]);
    return config.problems.count == 0 && load_contracts(session) && prepare_review(session);
}

// What fails the build is always listed. Proofs are listed only in SARIF.
static Verdict least_listed(const Options *options) {
    Verdict least =
        options->least_reported < options->least_failing ? options->least_reported : options->least_failing;
    return least < VERDICT_UNPROVED && !options->sarif ? VERDICT_UNPROVED : least;
}

// With dumps there is one job, since the output of several would be interleaved.
unsigned count_jobs(const Options *options) {
    if (options->dumps)
        return 1;
    return options->jobs ? options->jobs : count_processors();
}

Results analyse_lowered(Arena *arena, const Program *program, const Options *options, Verdict least_verdict) {
    if (options->dumps & DUMP_CFA)
        print_cfa(stdout, arena, program);
    if (options->dumps & DUMP_LAYOUTS)
        print_layouts(stdout, program);
    if (options->dumps & DUMP_DOT)
        print_dot(stdout, arena, program);
    if (options->summary)
        return (Results){.failure = summarize(stdout, arena, program, &options->analysis, options->summary,
                                              lower_find_member)};
    AnalysisSettings settings = options->analysis;
    settings.least_listed = least_verdict;
    settings.invariants = options->dumps & DUMP_INVARIANTS ? stdout : NULL;
    Results results = analyse_program(arena, program, &settings);
    add_program_premises(arena, program, &settings, &results);
    if (options->dumps)
        (void)fflush(stdout);
    return results;
}

// Only a list of all checks tells whether a suppression is used. It takes time, so it is made only for them.
static Results analyse_unit(Session *session, const Program *program) {
    Arena *arena = &session->arena;
    const SourceFile *unit = arena_copy(arena, &(SourceFile){session->host->source, ""}, sizeof *unit);
    suppressions_add_unit(session->suppressions, unit);
    for (uint32_t i = 0; i < program->site_count; i++)
        if (i == 0 || program->sites[i].position.file != program->sites[i - 1].position.file ||
            !program->sites[i - 1].position.line)
            suppressions_add_place(session->suppressions, program->sites[i].position);
    bool lists_all = session->options.analysis.describes_checks || has_suppressions(session->suppressions);
    Verdict least = lists_all ? VERDICT_UNREACHABLE : least_listed(&session->options);
    const Options *options = &session->options;
    session->options.analysis.shows_only_warnings =
        least >= VERDICT_WARNING && !options->sarif && !options->html && !options->analysis.claims;
    Results results = analyse_lowered(arena, program, options, least);
    results.units = unit;
    results.unit_count = 1;
    return results;
}

static Results analyse(Session *session) {
    const Host *host = session->host;
    Arena *arena = &session->arena;
    Options *options = &session->options;
    if (host->analyse)
        return host->analyse(host->context, arena, options, VERDICT_UNREACHABLE);
    options->analysis.threads = options->has_jobs ? count_jobs(options) : 1;
    stopwatch_enter(options->analysis.stopwatch, PHASE_IR);
    HostModule made = host->make_module(host->context, options->analysis.rules);
    if (!made.module)
        return (Results){.failure = made.failure};
    stopwatch_enter(options->analysis.stopwatch, PHASE_LOWERING);
    const Program *program = lower_module(arena, made.module, options->analysis.rules);
    Results results = analyse_unit(session, program);
    UnitBuild build = {.file = host->source, .target = LLVMGetTarget(made.module), .options = options};
    results.builds = arena_copy(arena, &build, sizeof build);
    results.build_count = 1;
    results.premises[PREMISE_HEADER] = header_premises(arena, &host->inputs, 1);
    return results;
}

static void report_html(Session *session, const Results *results, const Review *review) {
    const char *problem = save_html(&session->arena, session->options.html, root_of(session), results,
                                    review->standings, session->sources, session->evidence);
    if (problem)
        report_problem(session, problem);
}

// A list of every check is for tools of the user's own, so the limit of the review hosts does not apply.
static size_t most_results(const Options *options) {
    if (options->most_results)
        return options->most_results;
    return options->least_reported == VERDICT_UNREACHABLE ? 0 : MOST_SARIF_RESULTS;
}

static Review make_review(Session *session, const Results *results) {
    const Host *host = session->host;
    const Options *options = &session->options;
    ReviewRequest request = {
        .sources = session->sources,
        .suppressions = session->suppressions,
        .baseline = options->baseline ? &session->baseline : NULL,
        .changes = session->changes,
        .rules = options->analysis.rules,
        .least_listed = least_listed(options),
        .has_all_units = host->analyse && options->shard_count < 2 && !results->unchecked_count,
        .needs_log = options->sarif != NULL,
        .root = root_of(session),
        .unit = options->sarif && is_sarif_per_unit(options->sarif) ? host->source : NULL,
        .most_entries = options->sarif ? most_results(options) : 0,
    };
    return review_results(&session->arena, &request, results);
}

static void show_review(Session *session, const Review *review) {
    const Options *options = &session->options;
    Arena *arena = &session->arena;
    bool is_quiet = session->host->is_quiet;
    show_results(arena, session->terminal, &review->pending,
                 is_quiet ? options->least_failing : least_listed(options), options->least_failing);
    if (!is_quiet)
        show_complaints(arena, session->terminal, review->complaints.items, review->complaints.count);
    if (session->host->analyse && options->least_reported <= VERDICT_UNPROVED)
        print_reading_list(arena, &review->pending);
    if (review->log.omission)
        session->terminal.show(session->terminal.context, LEVEL_WARNING, (Position){0},
                               arena_format(arena, "ai-check: %s", review->log.omission));
}

static void warn_of(Session *session, Premises premises) {
    Arena *arena = &session->arena;
    for (size_t i = 0; i < premises.count; i++)
        session->terminal.show(
            session->terminal.context, LEVEL_WARNING, (Position){0},
            printable(arena, text_of(arena_format(arena, "ai-check: %s", premises.items[i].message))));
}

static void record_evidence(Session *session, const Results *results, Review *review) {
    EvidenceRequest request = {results, review, &session->options, root_of(session)};
    review->log.evidence = session->evidence = make_evidence(&session->arena, &request);
    if (!session->evidence)
        longjmp(*session->arena.out_of_memory, 1);
}

static void report(Session *session, const Results *results) {
    const Options *options = &session->options;
    Review review = make_review(session, results);
    for (size_t i = 0; i < review.pending.finding_count; i++)
        session->has_failing_findings |= review.pending.findings[i].verdict >= options->least_failing;
    warn_of(session, results->premises[PREMISE_DUPLICATE]);
    warn_of(session, results->premises[PREMISE_GROUPING]);
    show_review(session, &review);
    if (options->html || options->sarif)
        record_evidence(session, results, &review);
    if (options->html)
        report_html(session, results, &review);
    const char *problem = options->witness_directory
                              ? save_harnesses(&session->arena, options->witness_directory, &review.pending)
                              : NULL;
    if (problem)
        report_problem(session, problem);
    if (!options->sarif)
        return;
    SarifRequest request = {options->sarif, session->host->source, session->host->output};
    problem = save_sarif(&session->arena, &request, &review.log);
    if (problem)
        report_problem(session, problem);
}

static void conclude(Session *session, const Results *results) {
    warn_of(session, results->premises[PREMISE_GROUPING]);
    const char *problem = session->host->conclude(session->host->context, &session->arena, results);
    if (problem)
        report_problem(session, problem);
}

static void check_unit(Session *session) {
    if (!session->sources.find)
        session->sources = sources_on_disk(&session->arena);
    if (!session->terminal.show)
        session->terminal = plain_terminal(&session->arena, session->sources);
    if (!configure(session))
        return;
    if (session->host->compiler_cache)
        report_problem(session,
                       arena_format(&session->arena,
                                    "%s may replay this compile without checking it or writing a report; "
                                    "compile this file without the cache, or use 'ai-check -p'",
                                    session->host->compiler_cache));
    Results results = analyse(session);
    if (results.failure)
        report_not_checked(session, results.failure);
    else if (session->host->question.path)
        print_answer(stdout, &session->arena, session->host->question, &results);
    else if (session->host->conclude)
        conclude(session, &results);
    else if (!session->options.summary)
        report(session, &results);
    for (size_t i = 0; i < results.unchecked_count; i++)
        report_problem(session, results.unchecked[i].message);
    stopwatch_print(session->options.analysis.stopwatch, stdout);
}

// The session belongs to the caller, since locals of this function would not survive the jump.
static void check_unit_within_memory(Session *session) {
    jmp_buf out_of_memory;
    session->arena.out_of_memory = &out_of_memory;
    if (setjmp(out_of_memory))
        show_problem(session, "ai-check: out of memory; the file was not checked");
    else
        check_unit(session);
    session->arena.out_of_memory = NULL;
}

static const char *failure_of(const Session *session) {
    if (session->has_failing_findings)
        return "ai-check: failing because of the findings above, as 'fail-on' asks";
    if (!session->has_problem || !are_problems_fatal(session))
        return NULL;
    return session->host->is_strict ? "ai-check: could not do its job"
                                    : "ai-check: could not do its job, which is an error under 'fail-on'";
}

SessionOutcome run_session(const Host *host) {
    Session session = {.host = host,
                       .sources = host->sources,
                       .terminal = host->terminal,
                       .options = default_options(),
                       .stopwatch = stopwatch_start()};
    check_unit_within_memory(&session);
    if (host->release)
        host->release(host->context);
    json_decref(session.evidence);
    arena_destroy(&session.arena);
    return (SessionOutcome){session.has_problem, session.has_failing_findings, failure_of(&session)};
}
