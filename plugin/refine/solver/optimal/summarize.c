#include "plugin/refine/solver/optimal/summarize.h"
#include "plugin/refine/solver/watchdog.h"

#include "plugin/engine/calls/roots.h"
#include "plugin/refine/solver/optimal/transformer.h"

#include <string.h>

typedef struct {
    uint64_t resources; // Z3 spends a few million in a second
    size_t cases;
    bool is_short_try; // which ends at the first bound that is no small tree
    bool is_coarse, keeps_overflow;
} SummaryAttempt;

static const SummaryAttempt FINE = {60000000, 200, .is_short_try = false};
static const SummaryAttempt COARSE = {60000000, 200, .is_coarse = true};
// Rounding, division and overflow usually give too many cases, so these attempts get few resources.
static const SummaryAttempt ROUNDING = {16000000, 32, .is_short_try = true};
static const SummaryAttempt DIVIDING = {4000000, 32, .is_short_try = true};
static const SummaryAttempt WITH_OVERFLOW = {3000000, 32, .is_short_try = true, .keeps_overflow = true};

enum { RESOURCES_PER_QUERY = 1000000, MOST_STEPS = 20000, MOST_PARTITIONS = 3 };

typedef struct {
    Smt smt;
    Watchdog watchdog;
    Arena formulas, scratch;
    Knowledge knowledge;
    const Function *function;
    Template template;
    bool is_backward;
    unsigned budget;
    MemberFinder *find_member;
} SummaryJob;

static const char *parse_list(Arena *arena, const char *list, bool is_partition, Template *template) {
    for (const char *rest = list; rest && *rest;) {
        size_t length = strcspn(rest, ",");
        const char *item = arena_string(arena, rest, length);
        rest += length + (rest[length] != '\0');
        NamedForm form;
        if (!is_partition && (strcmp(item, "interval") == 0 || strcmp(item, "octagon") == 0))
            template->has_pairs |= item[0] == 'o';
        else if (!form_parse(arena, item, is_partition, &form))
            return arena_format(
                arena,
                is_partition ? "bad partition '%s'; expected a comparison such as x < 2*y + 1"
                             : "bad template '%s'; expected interval, octagon, or a form such as 2*x - y",
                item);
        else
            VECTOR_PUSH(arena, *(is_partition ? &template->partitions : &template->forms), form);
    }
    return template->partitions.count > MOST_PARTITIONS ? "there are more than 3 partitions" : NULL;
}

static const char *refuse(const SummaryJob *job, SiteId site, const char *cause) {
    Position position = job->knowledge.program->sites[site ? site : job->function->site].position;
    return arena_format(job->knowledge.arena, "%s:%u: cannot summarize '%s': %s", position.file->path,
                        position.line, job->function->name, cause);
}

static bool fits_anywhere(SummaryJob *job, const Encoding *encoding, const NamedForm *form) {
    Scalars all = transformer_inputs(&job->smt, encoding);
    all.count = encoding->inputs.count;
    for (size_t i = 0; i < encoding->outputs.count; i++)
        VECTOR_PUSH(&job->formulas, all, encoding->outputs.items[i]);
    bool fits = form_fits(form, all);
    for (size_t i = 0; i < encoding->cuts.count; i++)
        fits |= form_fits(form, encoding->cuts.items[i]->variables);
    return fits;
}

static bool has_named_variable(Cuts cuts) {
    for (size_t i = 0; i < cuts.count; i++)
        for (size_t j = 0; j < cuts.items[i]->changing_count; j++)
            if (cuts.items[i]->variables.items[j].name)
                return true;
    return false;
}

static const char *find_obstacle(SummaryJob *job, const Encoding *encoding) {
    const Template *template = &job->template;
    if (encoding->gap)
        return refuse(job, encoding->gap_site, encoding->gap);
    if (job->is_backward && !encoding->inputs.count)
        return refuse(job, 0, "it has no input");
    if (!encoding->outputs.count && !has_named_variable(encoding->cuts))
        return refuse(
            job, 0,
            "it returns no number, writes none outside itself, and has no loop that changes a variable");
    if (job->is_backward && encoding->cuts.count)
        return refuse(job, encoding->cuts.items[0]->site,
                      "a backward summary needs code without loops and recursion");
    for (size_t i = 0; i < template->forms.count + template->partitions.count; i++) {
        const NamedForm *form = i < template->forms.count
                                    ? &template->forms.items[i]
                                    : &template->partitions.items[i - template->forms.count];
        if (!fits_anywhere(job, encoding, form))
            return refuse(
                job, 0,
                arena_format(
                    &job->formulas,
                    "'%s' does not name variables of one kind among its inputs and outputs, or of one loop",
                    form->text));
    }
    return NULL;
}

static const Encoding *encode_for(SummaryJob *job, const SummaryAttempt *attempt) {
    job->smt.limit = job->smt.spent + (attempt->resources / 100 * job->budget);
    // The relation of a recursion is in constants, so the limits of the types add no cases there.
    bool is_recursive = knowledge_of(&job->knowledge, job->function)->is_recursive;
    EncodingRequest request = {
        job->function,
        PURPOSE_SUMMARY,
        &linear_theory,
        .steps = MOST_STEPS,
        .cuts_recursion = is_recursive,
        .ignores_overflow = !attempt->keeps_overflow && !is_recursive,
        .rounds_coarsely = attempt->is_coarse,
        .find_member = job->find_member,
        .find_summary = summaries_find,
        .context = summaries_create(&job->smt, &job->knowledge, &job->scratch, PURPOSE_SUMMARY, 0)};
    return encode(&job->smt, &job->knowledge, &job->scratch, &request);
}

// NULL if the solver gives up.
static const Transformer *solve(SummaryJob *job, const SummaryAttempt *attempt) {
    const Encoding *encoding = encode_for(job, attempt);
    Transformer *transformer = ARENA_NEW(&job->formulas, Transformer, 1);
    *transformer = (Transformer){&job->smt,
                                 job->knowledge.program,
                                 job->function,
                                 job->is_backward,
                                 attempt->is_coarse,
                                 .needs_trees = attempt->is_short_try,
                                 .most_cases = attempt->cases * job->budget / 100};
    return !encoding->gap && transformer_compute(transformer, encoding, &job->template) ? transformer : NULL;
}

static bool divides(SummaryJob *job, const Encoding *encoding) {
    Formulas parts = {0};
    Table seen = {0};
    formula_list_parts(&job->smt, encoding->returns, &seen, &parts);
    for (size_t i = 0; i < encoding->outputs.count; i++)
        formula_list_parts(&job->smt, encoding->outputs.items[i].term, &seen, &parts);
    ConstraintSystem system = system_create(&job->smt, encoding, encoding->cuts, &job->template);
    formula_list_parts(&job->smt, system_is_violated(&system), &seen, &parts);
    for (size_t i = 0; i < parts.count; i++)
        if (formula_kind(&job->smt, parts.items[i]) == Z3_OP_IDIV ||
            formula_kind(&job->smt, parts.items[i]) == Z3_OP_MOD)
            return true;
    return false;
}

// The limits of the types multiply the cases, so the words do without them, and the code may have to.
static const char *write_best(SummaryJob *job, const Encoding *encoding, FILE *out) {
    // A backward summary has no bounds on the inputs, from which the magnitude would follow.
    bool has_fallback = !encoding->rounds || !job->is_backward;
    const SummaryAttempt *first = !has_fallback            ? &FINE
                                  : encoding->rounds       ? &ROUNDING
                                  : divides(job, encoding) ? &DIVIDING
                                                           : &FINE;
    const Transformer *words = solve(job, first), *code = NULL;
    if (words && words->is_unbounded && !transformer_has_candidates(words))
        code = solve(job, &WITH_OVERFLOW);
    if (!words && has_fallback)
        words = solve(job, &COARSE);
    if (!words)
        return refuse(job, encoding->cuts.count ? encoding->cuts.items[0]->site : 0,
                      "its bounds have too many cases; try a smaller template or a larger --budget");
    (void)fputs(transformer_write(words, code ? code : words), out);
    return NULL;
}

static const char *run(SummaryJob *job, FILE *out) {
    const FunctionKnowledge *known = knowledge_of(&job->knowledge, job->function);
    if (!known->is_regular)
        return refuse(job, 0, "it jumps into a loop, nests loops too deeply, or calls setjmp");
    if (known->is_recursive && !summaries_suit(&job->knowledge, job->function))
        return refuse(
            job, 0, "a recursive function must map at most 3 integers to an integer, without other effects");
    smt_open(&job->smt);
    watchdog_start(&job->watchdog, &job->smt, job->budget);
    const Encoding *encoding = encode_for(job, &FINE);
    const char *obstacle = find_obstacle(job, encoding);
    return obstacle ? obstacle : write_best(job, encoding, out);
}

static const char *run_within_memory(SummaryJob *job, FILE *out) {
    jmp_buf failure;
    job->knowledge.arena->out_of_memory = job->smt.failure = job->formulas.out_of_memory =
        job->scratch.out_of_memory = &failure;
    if (setjmp(failure))
        return "the solver failed, or memory ran out";
    return run(job, out);
}

const char *summarize(FILE *out, Arena *arena, const Program *program, const AnalysisSettings *settings,
                      const SummaryRequest *request, MemberFinder *find_member) {
    SummaryJob *job = ARENA_NEW(arena, SummaryJob, 1);
    job->function = roots_find_entry(program, request->function);
    job->is_backward = request->direction && strcmp(request->direction, "backward") == 0;
    if (!job->function)
        return arena_format(arena, "the function '%s' is not defined", request->function);
    if (request->direction && !job->is_backward && strcmp(request->direction, "forward") != 0)
        return arena_format(arena, "bad direction '%s'; expected forward or backward", request->direction);
    const char *problem = parse_list(arena, request->template, false, &job->template);
    if (problem || (problem = parse_list(arena, request->partition, true, &job->template)))
        return problem;
    job->knowledge = knowledge_survey(arena, program, &(AnalysisSettings){.contracts = settings->contracts});
    job->smt =
        (Smt){.arena = &job->formulas, .query_limit = (uint64_t)RESOURCES_PER_QUERY / 100 * settings->budget};
    job->budget = settings->budget;
    job->find_member = find_member;
    jmp_buf *outer = arena->out_of_memory;
    problem = run_within_memory(job, out);
    arena->out_of_memory = outer;
    watchdog_stop(&job->watchdog);
    smt_close(&job->smt);
    arena_destroy(&job->formulas);
    arena_destroy(&job->scratch);
    return problem;
}
