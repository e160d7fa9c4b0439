// Machine integers as terms, in one of two theories. A number of one bit is a truth value in both.
#ifndef AI_PLUGIN_REFINE_SOLVER_NUMBERS_NUMBERS_H
#define AI_PLUGIN_REFINE_SOLVER_NUMBERS_NUMBERS_H

#include "domains/smt/formulas.h"
#include "plugin/program/cfa/cfa.h"

enum { WIDEST_NUMBER = 64 };

#define OFFSET_TYPE ((Type){TYPE_INTEGER, 64, true})

// Without a term, it is one that the theory cannot express.
typedef struct {
    Formula term;
    Type type;
} Number;

// For numbers of two bits and more. What gives a formula gives NULL where the theory has none.
typedef struct {
    Z3_sort (*sort)(const Smt *smt, Type type);
    Formula (*constant)(const Smt *smt, Type type, Integer pattern);
    // That a term of the sort is a value of the type.
    Formula (*fits)(const Smt *smt, Number a);
    // With `is_exact`, the signed result is known to fit.
    Formula (*apply)(const Smt *smt, Arithmetic operation, Number a, Number b, Type type, bool is_exact);
    Formula (*overflows)(const Smt *smt, Arithmetic operation, bool is_signed, Number a, Number b);
    Formula (*compare)(const Smt *smt, Comparison comparison, Number a, Number b);
    Formula (*resize)(const Smt *smt, Number a, bool is_signed, Type type);
    bool has_reals;
} Theory;

// Bit vectors express every operation. Mathematical integers have only the linear ones, but their quantifiers
// can be eliminated; a term there is the value in the view that its type prefers.
extern const Theory bit_theory, linear_theory;

typedef struct {
    Smt *smt;
    const Theory *theory;
} Algebra;

static inline bool type_is_number(Type type) {
    return type.kind == TYPE_INTEGER && type.bits <= WIDEST_NUMBER;
}
// The value in the view of the number that has the pattern's low bits.
Integer pattern_in_view(Integer pattern, unsigned bits, bool is_signed);

// These fold constants. Their operands have terms.
Z3_sort number_sort(Algebra algebra, Type type);
Number number_constant(Algebra algebra, Type type, Integer pattern);
bool number_read(Algebra algebra, Number a, bool is_signed, Integer *value);
Formula number_fits(Algebra algebra, Number a);
Number number_apply(Algebra algebra, Arithmetic operation, Number a, Number b, Type type, bool is_exact);
Formula number_overflows(Algebra algebra, Arithmetic operation, bool is_signed, Number a, Number b);
Formula number_compare(Algebra algebra, Comparison comparison, Number a, Number b);
Number number_resize(Algebra algebra, Number a, bool is_signed, Type type);
// That its value in the view lies in the range.
Formula number_within(Algebra algebra, Number a, bool is_signed, Range range);

#endif
