#include "plugin/findings/wording/invariants.h"

static void print_fact(FILE *out, const Function *function, const Fact *fact, Range trivial) {
    char low[INTEGER_TEXT_SIZE], high[INTEGER_TEXT_SIZE];
    bool has_low = fact->range.low > trivial.low, has_high = fact->range.high < trivial.high;
    if (!has_low && !has_high)
        return;
    (void)fprintf(out, "    %s", function->variables[fact->first].name);
    if (fact->sign)
        (void)fprintf(out, " %c %s", fact->sign < 0 ? '-' : '+', function->variables[fact->second].name);
    integer_format(fact->range.low, low);
    integer_format(fact->range.high, high);
    if (range_is_point(fact->range))
        (void)fprintf(out, " = %s\n", low);
    else if (has_low && has_high)
        (void)fprintf(out, " in [%s, %s]\n", low, high);
    else
        (void)fprintf(out, has_low ? " >= %s\n" : " <= %s\n", has_low ? low : high);
}

static uint32_t line_of(const Program *program, const Function *function, const Location *location) {
    SiteId site = location->site;
    if (!site && location->edge_count) {
        const Edge *edge = &function->edges[location->first_edge];
        site = edge->operation_count ? edge->operations[0].site : edge->site;
    }
    return site ? program->sites[site].position.line : 0;
}

static void print_function(FILE *out, const Program *program, const Function *function,
                           Snapshot *const *hulls) {
    (void)fprintf(out, "invariants of %s\n", function->name);
    for (LocationId id = 0; id < function->location_count; id++) {
        const Snapshot *hull = hulls[id];
        const Location *location = &function->locations[id];
        if (!hull)
            continue;
        uint32_t line = line_of(program, function, location);
        (void)fprintf(out, "  L%u%s", id, location->loop_end ? ", loop" : "");
        (void)(line ? fprintf(out, " at line %u\n", line) : fprintf(out, "\n"));
        for (const Fact *fact = hull->facts; fact < hull->facts + hull->count; fact++)
            print_fact(out, function, fact, fact_trivial_range(function, hull, fact));
    }
}

void invariants_print(Analyzer *analyzer, ContextList contexts, FILE *out) {
    const Program *program = analyzer->program;
    Snapshot ***hulls = invariants_hull(analyzer, contexts);
    for (FunctionId id = 0; id < program->function_count; id++)
        if (hulls[id])
            print_function(out, program, &program->functions[id], hulls[id]);
}
