#include "plugin/session.h"

#include "plugin/cfa/print.h"
#include "plugin/config/config.h"
#include "plugin/contracts/contract.h"
#include "plugin/html/html.h"
#include "plugin/lower/lower.h"
#include "plugin/report/sarif_file.h"

typedef struct {
    const Host *host;
    Arena arena;
    Sources sources;
    Terminal terminal;
    Options options;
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

static bool configure(Session *session) {
    const Host *host = session->host;
    Config config = load_config(&session->arena, host->source, host->arguments, host->argument_count);
    session->options = config.options;
    session->options.analysis.describes_checks |= host->question.path != NULL;
    for (size_t i = 0; i < config.problems.count; i++)
        report_not_checked(session, config.problems.items[i]);
    return config.problems.count == 0 && load_contracts(session);
}

// What fails the build is always listed. Proofs are listed only in SARIF.
static Verdict least_listed(const Options *options) {
    Verdict least =
        options->least_reported < options->least_failing ? options->least_reported : options->least_failing;
    return least < VERDICT_UNPROVED && !options->sarif ? VERDICT_UNPROVED : least;
}

Results analyse_lowered(Arena *arena, const Program *program, const Options *options, Verdict least_verdict) {
    if (options->dumps & DUMP_CFA)
        print_cfa(stdout, arena, program);
    if (options->dumps & DUMP_DOT)
        print_dot(stdout, arena, program);
    AnalysisSettings settings = options->analysis;
    settings.least_listed = least_verdict;
    settings.invariants = options->dumps & DUMP_INVARIANTS ? stdout : NULL;
    Results results = analyse_program(arena, program, &settings);
    if (options->dumps)
        (void)fflush(stdout);
    return results;
}

static Results analyse(Session *session) {
    const Host *host = session->host;
    Arena *arena = &session->arena;
    Options *options = &session->options;
    Verdict least = options->analysis.describes_checks ? VERDICT_UNREACHABLE : least_listed(options);
    if (host->analyse)
        return host->analyse(host->context, arena, options, least);
    HostModule made = host->make_module(host->context, options->analysis.rules);
    if (!made.module)
        return (Results){.failure = made.failure};
    const Program *program = lower_module(arena, made.module, options->analysis.rules);
    return analyse_lowered(arena, program, options, least);
}

static Results results_from(Arena *arena, const Results *results, Verdict least) {
    VECTOR(Finding) findings = {0};
    for (size_t i = 0; i < results->finding_count; i++)
        if (results->findings[i].verdict >= least)
            VECTOR_PUSH(arena, findings, results->findings[i]);
    Results listed = *results;
    listed.findings = findings.items;
    listed.finding_count = findings.count;
    return listed;
}

static void report_html(Session *session, const Results *results) {
    Arena *arena = &session->arena;
    const char *root = find_root(arena, session->options.root, session->host->source);
    const char *problem = save_html(arena, session->options.html, root, results, session->sources);
    if (problem)
        report_problem(session, problem);
}

static void report(Session *session, const Results *results) {
    const Host *host = session->host;
    const Options *options = &session->options;
    for (Verdict verdict = options->least_failing; verdict < VERDICT_COUNT; verdict++)
        session->has_failing_findings |= results->counts[verdict] > 0;
    show_results(&session->arena, session->terminal, results,
                 host->is_quiet ? options->least_failing : least_listed(options), options->least_failing);
    if (options->html)
        report_html(session, results);
    if (!options->sarif)
        return;
    SarifRequest request = {options->sarif, options->root, host->source, host->output,
                            options->analysis.rules};
    Results listed = results_from(&session->arena, results, least_listed(options));
    const char *problem = save_sarif(&session->arena, &request, &listed, session->sources);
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
    Results results = analyse(session);
    if (results.failure)
        report_not_checked(session, results.failure);
    else if (session->host->question.path)
        print_answer(stdout, &session->arena, session->host->question, &results);
    else
        report(session, &results);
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
    Session session = {
        .host = host, .sources = host->sources, .terminal = host->terminal, .options = default_options()};
    check_unit_within_memory(&session);
    if (host->release)
        host->release(host->context);
    arena_destroy(&session.arena);
    return (SessionOutcome){session.has_problem, session.has_failing_findings, failure_of(&session)};
}
