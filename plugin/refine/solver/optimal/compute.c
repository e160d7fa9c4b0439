#include "plugin/refine/solver/optimal/bounder.h"
#include "plugin/refine/solver/optimal/print.h"

#include <string.h>

enum { CASES_OF_A_LOOP = 3 };

static bool has_candidates(Rows rows) {
    for (size_t i = 0; i < rows.count; i++)
        if (rows.items[i].candidates.count)
            return true;
    return false;
}

bool transformer_has_candidates(const Transformer *transformer) {
    bool has_some = has_candidates(transformer->sought);
    for (size_t i = 0; i < transformer->loops.cuts.count; i++)
        has_some |= has_candidates(transformer->loops.rows[i]);
    return has_some;
}

static Scalars join_lists(Arena *arena, Scalars first, Scalars second) {
    Scalars all = {0};
    for (size_t i = 0; i < first.count + second.count; i++)
        VECTOR_PUSH(arena, all, i < first.count ? first.items[i] : second.items[i - first.count]);
    return all;
}

// Pairs are taken among the sought variables. Forms and partitions may also name the others.
static Rows sought_rows(Smt *smt, Template template, Scalars sought, Scalars others) {
    Scalars all = join_lists(smt->arena, sought, others);
    template.unpaired = others.count;
    return template_rows(smt, &template, all, sought.count);
}

// With labels that tell the loops apart. No bound among them has candidates.
static Rows rows_of_loops(Smt *smt, const ConstraintSystem *loops) {
    Rows all = {0};
    for (size_t i = 0; i < loops->cuts.count; i++) {
        for (size_t j = 0; j < loops->rows[i].count; j++) {
            TemplateRow row = loops->rows[i].items[j];
            row.candidates = (Candidates){0};
            if (loops->cuts.count > 1)
                row.label = arena_format(smt->arena, "loop%zu_%s", i + 1, row.label);
            if (!strstr(row.label, UNNAMED))
                VECTOR_PUSH(smt->arena, all, row);
        }
    }
    return all;
}

bool transformer_compute(Transformer *transformer, const Encoding *encoding, const Template *template) {
    Smt *smt = transformer->smt;
    Bounder bounder = {transformer, smt, .context = smt->yes,
                       .most_cases = CASES_OF_A_LOOP * transformer->most_cases, .is_complete = true};
    Scalars inputs = transformer_inputs(smt, encoding), scalars = {inputs.items, encoding->inputs.count, 0};
    bounder.premise =
        give_bounds(&bounder, *template, transformer->is_backward ? encoding->outputs : scalars);
    for (size_t i = scalars.count; i < inputs.count; i++)
        give_stream(&bounder, encoding, inputs.items[i]);
    if (encoding->rounding.magnitude)
        give_magnitude(&bounder, encoding);
    transformer->is_unbounded = encoding->is_unbounded;
    transformer->loops = system_create(smt, encoding, encoding->cuts, template);
    // The relation of a recursion must hold of the inner calls too, whose arguments are not the given ones.
    if (encoding->cuts.count && encoding->cuts.items[0]->is_recursion)
        bounder.is_complete = system_solve(&transformer->loops);
    else if (encoding->cuts.count)
        bound_loops(&bounder, encoding);
    ConstraintSystem loops = transformer->magnitude.symbol || transformer_has_candidates(transformer)
                                 ? name_loop_bounds(&bounder)
                                 : transformer->loops;
    Formula states = smt_and(smt, smt_and(smt, bounder.premise, encoding->returns), system_assume(&loops));
    bounder.most_cases = transformer->most_cases;
    if ((transformer->gives_loops = !encoding->outputs.count)) {
        transformer->sought = rows_of_loops(smt, &loops);
        return bounder.is_complete;
    }
    transformer->sought = transformer->is_backward ? sought_rows(smt, *template, scalars, encoding->outputs)
                                                   : sought_rows(smt, *template, encoding->outputs, scalars);
    for (size_t i = 0; i < transformer->sought.count && bounder.is_complete; i++)
        bound_states(&bounder, &transformer->sought.items[i], states);
    return bounder.is_complete;
}
