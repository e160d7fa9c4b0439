#include "plugin/refine/solver/optimal/describe.h"

#include "plugin/refine/solver/optimal/print.h"

#include <ctype.h>
#include <string.h>

static void write_words(Writer *out, const char *text) {
    static const char SIGNS[] = "+-*<>=!&";
    static const char *const WORDS[] = {"_plus_", "_minus_", "_", "_lt_", "_gt_", "_eq_", "_not_", "_and_"};
    for (; *text; text++) {
        const char *sign = strchr(SIGNS, *text);
        bool follows_gap = !out->bytes.count || out->bytes.items[out->bytes.count - 1] == '_';
        if (isalnum((unsigned char)*text) || *text == '_')
            writer_print(out, "%s%c", !out->bytes.count && isdigit((unsigned char)*text) ? "form_" : "",
                         *text);
        else if (sign && !(*text == '&' && text[1] == '&'))
            writer_print(out, "%s", WORDS[sign - SIGNS] + follows_gap);
    }
}

const char *row_identifier(Arena *arena, const TemplateRow *row) {
    static const char *const SUFFIXES[] = {
        [ROW_MAXIMUM] = "max", [ROW_MINIMUM] = "min", [ROW_NAN] = "may_be_nan"};
    Writer out = {.arena = arena};
    write_words(&out, row->label);
    writer_print(&out, "_%s%s", SUFFIXES[row->kind], row->cell ? "_if_" : "");
    write_words(&out, row->cell ? row->cell : "");
    return writer_text(&out);
}

const char *describe_value(const Transformer *transformer, const TemplateRow *row, Formula bound,
                           bool is_code) {
    Smt *smt = transformer->smt;
    bool is_minimum = row->kind == ROW_MINIMUM;
    if (bound == row->floor && !is_code)
        return row->kind == ROW_NAN ? "0" : "none";
    if (row->kind == ROW_NAN && bound == row->floor)
        return "0";
    if (row->float_bits && (bound == row->floor || bound == row->ceiling))
        return is_minimum == (bound == row->floor) ? "INFINITY" : "-INFINITY";
    return print_formula(smt, transformer->parameters, smt_scale(smt, is_minimum ? -1 : 1, bound), is_code);
}

const char *describe_tests(const Transformer *transformer, Formulas tests, bool is_code) {
    const char *text = NULL;
    for (size_t i = 0; i < tests.count; i++) {
        const char *test = print_formula(transformer->smt, transformer->parameters, tests.items[i], is_code);
        text = text ? arena_format(transformer->smt->arena, "%s %s %s", text, is_code ? "&&" : "and", test)
                    : test;
    }
    return text;
}

Formula limit_as_bound(const Smt *smt, Formula limit, bool is_of_loop) {
    return is_of_loop ? formula_normalise(smt, smt_scale(smt, -1, limit)) : limit;
}

// One line for each case, the first that applies.
static void describe_cases(const Transformer *transformer, Writer *out, const TemplateRow *row, Formula bound,
                           const char *tests) {
    Smt *smt = transformer->smt;
    if (formula_kind(smt, bound) != Z3_OP_ITE) {
        writer_print(out, "//       %s%s%s\n", describe_value(transformer, row, bound, false),
                     tests ? "   if " : "   otherwise", tests ? tests : "");
        return;
    }
    const char *test = print_formula(smt, transformer->parameters, formula_operand(smt, bound, 0), false);
    describe_cases(transformer, out, row, formula_operand(smt, bound, 1),
                   tests ? arena_format(smt->arena, "%s and %s", tests, test) : test);
    describe_cases(transformer, out, row, formula_operand(smt, bound, 2), tests);
}

static void describe_candidates(const Transformer *transformer, Writer *out, const TemplateRow *row,
                                bool is_of_loop) {
    bool is_largest = takes_largest(row, is_of_loop);
    writer_print(out, " the %s that applies of\n", is_largest ? "largest" : "least");
    for (size_t i = 0; i < row->candidates.count; i++) {
        const Candidate *candidate = &row->candidates.items[i];
        bool has_several = candidate->limits.count > 1;
        writer_print(out, "//       %s", !has_several ? "" : is_largest ? "min(" : "max(");
        for (size_t j = 0; j < candidate->limits.count; j++)
            writer_print(
                out, "%s%s", j ? ", " : "",
                describe_value(transformer, row,
                               limit_as_bound(transformer->smt, candidate->limits.items[j], is_of_loop),
                               false));
        const char *tests = describe_tests(transformer, candidate->tests, false);
        writer_print(out, "%s%s%s\n", has_several ? ")" : "", tests ? "   if " : "", tests ? tests : "");
    }
    writer_print(out, "//       %s   otherwise\n",
                 describe_value(transformer, row, is_of_loop ? row->ceiling : row->floor, false));
}

static void describe_row(const Transformer *transformer, Writer *out, const TemplateRow *row, bool is_of_loop,
                         const char *name) {
    static const char *const RELATIONS[] = {
        [ROW_MAXIMUM] = "<=", [ROW_MINIMUM] = ">=", [ROW_NAN] = "may be NaN:"};
    writer_print(out, "//   %s%s%s%s %s", row->cell ? "where " : "", row->cell ? row->cell : "",
                 row->cell ? ": " : "", row->label, RELATIONS[row->kind]);
    if (name)
        writer_print(out, " %s =", name);
    if (row->candidates.count) {
        describe_candidates(transformer, out, row, is_of_loop);
    } else if (formula_kind(transformer->smt, row->bound) == Z3_OP_ITE) {
        writer_print(out, "\n");
        describe_cases(transformer, out, row, row->bound, NULL);
    } else {
        writer_print(out, " %s\n", describe_value(transformer, row, row->bound, false));
    }
}

static void describe_loops(const Transformer *transformer, Writer *out) {
    const ConstraintSystem *loops = &transformer->loops;
    for (size_t i = 0, index = 0; i < loops->cuts.count; i++) {
        const Cut *cut = loops->cuts.items[i];
        if (cut->is_recursion)
            writer_print(out, "// Of every call:\n");
        else
            writer_print(out, "// At the loop on line %u:\n",
                         transformer->program->sites[cut->site].position.line);
        for (size_t j = 0; j < loops->rows[i].count; j++, index++)
            describe_row(transformer, out, &loops->rows[i].items[j], true,
                         transformer->named.count ? name_of_named(transformer, index) : NULL);
    }
}

static void describe_title(const Transformer *transformer, Writer *out) {
    writer_print(out, "// %s on the %s of %s", transformer->is_coarse ? "Bounds" : "The tightest bounds",
                 transformer->is_backward   ? "inputs"
                 : transformer->gives_loops ? "loops"
                                            : "outputs",
                 transformer->function->name);
    writer_print(out, "%s.\n",
                 transformer->is_coarse      ? ", which may be loose: the tightest have too many cases"
                 : transformer->is_unbounded ? ", if signed arithmetic had no limits"
                                             : "");
}

static bool takes_pointer(const Function *function) {
    for (uint32_t i = 1; i <= function->parameter_count; i++)
        if (function->variables[i].type.kind == TYPE_POINTER)
            return true;
    return false;
}

// The limits tell which sign an integer was taken to have.
static void describe_given(const Transformer *transformer, Writer *out) {
    if (takes_pointer(transformer->function))
        writer_print(out, "// Given that each pointer is null or has an object to itself%s\n",
                     transformer->given.count ? ", and:" : ".");
    else if (transformer->given.count)
        writer_print(out, "// Given:\n");
    for (size_t i = 0; i + 1 < transformer->given.count; i += 2) {
        const TemplateRow *maximum = &transformer->given.items[i], *minimum = maximum + 1;
        writer_print(out, "//   %s <= %s <= %s", transformer->parameters.items[i + 1].name, maximum->label,
                     transformer->parameters.items[i].name);
        if (!maximum->float_bits)
            writer_print(out, ", within [%s, %s]",
                         describe_value(transformer, minimum, minimum->ceiling, false),
                         describe_value(transformer, maximum, maximum->ceiling, false));
        writer_print(out, "\n");
    }
}

void describe_transformer(const Transformer *transformer, Writer *out) {
    const Magnitude *magnitude = &transformer->magnitude;
    describe_title(transformer, out);
    describe_given(transformer, out);
    if (magnitude->symbol)
        writer_print(
            out, "// For a finite magnitude of at least %g, and of %g times that of each float's bound%s:\n",
            magnitude->least, magnitude->factor,
            transformer->named.count ? ", given or at a loop" : " that is given");
    describe_loops(transformer, out);
    if (transformer->gives_loops)
        return;
    writer_print(out, "// %s:\n", transformer->is_backward ? "Before it" : "When it returns");
    for (size_t i = 0; i < transformer->sought.count; i++)
        describe_row(transformer, out, &transformer->sought.items[i], false, NULL);
}
