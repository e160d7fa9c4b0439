// Sparse linear equations with exact coefficients. They are immutable, and made in the scratch arena.
#ifndef AI_DOMAINS_AFFINE_EQUATION_H
#define AI_DOMAINS_AFFINE_EQUATION_H

#include "domains/domain.h"
#include "domains/exact/exact.h"

// Columns are the client's dimensions, and these.
#define COLUMN_CONSTANT ((Dimension)0)      // stands for 1
#define COLUMN_SHADOW ((Dimension)1 << 30)  // added to a column: a second copy of it
#define COLUMN_SUBJECT ((Dimension)1 << 31) // the value of the form that is asked about

typedef struct {
    Exact coefficient;
    Dimension column;
} Coefficient;

// The sum of the entries is 0. Columns ascend, and the coefficients are coprime and not 0.
typedef struct {
    uint32_t count;
    bool is_stored; // in the arena of results
    Coefficient entries[];
} Equation;

// The highest column. The equation 0 = 0 counts as a constant.
static inline Dimension equation_pivot(const Equation *equation) {
    return equation->count ? equation->entries[equation->count - 1].column : COLUMN_CONSTANT;
}

// The index of the first entry that is not the constant.
static inline uint32_t equation_first_term(const Equation *equation) {
    return equation->count && equation->entries[0].column == COLUMN_CONSTANT;
}

// form = 0
const Equation *equation_of_form(Workspace *space, const Linear *form);
// form = column, which is above the form's dimensions.
const Equation *equation_defining(Workspace *space, Dimension column, const Linear *form);
// False if it does not fit.
bool equation_to_form(const Equation *equation, Linear *form);

Exact equation_coefficient(const Equation *equation, Dimension column);
bool equation_mentions(const Equation *equation, Dimension column);
// Up to the sign.
bool equation_equal(const Equation *a, const Equation *b);
// The combination in which the column cancels. `by` mentions it.
const Equation *equation_cancel(Workspace *space, const Equation *equation, const Equation *by,
                                Dimension column);
// Moves the entries to their shadow columns, and may also leave them in place.
const Equation *equation_to_shadow(Workspace *space, const Equation *equation, bool keeps_original);
// Moves entries back from shadow columns, to columns that are not in use.
const Equation *equation_from_shadow(Workspace *space, const Equation *equation);
const Equation *equation_store(Workspace *space, const Equation *equation);

#endif
