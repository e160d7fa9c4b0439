#include "plugin/refine/solver/optimal/relax.h"

#include "domains/smt/eliminate.h"
#include "domains/support/hash.h"
#include "plugin/refine/solver/optimal/print.h"

typedef struct {
    Formula whole, real;
} RelaxedImage;

typedef struct {
    Smt *smt;
    Table images;
    Formula facts; // that hold of the integers, and not of all reals
} Relaxer;

static bool is_integer(const Smt *smt, Formula term) {
    return Z3_get_sort_kind(smt->z3, formula_sort(smt, term)) == Z3_INT_SORT;
}

static Formula real(const Smt *smt, Integer value) {
    return smt_numeral(smt, value, smt_real(smt));
}

// Nothing lies strictly between `low` and `low + 1`.
static void add_gap(Relaxer *relaxer, Formula term, Formula low) {
    const Smt *smt = relaxer->smt;
    relaxer->facts =
        smt_and(smt, relaxer->facts,
                smt_or(smt, MAKE(smt, le, term, low), MAKE(smt, le, smt_add(smt, low, real(smt, 1)), term)));
}

// A remainder stays exact up to twice its divisor, which is as far as a counter gets.
static Formula divide(Relaxer *relaxer, Formula dividend, Formula divisor, bool wants_remainder) {
    Smt *smt = relaxer->smt;
    Formula quotient = smt_symbol(smt, smt_real(smt));
    Formula rest = smt_subtract(smt, dividend, MAKE(smt, mul, 2, (Formula[]){divisor, quotient}));
    relaxer->facts = smt_and(smt, relaxer->facts,
                             smt_and(smt, MAKE(smt, le, real(smt, 0), rest),
                                     MAKE(smt, le, smt_add(smt, rest, real(smt, 1)), divisor)));
    for (Integer low = -1; wants_remainder && low <= 1; low++)
        add_gap(relaxer, quotient, real(smt, low));
    return wants_remainder ? rest : quotient;
}

static Formula compare(Relaxer *relaxer, Z3_decl_kind kind, Formula a, Formula b) {
    const Smt *smt = relaxer->smt;
    if (kind == Z3_OP_EQ)
        return smt_and(smt, compare(relaxer, Z3_OP_LE, a, b), compare(relaxer, Z3_OP_GE, a, b));
    if (kind == Z3_OP_LT || kind == Z3_OP_GT)
        return smt_not(smt, compare(relaxer, kind == Z3_OP_LT ? Z3_OP_GE : Z3_OP_LE, a, b));
    Formula lesser = kind == Z3_OP_LE ? a : b, greater = kind == Z3_OP_LE ? b : a;
    add_gap(relaxer, lesser, greater);
    return MAKE(smt, le, lesser, greater);
}

// The last operand was an integer.
static Formula rebuild(Relaxer *relaxer, Z3_decl_kind kind, unsigned arity, const Formula *operands) {
    const Smt *smt = relaxer->smt;
    switch (kind) {
    case Z3_OP_ADD:
        return MAKE(smt, add, arity, operands);
    case Z3_OP_MUL:
        return MAKE(smt, mul, arity, operands);
    case Z3_OP_ITE:
        return smt_choose(smt, operands[0], operands[1], operands[2]);
    case Z3_OP_IDIV:
    case Z3_OP_MOD:
        return divide(relaxer, operands[0], operands[1], kind == Z3_OP_MOD);
    default:
        // Nothing else is made, or left by the simplifier.
        smt_checked(smt, kind == Z3_OP_EQ || (kind >= Z3_OP_LE && kind <= Z3_OP_GT) ? operands[0] : NULL);
        return compare(relaxer, kind, operands[0], operands[1]);
    }
}

static bool is_image_of(const void *item, const void *key) {
    return ((const RelaxedImage *)item)->whole == key;
}

static Formula relax(Relaxer *relaxer, Formula formula);

static Formula relax_anew(Relaxer *relaxer, Formula formula) {
    Smt *smt = relaxer->smt;
    unsigned arity = formula_arity(smt, formula);
    if (arity == 0 && !is_integer(smt, formula))
        return formula;
    if (arity == 0)
        return Z3_is_numeral_ast(smt->z3, formula) ? smt_simplify(smt, MAKE(smt, int2real, formula))
                                                   : smt_symbol(smt, smt_real(smt));
    Formula *operands = ARENA_NEW(smt->arena, Formula, arity);
    for (unsigned i = 0; i < arity; i++)
        operands[i] = relax(relaxer, formula_operand(smt, formula, i));
    return is_integer(smt, formula_operand(smt, formula, arity - 1))
               ? rebuild(relaxer, formula_kind(smt, formula), arity, operands)
               : smt_checked(smt, Z3_update_term(smt->z3, formula, arity, operands));
}

static Formula relax(Relaxer *relaxer, Formula formula) {
    uint64_t hash = hash_mix(0, (uintptr_t)formula);
    const RelaxedImage *known = table_find(&relaxer->images, hash, is_image_of, formula);
    if (known)
        return known->real;
    RelaxedImage image = {formula, relax_anew(relaxer, formula)};
    table_insert(relaxer->smt->arena, &relaxer->images, hash,
                 arena_copy(relaxer->smt->arena, &image, sizeof image));
    return image.real;
}

// A positive multiple of the term, over the integers; NULL if it has other symbols than their images.
static Formula restore_term(const Smt *smt, Formula term, Formulas wholes, Formulas reals) {
    const Formula *coefficients = term_coefficients(smt, term, reals);
    Formula scale = real(smt, 1), sum = NULL;
    for (size_t i = 0; i <= reals.count; i++) {
        Formula scaled = smt_simplify(smt, MAKE(smt, mul, 2, (Formula[]){scale, coefficients[i]}));
        if (!Z3_is_numeral_ast(smt->z3, scaled))
            return NULL;
        scale = MAKE(
            smt, mul, 2,
            (Formula[]){scale, MAKE(smt, int2real, smt_checked(smt, Z3_get_denominator(smt->z3, scaled)))});
    }
    for (size_t i = reals.count + 1; i-- > 0;) {
        Formula factor =
            smt_simplify(smt, MAKE(smt, real2int, MAKE(smt, mul, 2, (Formula[]){scale, coefficients[i]})));
        sum = sum ? smt_add(smt, sum, MAKE(smt, mul, 2, (Formula[]){factor, wholes.items[i]})) : factor;
    }
    return sum;
}

static Formula restore(Smt *smt, Formula formula, Formulas wholes, Formulas reals) {
    Formulas atoms = formula_atoms(smt, formula);
    for (size_t i = 0; i < atoms.count; i++) {
        Formula difference = atom_difference(smt, atoms.items[i]);
        Formula term = difference ? restore_term(smt, difference, wholes, reals) : NULL;
        if (!term)
            continue;
        Z3_decl_kind kind = formula_kind(smt, atoms.items[i]);
        Formula zero = smt_numeral(smt, 0, formula_sort(smt, term)), at_most = MAKE(smt, le, term, zero),
                at_least = MAKE(smt, le, zero, term);
        Formula atom = kind == Z3_OP_EQ                       ? smt_and(smt, at_most, at_least)
                       : kind == Z3_OP_LE || kind == Z3_OP_GT ? at_most
                                                              : at_least;
        atom = formula_normalise(smt, kind == Z3_OP_LT || kind == Z3_OP_GT ? smt_not(smt, atom) : atom);
        formula = smt_substitute(smt, formula, 1, &atoms.items[i], &atom);
    }
    return formula;
}

Formula relaxed_eliminate(Smt *smt, Formula formula, Formulas kept, Formula context, size_t most_cases,
                          bool *is_complete) {
    Relaxer relaxer = {smt, .facts = smt->yes};
    Formulas images = {0}, wholes = {0}, reals = {0};
    for (size_t i = 0; i < kept.count; i++) {
        VECTOR_PUSH(smt->arena, images, relax(&relaxer, kept.items[i]));
        if (images.items[i] == kept.items[i])
            continue;
        VECTOR_PUSH(smt->arena, wholes, kept.items[i]);
        VECTOR_PUSH(smt->arena, reals, images.items[i]);
    }
    Formula relaxed = relax(&relaxer, formula);
    relaxed = smt_and(smt, relaxed, relaxer.facts);
    relaxer.facts = smt->yes;
    context = relax(&relaxer, context);
    return restore(
        smt,
        smt_eliminate(smt, relaxed, images, smt_and(smt, context, relaxer.facts), most_cases, is_complete),
        wholes, reals);
}
