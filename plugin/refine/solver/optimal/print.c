#include "plugin/refine/solver/optimal/print.h"

#include "domains/smt/eliminate.h"
#include "plugin/refine/solver/numbers/formats.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Smt *smt;
    Scalars variables;
    bool is_code;
} SummaryPrinter;

Formula formula_normalise(const Smt *smt, Formula formula) {
    static const char *const SWITCHES[] = {"som", "arith_lhs", "sort_sums", "gcd_rounding"};
    Z3_params parameters = smt_checked(smt, Z3_mk_params(smt->z3));
    Z3_params_inc_ref(smt->z3, parameters);
    for (size_t i = 0; i < COUNT_OF(SWITCHES); i++)
        Z3_params_set_bool(smt->z3, parameters, Z3_mk_string_symbol(smt->z3, SWITCHES[i]), true);
    Formula normal = Z3_simplify_ex(smt->z3, formula, parameters);
    Z3_params_dec_ref(smt->z3, parameters);
    return smt_checked(smt, normal);
}

static const char *print_real(const SummaryPrinter *printer, Formula numeral) {
    char *rest;
    long double value = strtold(Z3_get_numeral_string(printer->smt->z3, numeral), &rest);
    value /= *rest == '/' ? strtold(rest + 1, NULL) : 1;
    const char *text = arena_format(printer->smt->arena, printer->is_code ? "%.21Lg" : "%.9Lg", value);
    return printer->is_code && strpbrk(text, ".e") ? arena_format(printer->smt->arena, "%sL", text)
           : printer->is_code && strlen(text) > 9  ? arena_format(printer->smt->arena, "%s.0L", text)
                                                   : text;
}

static const char *print_numeral(const SummaryPrinter *printer, Formula numeral) {
    Integer value, unit = (Integer)1 << 32;
    char text[INTEGER_TEXT_SIZE];
    if (formula_sort(printer->smt, numeral) == smt_real(printer->smt) ||
        !smt_read_numeral(printer->smt, numeral, &value))
        return print_real(printer, numeral);
    if (!printer->is_code || (value > INT64_MIN && value <= INT64_MAX))
        return arena_format(printer->smt->arena, "%s", integer_format(value, text));
    return arena_format(printer->smt->arena, "((__int128)%lld * 4294967296 + %lld)",
                        (long long)(value / unit), (long long)(value % unit));
}

static const char *print(const SummaryPrinter *printer, Formula formula);

static bool is_negative(const Smt *smt, Formula summand) {
    Formula factor = formula_kind(smt, summand) == Z3_OP_MUL ? formula_operand(smt, summand, 0) : summand;
    return Z3_is_numeral_ast(smt->z3, factor) && Z3_get_numeral_string(smt->z3, factor)[0] == '-';
}

static Formula negate(const Smt *smt, Formula term) {
    return formula_normalise(smt, smt_scale(smt, -1, term));
}

static Formulas summands_of(Smt *smt, Formula term) {
    Formulas summands = {0};
    bool is_sum = formula_kind(smt, term) == Z3_OP_ADD;
    // The constant goes last.
    for (int is_constant = 0; is_constant <= 1; is_constant++) {
        for (unsigned i = 0; i < (is_sum ? formula_arity(smt, term) : 1); i++) {
            Formula summand = is_sum ? formula_operand(smt, term, i) : term;
            if (Z3_is_numeral_ast(smt->z3, summand) == is_constant)
                VECTOR_PUSH(smt->arena, summands, summand);
        }
    }
    return summands;
}

static const char *print_sum(const SummaryPrinter *printer, Formula term) {
    Smt *smt = printer->smt;
    Formulas summands = summands_of(smt, term);
    const char *text = print(printer, summands.items[0]);
    for (size_t i = 1; i < summands.count; i++) {
        bool subtracts = is_negative(smt, summands.items[i]);
        text = arena_format(smt->arena, "%s %c %s", text, subtracts ? '-' : '+',
                            print(printer, subtracts ? negate(smt, summands.items[i]) : summands.items[i]));
    }
    return text;
}

// What is subtracted goes to the right side.
static const char *print_comparison(const SummaryPrinter *printer, Formula atom, bool holds) {
    static const char *const SIGNS[][2] = {{">", "<="}, {"<", ">="}, {">=", "<"}, {"<=", ">"}, {"!=", "=="}};
    Smt *smt = printer->smt;
    Z3_decl_kind kind = formula_kind(smt, atom);
    Formulas summands = summands_of(smt, formula_normalise(smt, atom_difference(smt, atom)));
    Formula sides[2];
    sides[0] = sides[1] = smt_numeral(smt, 0, formula_sort(smt, summands.items[0]));
    bool is_flipped = true;
    for (size_t i = 0; i < summands.count; i++)
        is_flipped &= is_negative(smt, summands.items[i]) || Z3_is_numeral_ast(smt->z3, summands.items[i]);
    for (size_t i = 0; i < summands.count; i++) {
        Formula summand = is_flipped ? negate(smt, summands.items[i]) : summands.items[i];
        bool is_right = is_negative(smt, summand) || Z3_is_numeral_ast(smt->z3, summand);
        sides[is_right] = smt_add(smt, sides[is_right], is_right ? negate(smt, summand) : summand);
    }
    return arena_format(smt->arena, "%s %s %s", print(printer, formula_normalise(smt, sides[0])),
                        SIGNS[kind == Z3_OP_EQ ? 4 : (kind - Z3_OP_LE) ^ is_flipped][holds],
                        print(printer, formula_normalise(smt, sides[1])));
}

static const char *print_product(const SummaryPrinter *printer, Formula product) {
    Smt *smt = printer->smt;
    const char *factor = print(printer, formula_operand(smt, product, 0));
    Formula other = formula_operand(smt, product, 1);
    const char *format = formula_kind(smt, other) == Z3_OP_ADD ? "%s%s(%s)" : "%s%s%s";
    bool negates = strcmp(factor, "-1") == 0;
    return arena_format(smt->arena, format, negates ? "-" : factor, negates ? "" : " * ",
                        print(printer, other));
}

static const char *print(const SummaryPrinter *printer, Formula formula) {
    Smt *smt = printer->smt;
    Z3_decl_kind kind = formula_kind(smt, formula);
    for (size_t i = 0; i < printer->variables.count; i++)
        if (printer->variables.items[i].term == formula)
            return printer->variables.items[i].name ? printer->variables.items[i].name : UNNAMED;
    Formula atom = kind == Z3_OP_NOT ? formula_operand(smt, formula, 0) : formula;
    if (formula_is_atom(smt, atom) && atom_difference(smt, atom))
        return print_comparison(printer, atom, atom == formula);
    if (kind == Z3_OP_ANUM || kind == Z3_OP_ADD)
        return kind == Z3_OP_ADD ? print_sum(printer, formula) : print_numeral(printer, formula);
    if (kind == Z3_OP_MUL && formula_arity(smt, formula) == 2)
        return print_product(printer, formula);
    if (kind == Z3_OP_NOT)
        return arena_format(smt->arena, "!%s", print(printer, atom));
    // Nothing else is left in a normal form of what is printed.
    smt_checked(smt, kind == Z3_OP_IDIV || kind == Z3_OP_MOD ? formula : NULL);
    return arena_format(smt->arena, "floor_%s(%s, %s)", kind == Z3_OP_MOD ? "mod" : "div",
                        print(printer, formula_operand(smt, formula, 0)),
                        print(printer, formula_operand(smt, formula, 1)));
}

const char *print_formula(Smt *smt, Scalars variables, Formula formula, bool is_code) {
    bool is_term = formula_sort(smt, formula) != smt_boolean(smt);
    return print(&(SummaryPrinter){smt, variables, is_code},
                 is_term ? formula_normalise(smt, formula) : formula);
}
