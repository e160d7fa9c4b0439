// A transformer as a C file.
#include "plugin/refine/solver/numbers/formats.h"
#include "plugin/refine/solver/optimal/describe.h"
#include "plugin/refine/solver/optimal/print.h"

#include <string.h>

static const char HELPERS[] =
    "static inline bound floor_div(bound a, bound b) { return a / b - (a % b < 0); }\n"
    "#define floor_mod(a, b) ((a) - (b) * floor_div(a, b))\n\n";

static const char *type_of(const TemplateRow *row) {
    return row->kind == ROW_NAN ? "int" : row->float_bits ? "long double" : "bound";
}

// A variable that gets a row's maximum or minimum.
typedef struct {
    const Transformer *transformer;
    Writer *out;
    const TemplateRow *row;
    const char *name;
    bool is_of_loop;
} Target;

// Later terms compute with a loop's bounds, so those stay finite.
static const char *value_for(Target target, Formula bound) {
    Smt *smt = target.transformer->smt;
    return target.is_of_loop
               ? print_formula(smt, target.transformer->parameters,
                               smt_scale(smt, target.row->kind == ROW_MINIMUM ? -1 : 1, bound), true)
               : describe_value(target.transformer, target.row, bound, true);
}

static void write_tests(Target target, Formula bound, int indent) {
    Smt *smt = target.transformer->smt;
    if (formula_kind(smt, bound) != Z3_OP_ITE) {
        writer_print(target.out, "%*s%s = %s;\n", indent, "", target.name, value_for(target, bound));
        return;
    }
    writer_print(target.out, "%*sif (%s) {\n", indent, "",
                 print_formula(smt, target.transformer->parameters, formula_operand(smt, bound, 0), true));
    write_tests(target, formula_operand(smt, bound, 1), indent + 4);
    writer_print(target.out, "%*s} else {\n", indent, "");
    write_tests(target, formula_operand(smt, bound, 2), indent + 4);
    writer_print(target.out, "%*s}\n", indent, "");
}

static void write_move(Writer *out, int indent, const char *name, bool is_upwards, const char *value) {
    writer_print(out, "%*sif (%s %c %s)\n%*s%s = %s;\n", indent, "", name, is_upwards ? '<' : '>', value,
                 indent + 4, "", name, value);
}

static void write_candidate(Target target, const Candidate *candidate, int indent) {
    bool is_largest = takes_largest(target.row, target.is_of_loop);
    const char *tests = describe_tests(target.transformer, candidate->tests, true);
    writer_print(target.out, "%*s%s%s%s{\n", indent, "", tests ? "if (" : "", tests ? tests : "",
                 tests ? ") " : "");
    for (size_t i = 0; i < candidate->limits.count; i++) {
        const char *limit = value_for(
            target, limit_as_bound(target.transformer->smt, candidate->limits.items[i], target.is_of_loop));
        if (i == 0)
            writer_print(target.out, "%*s%s candidate = %s;\n", indent + 4, "", type_of(target.row), limit);
        else
            write_move(target.out, indent + 4, "candidate", !is_largest, limit);
    }
    write_move(target.out, indent + 4, target.name, is_largest, "candidate");
    writer_print(target.out, "%*s}\n", indent, "");
}

static void write_bound(Target target, int indent) {
    const TemplateRow *row = target.row;
    write_tests(target,
                !row->candidates.count ? row->bound
                : target.is_of_loop    ? row->ceiling
                                       : row->floor,
                indent);
    for (size_t i = 0; i < row->candidates.count; i++)
        write_candidate(target, &row->candidates.items[i], indent);
}

static Target result_for(const Transformer *transformer, Writer *out, const TemplateRow *row) {
    Arena *arena = transformer->smt->arena;
    return (Target){transformer, out, row, arena_format(arena, "bounds.%s", row_identifier(arena, row)),
                    false};
}

// Ends the block of an `if`.
static void write_early_return(const Transformer *transformer, Writer *out, bool is_empty, int indent) {
    for (size_t i = 0; i < transformer->sought.count; i++) {
        const TemplateRow *row = &transformer->sought.items[i];
        write_tests(result_for(transformer, out, row), is_empty ? row->floor : row->ceiling, indent + 4);
    }
    writer_print(out, "%*sreturn bounds;\n%*s}\n", indent + 4, "", indent, "");
}

// The minimum comes before its maximum.
static size_t in_order(Rows rows, size_t index) {
    return rows.items[index].kind == ROW_NAN       ? index
           : rows.items[index].kind == ROW_MAXIMUM ? index + 1
                                                   : index - 1;
}

static bool is_beyond(const Smt *smt, Formula numeral, unsigned bits) {
    Integer value;
    return formula_sort(smt, numeral) != smt_real(smt) && Z3_is_numeral_ast(smt->z3, numeral) &&
           (!smt_read_numeral(smt, numeral, &value) || (value < 0 ? -value : value) >> bits > 0);
}

// Whether a sum of a few products might not fit 64 bits.
static bool needs_wide_bounds(Smt *smt, Rows rows) {
    enum { SAFE_BITS = 40, SAFE_FACTOR_BITS = 18 };
    bool is_wide = false;
    for (size_t i = 0; i < rows.count; i++) {
        Formulas parts = formula_parts(smt, rows.items[i].bound);
        is_wide |= is_beyond(smt, rows.items[i].ceiling, SAFE_BITS);
        for (size_t j = 0; j < parts.count; j++)
            is_wide |= formula_kind(smt, parts.items[j]) == Z3_OP_MUL &&
                       is_beyond(smt, formula_operand(smt, parts.items[j], 0), SAFE_FACTOR_BITS);
    }
    return is_wide;
}

static void write_signature(const Transformer *transformer, Writer *out) {
    Arena *arena = transformer->smt->arena;
    const char *name = transformer->function->name;
    writer_print(out, "// Where there is no value, the minimum is above the maximum.\nstruct %s_bounds {\n",
                 name);
    for (size_t i = 0; i < transformer->sought.count; i++) {
        const TemplateRow *row = &transformer->sought.items[in_order(transformer->sought, i)];
        writer_print(out, "    %s %s;\n", type_of(row), row_identifier(arena, row));
    }
    writer_print(out, "};\n\nstruct %s_bounds %s_%s(%s", name, name,
                 transformer->is_backward ? "backward" : "forward", transformer->given.count ? "" : "void");
    for (size_t i = 0; i < transformer->given.count; i++)
        writer_print(out, "%s%s %s", i ? ", " : "", type_of(&transformer->given.items[i]),
                     transformer->parameters.items[in_order(transformer->given, i)].name);
    writer_print(out, ") {\n    struct %s_bounds bounds;\n", name);
}

// A given bound beyond its type is an infinite one.
static void write_entry(const Transformer *transformer, Writer *out) {
    Smt *smt = transformer->smt;
    const Scalar *parameters = transformer->parameters.items;
    for (size_t i = 0; i < transformer->given.count; i++) {
        const TemplateRow *row = &transformer->given.items[i];
        const char *limit =
            print_formula(smt, (Scalars){0}, smt_scale(smt, i % 2 ? -1 : 1, row->ceiling), true);
        write_move(out, 4, parameters[i].name, i % 2, limit);
    }
    for (size_t i = 0; i < transformer->given.count; i += 2)
        writer_print(out, "%s%s > %s", i ? " || " : "    if (", parameters[i + 1].name, parameters[i].name);
    if (!transformer->given.count)
        return;
    writer_print(out, ") {\n");
    write_early_return(transformer, out, true, 4);
}

static void write_named(const Transformer *transformer, Writer *out, int indent) {
    for (size_t i = 0; i < transformer->named.count; i++)
        write_bound(
            (Target){transformer, out, &transformer->named.items[i], name_of_named(transformer, i), true},
            indent);
}

// A loop that is not reached has its maximum far below and its minimum far above, which do not count.
static void write_need(const Transformer *transformer, Writer *out, const TemplateRow *row, const char *name,
                       const char *target, int indent) {
    if (row->float_bits)
        write_move(out, indent, target, true,
                   arena_format(transformer->smt->arena, "%s%.1f * %s", row->kind == ROW_MINIMUM ? "-" : "",
                                transformer->magnitude.factor, name));
}

// The loops' bounds grow with the error, so the magnitude is raised until it covers them.
static void write_magnitude(const Transformer *transformer, Writer *out) {
    const Magnitude *magnitude = &transformer->magnitude;
    writer_print(out, "    long double magnitude = %a;\n", magnitude->least);
    for (size_t i = 0; i < transformer->given.count; i++)
        write_need(transformer, out, &transformer->given.items[i], transformer->parameters.items[i].name,
                   "magnitude", 4);
    writer_print(out,
                 "    for (long double needed = magnitude;; magnitude = 2 * needed) {\n        if (magnitude "
                 "> %s) {\n",
                 magnitude->bits == 32 ? "FLT_MAX" : "DBL_MAX");
    write_early_return(transformer, out, false, 8);
    write_named(transformer, out, 8);
    for (size_t i = 0; i < transformer->named.count; i++)
        write_need(transformer, out, &transformer->named.items[i], name_of_named(transformer, i), "needed",
                   8);
    writer_print(out, "        if (needed <= magnitude)\n            break;\n    }\n");
}

static void write_loops(const Transformer *transformer, Writer *out) {
    for (size_t i = 0; i < transformer->named.count; i++)
        writer_print(out, "    %s %s;\n", type_of(&transformer->named.items[i]),
                     name_of_named(transformer, i));
    if (transformer->magnitude.symbol)
        write_magnitude(transformer, out);
    else
        write_named(transformer, out, 4);
    for (size_t i = 0; i < transformer->named.count; i++)
        writer_print(out, "    (void)%s;\n", name_of_named(transformer, i));
}

// The reals past the largest float stand for the infinity.
static void write_overflow(const Transformer *transformer, Writer *out, const TemplateRow *row) {
    Smt *smt = transformer->smt;
    Format format = format_of(smt, row->float_bits);
    if (row->ceiling != smt_simplify(smt, format.infinity))
        return;
    const char *name = row_identifier(smt->arena, row), *sign = row->kind == ROW_MINIMUM ? "-" : "";
    writer_print(out, "    if (%sbounds.%s > %s)\n        bounds.%s = %sINFINITY;\n", sign, name,
                 row->float_bits == 32 ? "FLT_MAX" : "DBL_MAX", name, sign);
}

static void write_results(const Transformer *transformer, Writer *out) {
    for (size_t i = 0; i < transformer->sought.count; i++) {
        Target target =
            result_for(transformer, out, &transformer->sought.items[in_order(transformer->sought, i)]);
        write_bound(target, 4);
        if (target.row->float_bits)
            write_overflow(transformer, out, target.row);
        else if (transformer->is_unbounded && target.row->kind != ROW_NAN)
            write_move(out, 4, target.name, target.row->kind == ROW_MINIMUM,
                       value_for(target, target.row->ceiling));
    }
}

const char *transformer_write(const Transformer *words, const Transformer *code) {
    Smt *smt = code->smt;
    Writer out = {.arena = smt->arena}, body = {.arena = smt->arena};
    write_signature(code, &body);
    write_entry(code, &body);
    write_loops(code, &body);
    write_results(code, &body);
    const char *text = writer_text(&body);
    describe_transformer(words, &out);
    if (words != code)
        writer_print(&out, "// The function below also leaves out the executions that overflow.\n");
    bool is_wide = needs_wide_bounds(code->smt, code->given) || needs_wide_bounds(code->smt, code->sought) ||
                   needs_wide_bounds(code->smt, code->named) || strstr(text, "__int128");
    writer_print(&out, "%s\ntypedef %s bound;\n\n%s%s    return bounds;\n}\n",
                 strstr(text, "long double") ? "#include <float.h>\n#include <math.h>\n" : "",
                 is_wide ? "__int128" : "long long", strstr(text, "floor_") ? HELPERS : "", text);
    return writer_text(&out);
}
