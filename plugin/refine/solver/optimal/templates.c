#include "plugin/refine/solver/optimal/templates.h"

#include "plugin/refine/solver/numbers/formats.h"
#include "plugin/refine/solver/optimal/print.h"

#include <string.h>

// A linear form with the limits of its values. It is undefined where a variable is NaN.
typedef struct {
    Formula term, low, high, is_defined;
    unsigned float_bits;
    bool is_mixed;
} Sum;

static Formula integer(const Smt *smt, Integer value) {
    return smt_numeral(smt, value, linear_theory.sort(smt, OFFSET_TYPE));
}

static Sum sum_of(const Smt *smt, const Scalar *variable, int64_t factor) {
    Sum sum = {variable->term, .is_defined = smt->yes};
    if (variable->type.kind == TYPE_FLOAT) {
        sum.float_bits = variable->type.bits;
        sum.high = format_of(smt, variable->type.bits).infinity;
        sum.low = smt_scale(smt, -1, sum.high);
        sum.is_defined = smt_not(smt, variable->is_nan);
    } else {
        Range range = range_of_type(variable->type.bits, variable->type.is_signed);
        sum.low = integer(smt, range.low);
        sum.high = integer(smt, range.high);
    }
    if (variable->type.bits == 1)
        sum.term = smt_choose(smt, sum.term, integer(smt, 1), integer(smt, 0));
    return (Sum){smt_scale(smt, factor, sum.term),
                 smt_scale(smt, factor, factor < 0 ? sum.high : sum.low),
                 smt_scale(smt, factor, factor < 0 ? sum.low : sum.high),
                 sum.is_defined,
                 sum.float_bits,
                 false};
}

static Sum add(const Smt *smt, Sum a, Sum b) {
    if (a.is_mixed || a.float_bits != b.float_bits)
        return (Sum){.is_mixed = true};
    return (Sum){smt_add(smt, a.term, b.term),
                 smt_add(smt, a.low, b.low),
                 smt_add(smt, a.high, b.high),
                 smt_and(smt, a.is_defined, b.is_defined),
                 a.float_bits,
                 false};
}

static void add_row(Smt *smt, Rows *rows, RowKind kind, Sum sum, const char *label) {
    Z3_sort sort = formula_sort(smt, sum.term);
    Formula floor =
        sum.float_bits ? smt_scale(smt, 2, sum.low) : smt_subtract(smt, sum.low, smt_numeral(smt, 1, sort));
    VECTOR_PUSH(smt->arena, *rows,
                (TemplateRow){kind, sum.term, sum.is_defined, smt_symbol(smt, sort), smt_simplify(smt, floor),
                              smt_simplify(smt, sum.high), label, .float_bits = sum.float_bits});
}

static void add_both_bounds(Smt *smt, Rows *rows, Sum sum, const char *label) {
    if (sum.is_mixed)
        return;
    add_row(smt, rows, ROW_MAXIMUM, sum, label);
    add_row(smt, rows, ROW_MINIMUM,
            (Sum){smt_scale(smt, -1, sum.term), smt_scale(smt, -1, sum.high), smt_scale(smt, -1, sum.low),
                  sum.is_defined, sum.float_bits, false},
            label);
}

static const char *name_of(const Scalar *variable) {
    return variable->name ? variable->name : UNNAMED;
}

static void add_variable(Smt *smt, Rows *rows, const Scalar *variable) {
    add_both_bounds(smt, rows, sum_of(smt, variable, 1), name_of(variable));
    if (variable->is_nan && variable->is_nan != smt->no)
        add_row(smt, rows, ROW_NAN,
                sum_of(smt, &(Scalar){variable->is_nan, .type = {TYPE_INTEGER, 1, false}}, 1),
                name_of(variable));
}

static void add_pair(Smt *smt, Rows *rows, const Scalar *a, const Scalar *b, bool has_sum) {
    for (int sign = -1; sign <= (has_sum ? 1 : -1) && a->type.bits > 1 && b->type.bits > 1; sign += 2)
        add_both_bounds(smt, rows, add(smt, sum_of(smt, a, 1), sum_of(smt, b, sign)),
                        arena_format(smt->arena, "%s %c %s", name_of(a), sign < 0 ? '-' : '+', name_of(b)));
}

static const Scalar *find_variable(Scalars variables, const char *name) {
    for (size_t i = 0; i < variables.count; i++)
        if (variables.items[i].name && strcmp(variables.items[i].name, name) == 0)
            return &variables.items[i];
    return NULL;
}

bool form_fits(const NamedForm *form, Scalars variables) {
    for (size_t i = 0; i < form->count; i++) {
        const Scalar *variable = find_variable(variables, form->names[i]),
                     *first = find_variable(variables, form->names[0]);
        if (!variable || variable->type.kind != first->type.kind ||
            (variable->type.kind == TYPE_FLOAT && variable->type.bits != first->type.bits))
            return false;
    }
    return true;
}

static bool names_one_of(const NamedForm *form, Scalars variables, size_t count) {
    for (size_t i = 0; i < form->count; i++)
        if (find_variable((Scalars){variables.items, count, count}, form->names[i]))
            return true;
    return false;
}

static Sum sum_of_form(const Smt *smt, const NamedForm *form, Scalars variables) {
    Sum sum = sum_of(smt, find_variable(variables, form->names[0]), form->coefficients[0]);
    for (size_t i = 1; i < form->count; i++)
        sum = add(smt, sum, sum_of(smt, find_variable(variables, form->names[i]), form->coefficients[i]));
    Formula constant = smt_numeral(smt, form->constant, formula_sort(smt, sum.term));
    return add(smt, sum, (Sum){constant, constant, constant, smt->yes, sum.float_bits, false});
}

static Rows split_by_form(Smt *smt, Rows rows, const NamedForm *form, Scalars variables) {
    Formula term = sum_of_form(smt, form, variables).term,
            zero = smt_numeral(smt, 0, formula_sort(smt, term));
    return rows_split(smt, rows, form->is_strict ? MAKE(smt, lt, term, zero) : MAKE(smt, le, term, zero),
                      form->text, arena_format(smt->arena, "!(%s)", form->text));
}

Rows template_rows(Smt *smt, const Template *template, Scalars variables, size_t count) {
    Rows rows = {0};
    for (size_t i = 0; i < count; i++)
        add_variable(smt, &rows, &variables.items[i]);
    for (size_t i = 0; template->has_pairs && i < count; i++)
        for (size_t j = i + 1; j + template->unpaired < variables.count; j++)
            add_pair(smt, &rows, &variables.items[i], &variables.items[j], !template->has_no_sums);
    for (size_t i = 0; i < template->forms.count; i++) {
        const NamedForm *form = &template->forms.items[i];
        if (form_fits(form, variables) && names_one_of(form, variables, count))
            add_both_bounds(smt, &rows, sum_of_form(smt, form, variables), form->text);
    }
    for (size_t i = 0; i < template->partitions.count; i++)
        if (form_fits(&template->partitions.items[i], variables))
            rows = split_by_form(smt, rows, &template->partitions.items[i], variables);
    return rows;
}

Rows rows_split(Smt *smt, Rows rows, Formula test, const char *if_so, const char *if_not) {
    Rows split = {0};
    for (size_t i = 0; i < 2 * rows.count; i++) {
        bool holds = i < rows.count;
        TemplateRow row = rows.items[holds ? i : i - rows.count];
        row.condition = smt_and(smt, row.condition, holds ? test : smt_not(smt, test));
        row.bound = smt_symbol(smt, formula_sort(smt, row.form));
        row.cell = arena_format(smt->arena, "%s%s%s", row.cell ? row.cell : "", row.cell ? " && " : "",
                                holds ? if_so : if_not);
        VECTOR_PUSH(smt->arena, split, row);
    }
    return split;
}

Formula row_finite_ceiling(const Smt *smt, const TemplateRow *row) {
    if (!row->float_bits)
        return row->kind == ROW_NAN ? integer(smt, 0) : row->ceiling;
    Format format = format_of(smt, row->float_bits);
    return smt_simplify(
        smt, MAKE(smt, div, MAKE(smt, mul, 2, (Formula[]){row->ceiling, format.largest}), format.infinity));
}

Formula rows_hold(const Smt *smt, Rows rows) {
    Formula all = smt->yes;
    for (size_t i = 0; i < rows.count; i++)
        all = smt_and(smt, all,
                      smt_implies(smt, rows.items[i].condition,
                                  MAKE(smt, le, rows.items[i].form, rows.items[i].bound)));
    return all;
}

Formula rows_are_sensible(const Smt *smt, Rows rows) {
    Formula all = smt->yes;
    for (size_t i = 0; i < rows.count; i++) {
        const TemplateRow *row = &rows.items[i];
        all = smt_and(
            smt, all,
            smt_and(smt, MAKE(smt, le, row->floor, row->bound), MAKE(smt, le, row->bound, row->ceiling)));
    }
    return all;
}
