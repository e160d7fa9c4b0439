#include "plugin/refine/backward/backward.h"

#include "plugin/refine/backward/condition.h"

enum { MOST_ROUNDS = 3 };

typedef struct {
    const BackwardQuery *query;
    SiteId site;
    Rule rule;
    Arena *arena; // for the condition; NULL if none is wanted
    Failure failure;
    Alternatives condition;
} Request;

// The result of the last round that was finished, or NULL.
static const Doomed *alternate(BackwardSearch *search) {
    const Doomed *doomed = NULL;
    const Points *at_check = NULL;
    for (unsigned round = 0; round < MOST_ROUNDS; round++) {
        const Reached *reached = pass_forward(search, doomed);
        if (search_is_over(search) || (doomed && points_include(search, reached->at_check, at_check)))
            break;
        at_check = reached->at_check;
        const Doomed *next = pass_backward(search, reached);
        if (search_is_over(search))
            break;
        doomed = next;
        if (!doomed->reaches_entry || !doomed->has_merged)
            break;
    }
    return doomed;
}

static void answer(Request *request, Arena *domain_scratch) {
    const BackwardQuery *query = request->query;
    const Program *program = query->program;
    BackwardSearch search = {
        .space = {query->domain, query->scratch, domain_scratch, 0, NULL},
        .slice = {.program = program,
                  .function = &program->functions[program->sites[request->site].function],
                  .values = query->values,
                  .keeps_inputs = request->arena != NULL},
        .work_limit = query->work_limit};
    BackwardSlice *slice = &search.slice;
    if (!slice_choose_stops(query->scratch, slice, request->site, request->rule))
        return;
    slice_choose_dimensions(query->scratch, slice);
    // Slicing reads the whole function once, and the stops several times.
    search.space.work += slice->function->operation_count / 16 + slice->stop_count * 4;
    const Doomed *doomed = alternate(&search);
    request->failure = (Failure){doomed && !doomed->reaches_entry, search.space.work};
    if (doomed && request->arena)
        request->condition = condition_on_inputs(request->arena, &search, doomed);
}

static bool answer_or_run_out(Request *request, Arena *domain_scratch, jmp_buf *out_of_memory) {
    if (setjmp(*out_of_memory))
        return false;
    answer(request, domain_scratch);
    return true;
}

// The domain needs a second arena, which must be freed even if memory runs out.
static void serve(Request *request) {
    Arena *scratch = request->query->scratch;
    jmp_buf here, *outer = scratch->out_of_memory;
    Arena domain_scratch = {.out_of_memory = &here};
    ArenaMark mark = arena_mark(scratch);
    scratch->out_of_memory = &here;
    bool is_answered = answer_or_run_out(request, &domain_scratch, &here);
    scratch->out_of_memory = outer;
    arena_destroy(&domain_scratch);
    arena_release(scratch, mark);
    if (!is_answered)
        longjmp(*outer, 1);
}

Failure backward_analyse(const BackwardQuery *query, SiteId site, Rule rule) {
    Request request = {.query = query, .site = site, .rule = rule};
    serve(&request);
    return request.failure;
}

Alternatives backward_find_condition(Arena *arena, const BackwardQuery *query, SiteId site, Rule rule) {
    Request request = {.query = query, .site = site, .rule = rule, .arena = arena};
    serve(&request);
    return request.condition;
}
