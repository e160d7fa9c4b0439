// A transformer as a C file, whose opening comment says the same in words.
#include "plugin/solver/numbers/formats.h"
#include "plugin/solver/optimal/print.h"
#include "plugin/solver/optimal/transformer.h"
#include "plugin/support/writer.h"

#include <ctype.h>
#include <string.h>

static const char HELPERS[] =
    "static inline bound floor_div(bound a, bound b) { return a / b - (a % b < 0); }\n"
    "#define floor_mod(a, b) ((a) - (b) * floor_div(a, b))\n\n";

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

const char *row_identifier(Arena *arena, const Row *row) {
    static const char *const SUFFIXES[] = {
        [ROW_MAXIMUM] = "max", [ROW_MINIMUM] = "min", [ROW_NAN] = "may_be_nan"};
    Writer out = {.arena = arena};
    write_words(&out, row->label);
    writer_print(&out, "_%s%s", SUFFIXES[row->kind], row->cell ? "_if_" : "");
    write_words(&out, row->cell ? row->cell : "");
    return writer_text(&out);
}

static const char *print_value(const Transformer *transformer, const Row *row, Formula bound, bool is_code) {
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

// One line for each case, the first that applies.
static void describe_cases(const Transformer *transformer, Writer *out, const Row *row, Formula bound,
                           const char *tests) {
    Smt *smt = transformer->smt;
    if (formula_kind(smt, bound) != Z3_OP_ITE) {
        writer_print(out, "//       %s%s%s\n", print_value(transformer, row, bound, false),
                     tests ? "   if " : "   otherwise", tests ? tests : "");
        return;
    }
    const char *test = print_formula(smt, transformer->parameters, formula_operand(smt, bound, 0), false);
    describe_cases(transformer, out, row, formula_operand(smt, bound, 1),
                   tests ? arena_format(smt->arena, "%s and %s", tests, test) : test);
    describe_cases(transformer, out, row, formula_operand(smt, bound, 2), tests);
}

static void describe_rows(const Transformer *transformer, Writer *out, Rows rows) {
    static const char *const RELATIONS[] = {
        [ROW_MAXIMUM] = "<=", [ROW_MINIMUM] = ">=", [ROW_NAN] = "may be NaN:"};
    for (size_t i = 0; i < rows.count; i++) {
        const Row *row = &rows.items[i];
        writer_print(out, "//   %s%s%s%s %s", row->cell ? "where " : "", row->cell ? row->cell : "",
                     row->cell ? ": " : "", row->label, RELATIONS[row->kind]);
        if (formula_kind(transformer->smt, row->bound) == Z3_OP_ITE) {
            writer_print(out, "\n");
            describe_cases(transformer, out, row, row->bound, NULL);
        } else {
            writer_print(out, " %s\n", print_value(transformer, row, row->bound, false));
        }
    }
}

static void describe(const Transformer *transformer, Writer *out) {
    writer_print(out, "// The tightest bounds on the %s of %s.\n",
                 transformer->is_backward ? "inputs" : "outputs", transformer->function->name);
    for (size_t i = 0; i + 1 < transformer->given.count; i += 2)
        writer_print(out, "%s//   %s <= %s <= %s\n", i ? "" : "// Given:\n",
                     transformer->parameters.items[i + 1].name, transformer->given.items[i].label,
                     transformer->parameters.items[i].name);
    for (size_t i = 0; i < transformer->loops.cuts.count; i++) {
        const Cut *cut = transformer->loops.cuts.items[i];
        if (cut->is_recursion)
            writer_print(out, "// Of every call:\n");
        else
            writer_print(out, "// At the loop on line %u:\n",
                         transformer->program->sites[cut->site].position.line);
        describe_rows(transformer, out, transformer->loops.rows[i]);
    }
    writer_print(out, "// %s:\n", transformer->is_backward ? "Before it" : "When it returns");
    describe_rows(transformer, out, transformer->sought);
}

static void write_tests(const Transformer *transformer, Writer *out, const Row *row, Formula bound,
                        int indent) {
    Smt *smt = transformer->smt;
    if (formula_kind(smt, bound) != Z3_OP_ITE) {
        writer_print(out, "%*sbounds.%s = %s;\n", indent, "", row_identifier(smt->arena, row),
                     print_value(transformer, row, bound, true));
        return;
    }
    writer_print(out, "%*sif (%s) {\n", indent, "",
                 print_formula(smt, transformer->parameters, formula_operand(smt, bound, 0), true));
    write_tests(transformer, out, row, formula_operand(smt, bound, 1), indent + 4);
    writer_print(out, "%*s} else {\n", indent, "");
    write_tests(transformer, out, row, formula_operand(smt, bound, 2), indent + 4);
    writer_print(out, "%*s}\n", indent, "");
}

static const char *type_of(const Row *row) {
    return row->kind == ROW_NAN ? "int" : row->float_bits ? "long double" : "bound";
}

// The minimum comes before its maximum.
static size_t in_order(Rows rows, size_t index) {
    return rows.items[index].kind == ROW_NAN       ? index
           : rows.items[index].kind == ROW_MAXIMUM ? index + 1
                                                   : index - 1;
}

static bool needs_wide_bounds(const Smt *smt, Rows rows) {
    enum { SAFE_BITS = 40 };
    Integer ceiling;
    for (size_t i = 0; i < rows.count; i++)
        if (!rows.items[i].float_bits &&
            (!smt_read_numeral(smt, rows.items[i].ceiling, &ceiling) || ceiling >> SAFE_BITS > 0))
            return true;
    return false;
}

static void write_signature(const Transformer *transformer, Writer *out) {
    Arena *arena = transformer->smt->arena;
    const char *name = transformer->function->name;
    writer_print(out, "// Where there is no value, the minimum is above the maximum.\nstruct %s_bounds {\n",
                 name);
    for (size_t i = 0; i < transformer->sought.count; i++) {
        const Row *row = &transformer->sought.items[in_order(transformer->sought, i)];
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
        const Row *row = &transformer->given.items[i];
        const char *limit =
            print_formula(smt, (Scalars){0}, smt_scale(smt, i % 2 ? -1 : 1, row->ceiling), true);
        writer_print(out, "    if (%s %c %s)\n        %s = %s;\n", parameters[i].name, i % 2 ? '<' : '>',
                     limit, parameters[i].name, limit);
    }
    for (size_t i = 0; i < transformer->given.count; i += 2)
        writer_print(out, "%s%s > %s", i ? " || " : "    if (", parameters[i + 1].name, parameters[i].name);
    if (!transformer->given.count)
        return;
    writer_print(out, ") {\n");
    for (size_t i = 0; i < transformer->sought.count; i++)
        write_tests(transformer, out, &transformer->sought.items[i], transformer->sought.items[i].floor, 8);
    writer_print(out, "        return bounds;\n    }\n");
}

// The reals past the largest float stand for the infinity.
static void write_overflow(const Transformer *transformer, Writer *out, const Row *row) {
    Smt *smt = transformer->smt;
    Format format = format_of(smt, row->float_bits);
    if (row->ceiling != smt_simplify(smt, format.infinity))
        return;
    const char *name = row_identifier(smt->arena, row), *sign = row->kind == ROW_MINIMUM ? "-" : "";
    writer_print(out, "    if (%sbounds.%s > %s)\n        bounds.%s = %sINFINITY;\n", sign, name,
                 row->float_bits == 32 ? "FLT_MAX" : "DBL_MAX", name, sign);
}

const char *transformer_write(const Transformer *transformer) {
    Smt *smt = transformer->smt;
    Writer out = {.arena = smt->arena}, body = {.arena = smt->arena};
    write_signature(transformer, &body);
    write_entry(transformer, &body);
    for (size_t i = 0; i < transformer->sought.count; i++) {
        const Row *row = &transformer->sought.items[in_order(transformer->sought, i)];
        write_tests(transformer, &body, row, row->bound, 4);
        if (row->float_bits)
            write_overflow(transformer, &body, row);
    }
    const char *code = writer_text(&body);
    describe(transformer, &out);
    bool is_wide = needs_wide_bounds(smt, transformer->given) ||
                   needs_wide_bounds(smt, transformer->sought) || strstr(code, "__int128");
    writer_print(&out, "%s\ntypedef %s bound;\n\n%s%s    return bounds;\n}\n",
                 strstr(code, "long double") ? "#include <float.h>\n#include <math.h>\n" : "",
                 is_wide ? "__int128" : "long long", strstr(code, "floor_") ? HELPERS : "", code);
    return writer_text(&out);
}
