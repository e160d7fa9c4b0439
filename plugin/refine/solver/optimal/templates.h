// Templates: linear forms whose upper bounds are sought.
#ifndef AI_PLUGIN_REFINE_SOLVER_OPTIMAL_TEMPLATES_H
#define AI_PLUGIN_REFINE_SOLVER_OPTIMAL_TEMPLATES_H

#include "plugin/refine/solver/encode/encoding.h"
#include "plugin/refine/solver/optimal/candidates.h"

enum { MOST_FORM_TERMS = 6 };

// As the user writes it. As a partition, it parts the states where it is at most 0 from the others.
typedef struct {
    const char *text;
    const char *names[MOST_FORM_TERMS];
    int64_t coefficients[MOST_FORM_TERMS], constant;
    size_t count;
    bool is_strict; // less than 0
} NamedForm;

typedef VECTOR(NamedForm) NamedForms;

// Each variable has its own bounds in any case.
typedef struct {
    bool has_pairs;   // the sum and the difference of each two: octagons
    bool has_no_sums; // only the differences: zones
    size_t unpaired;  // except with the last so many
    NamedForms forms, partitions;
} Template;

typedef enum { ROW_MAXIMUM, ROW_MINIMUM, ROW_NAN } RowKind;

// `form <= bound` wherever the condition holds. A minimum is the maximum of the negation, and follows that
// row.
typedef struct {
    RowKind kind;
    Formula form, condition;
    Formula bound;            // a symbol, until its value is found
    Formula floor, ceiling;   // the first is below all values of the form, and stands for none
    const char *label, *cell; // the form and the condition in words; the second may be NULL
    unsigned float_bits;      // 0 for integers
    // If the bound has too many cases for a tree. For a loop's, they are those of its negation.
    Candidates candidates;
} TemplateRow;

typedef VECTOR(TemplateRow) Rows;

// Over the first `count` variables, alone or with the others. In the context's arena.
Rows template_rows(Smt *smt, const Template *template, Scalars variables, size_t count);
// Repeats each row for both outcomes of the test.
Rows rows_split(Smt *smt, Rows rows, Formula test, const char *if_so, const char *if_not);
// The ceiling if no variable is infinite or NaN.
Formula row_finite_ceiling(const Smt *smt, const TemplateRow *row);
Formula rows_hold(const Smt *smt, Rows rows);
// That the bounds lie between floor and ceiling.
Formula rows_are_sensible(const Smt *smt, Rows rows);
// Whether the variables have all of its names.
bool form_fits(const NamedForm *form, Scalars variables);

// `2*x - y`, or for a partition `x < y + 1`. Returns false if it is no such text.
bool form_parse(Arena *arena, const char *text, bool is_partition, NamedForm *form);

#endif
