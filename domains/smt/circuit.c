#include "domains/smt/circuit.h"

#include "domains/smt/formulas.h"

// For each bit.
enum { GATES_OF_ADDER = 4, GATES_OF_SHIFTER = 6 };

static uint64_t width_of(const Smt *smt, Formula formula) {
    Z3_sort sort = formula_sort(smt, formula);
    return Z3_get_sort_kind(smt->z3, sort) == Z3_BV_SORT ? Z3_get_bv_sort_size(smt->z3, sort) : 1;
}

// A product with a constant adds a row only for each bit that is set in that, or in its negation.
static uint64_t rows_of_product(Smt *smt, Formula product, uint64_t width) {
    for (unsigned i = 0; i < 2; i++) {
        Formula factor = formula_operand(smt, product, i);
        uint64_t bits;
        if (Z3_is_numeral_ast(smt->z3, factor) && Z3_get_numeral_uint64(smt->z3, factor, &bits)) {
            uint64_t set = (uint64_t)__builtin_popcountll(bits);
            return set > width / 2 ? width - set + 1 : set;
        }
    }
    return width / 2;
}

static uint64_t gates_of(Smt *smt, Formula part) {
    unsigned arity = formula_arity(smt, part);
    if (arity == 0)
        return 0;
    Formula last = formula_operand(smt, part, arity - 1);
    uint64_t width = width_of(smt, last);
    switch (formula_kind(smt, part)) {
    case Z3_OP_EXTRACT:
    case Z3_OP_CONCAT:
    case Z3_OP_ZERO_EXT:
    case Z3_OP_SIGN_EXT:
        return 0;
    case Z3_OP_BMUL:
        return GATES_OF_ADDER * width * rows_of_product(smt, part, width);
    case Z3_OP_BSDIV:
    case Z3_OP_BUDIV:
    case Z3_OP_BSREM:
    case Z3_OP_BUREM:
    case Z3_OP_BSMOD:
    case Z3_OP_BSMUL_NO_OVFL:
    case Z3_OP_BSMUL_NO_UDFL:
    case Z3_OP_BUMUL_NO_OVFL:
        return GATES_OF_ADDER * width * width;
    case Z3_OP_BADD:
    case Z3_OP_BSUB:
        return GATES_OF_ADDER * width;
    case Z3_OP_BSHL:
    case Z3_OP_BLSHR:
    case Z3_OP_BASHR:
        return Z3_is_numeral_ast(smt->z3, last) ? 0 : GATES_OF_SHIFTER * width;
    default:
        return width;
    }
}

uint64_t circuit_size(Smt *smt, Formula formula) {
    ArenaMark mark = arena_mark(smt->arena);
    Formulas parts = formula_parts(smt, formula);
    uint64_t gates = 0;
    for (size_t i = 0; i < parts.count; i++)
        gates += gates_of(smt, parts.items[i]);
    arena_release(smt->arena, mark);
    return gates;
}
