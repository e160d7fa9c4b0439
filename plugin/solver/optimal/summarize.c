#include "plugin/solver/optimal/summarize.h"

#include "plugin/analysis/calls/roots.h"
#include "plugin/solver/optimal/transformer.h"

#include <string.h>

static const uint64_t RESOURCES = 300000000;
enum { MOST_STEPS = 20000, MOST_PARTITIONS = 3 };

typedef struct {
    Smt smt;
    Arena formulas, scratch;
    Knowledge knowledge;
    const Function *function;
    Template template;
    bool is_backward;
} Job;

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

static const char *refuse(const Job *job, SiteId site, const char *cause) {
    Position position = job->knowledge.program->sites[site ? site : job->function->site].position;
    return arena_format(job->knowledge.arena, "%s:%u: cannot summarize '%s': %s", position.file->path,
                        position.line, job->function->name, cause);
}

static bool fits_anywhere(Job *job, const Encoding *encoding, const NamedForm *form) {
    Scalars all = transformer_inputs(&job->smt, encoding);
    all.count = encoding->inputs.count;
    for (size_t i = 0; i < encoding->outputs.count; i++)
        VECTOR_PUSH(&job->formulas, all, encoding->outputs.items[i]);
    bool fits = form_fits(form, all);
    for (size_t i = 0; i < encoding->cuts.count; i++)
        fits |= form_fits(form, encoding->cuts.items[i]->variables);
    return fits;
}

static const char *find_obstacle(Job *job, const Encoding *encoding) {
    const Template *template = &job->template;
    if (encoding->gap)
        return refuse(job, encoding->gap_site, encoding->gap);
    if ((job->is_backward ? encoding->inputs : encoding->outputs).count == 0)
        return refuse(job, 0,
                      job->is_backward ? "it has no input"
                                       : "it returns no number and writes no scalar global");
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

static const char *run(Job *job, FILE *out) {
    const FunctionKnowledge *known = knowledge_of(&job->knowledge, job->function);
    if (!known->is_regular)
        return refuse(job, 0, "it jumps into a loop, nests loops too deeply, or calls setjmp");
    if (known->is_recursive && !summaries_suit(&job->knowledge, job->function))
        return refuse(
            job, 0, "a recursive function must map at most 3 integers to an integer, without other effects");
    smt_open(&job->smt);
    EncodingRequest request = {
        job->function,
        PURPOSE_SUMMARY,
        &linear_theory,
        .steps = MOST_STEPS,
        .cuts_recursion = known->is_recursive,
        .find_summary = summaries_find,
        .context = summaries_create(&job->smt, &job->knowledge, &job->scratch, PURPOSE_SUMMARY, 0)};
    const Encoding *encoding = encode(&job->smt, &job->knowledge, &job->scratch, &request);
    const char *obstacle = find_obstacle(job, encoding);
    if (obstacle)
        return obstacle;
    Transformer transformer = {&job->smt, job->knowledge.program, job->function,
                               .is_backward = job->is_backward};
    if (!transformer_compute(&transformer, encoding, &job->template))
        return refuse(job, encoding->cuts.count ? encoding->cuts.items[0]->site : 0,
                      smt_is_spent(&job->smt)
                          ? "the solver's budget ran out; try a smaller template or a larger --budget"
                          : "its bounds have too many cases");
    (void)fputs(transformer_write(&transformer), out);
    return NULL;
}

static const char *run_guarded(Job *job, FILE *out) {
    jmp_buf failure;
    job->knowledge.arena->out_of_memory = job->smt.failure = job->formulas.out_of_memory =
        job->scratch.out_of_memory = &failure;
    if (setjmp(failure))
        return "the solver failed, or memory ran out";
    return run(job, out);
}

const char *summarize(FILE *out, Arena *arena, const Program *program, const AnalysisSettings *settings,
                      const SummaryRequest *request) {
    Job *job = ARENA_NEW(arena, Job, 1);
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
    job->smt = (Smt){
        .arena = &job->formulas, .limit = RESOURCES / 100 * settings->budget, .query_limit = UINT64_MAX};
    jmp_buf *outer = arena->out_of_memory;
    problem = run_guarded(job, out);
    arena->out_of_memory = outer;
    smt_close(&job->smt);
    arena_destroy(&job->formulas);
    arena_destroy(&job->scratch);
    return problem;
}
