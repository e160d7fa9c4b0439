#include "domains/smt/formulas.h"

#include "domains/support/hash.h"

#include <string.h>

Z3_sort smt_boolean(const Smt *smt) {
    return formula_sort(smt, smt->yes);
}

Z3_sort smt_real(const Smt *smt) {
    return smt_checked(smt, Z3_mk_real_sort(smt->z3));
}

static Z3_symbol next_name(Smt *smt) {
    return Z3_mk_int_symbol(smt->z3, (int)++smt->symbol_count);
}

Formula smt_symbol(Smt *smt, Z3_sort sort) {
    return MAKE(smt, const, next_name(smt), sort);
}

Formula smt_numeral(const Smt *smt, Integer value, Z3_sort sort) {
    char text[INTEGER_TEXT_SIZE];
    return integer_fits_64(value) ? MAKE(smt, int64, (int64_t)value, sort)
                                  : MAKE(smt, numeral, integer_format(value, text), sort);
}

bool smt_read_numeral(const Smt *smt, Formula term, Integer *value) {
    enum { MOST_DIGITS = 38 };
    int64_t small;
    if (!Z3_is_numeral_ast(smt->z3, term) || term == smt->yes || term == smt->no)
        return false;
    if (Z3_get_numeral_int64(smt->z3, term, &small)) {
        *value = small;
        return true;
    }
    const char *text = Z3_get_numeral_string(smt->z3, term), *digits = text + (*text == '-');
    if (strlen(digits) > MOST_DIGITS || strchr(digits, '/'))
        return false;
    for (*value = 0; *digits; digits++)
        *value = (10 * *value) + (*text == '-' ? '0' - *digits : *digits - '0');
    return true;
}

Z3_decl_kind formula_kind(const Smt *smt, Formula formula) {
    if (!Z3_is_app(smt->z3, formula))
        return Z3_OP_INTERNAL;
    return Z3_get_decl_kind(smt->z3, Z3_get_app_decl(smt->z3, Z3_to_app(smt->z3, formula)));
}

unsigned formula_arity(const Smt *smt, Formula formula) {
    return Z3_is_app(smt->z3, formula) ? Z3_get_app_num_args(smt->z3, Z3_to_app(smt->z3, formula)) : 0;
}

Formula formula_operand(const Smt *smt, Formula formula, unsigned index) {
    return smt_checked(smt, Z3_get_app_arg(smt->z3, Z3_to_app(smt->z3, formula), index));
}

Z3_sort formula_sort(const Smt *smt, Formula formula) {
    return smt_checked(smt, Z3_get_sort(smt->z3, formula));
}

Formula smt_not(const Smt *smt, Formula a) {
    if (a == smt->yes || a == smt->no)
        return smt_truth(smt, a == smt->no);
    return formula_kind(smt, a) == Z3_OP_NOT ? formula_operand(smt, a, 0) : MAKE(smt, not, a);
}

static bool negates(const Smt *smt, Formula a, Formula b) {
    return formula_kind(smt, a) == Z3_OP_NOT && formula_operand(smt, a, 0) == b;
}

Formula smt_and(const Smt *smt, Formula a, Formula b) {
    if (a == smt->yes || b == smt->no || a == b)
        return b;
    if (b == smt->yes || a == smt->no)
        return a;
    return negates(smt, a, b) || negates(smt, b, a) ? smt->no : MAKE(smt, and, 2, (Formula[]){a, b});
}

Formula smt_or(const Smt *smt, Formula a, Formula b) {
    if (a == smt->no || b == smt->yes || a == b)
        return b;
    if (b == smt->no || a == smt->yes)
        return a;
    return negates(smt, a, b) || negates(smt, b, a) ? smt->yes : MAKE(smt, or, 2, (Formula[]){a, b});
}

Formula smt_equal(const Smt *smt, Formula a, Formula b) {
    if (a == b)
        return smt->yes;
    if (a == smt->yes || b == smt->yes)
        return smt_and(smt, a, b);
    if (a == smt->no || b == smt->no)
        return smt_not(smt, smt_or(smt, a, b));
    return Z3_is_numeral_ast(smt->z3, a) && Z3_is_numeral_ast(smt->z3, b) ? smt->no : MAKE(smt, eq, a, b);
}

Formula smt_choose(const Smt *smt, Formula condition, Formula if_so, Formula if_not) {
    if (condition == smt->yes || if_so == if_not)
        return if_so;
    if (condition == smt->no)
        return if_not;
    if (if_so == smt->yes || if_not == smt->no)
        return if_so == smt->yes ? smt_or(smt, condition, if_not) : smt_and(smt, condition, if_so);
    if (if_so == smt->no || if_not == smt->yes)
        return if_so == smt->no ? smt_and(smt, smt_not(smt, condition), if_not)
                                : smt_implies(smt, condition, if_so);
    return MAKE(smt, ite, condition, if_so, if_not);
}

Formula smt_add(const Smt *smt, Formula a, Formula b) {
    return MAKE(smt, add, 2, (Formula[]){a, b});
}

Formula smt_subtract(const Smt *smt, Formula a, Formula b) {
    return smt_add(smt, a, smt_scale(smt, -1, b));
}

Formula smt_scale(const Smt *smt, Integer factor, Formula a) {
    return factor == 1 ? a
                       : MAKE(smt, mul, 2, (Formula[]){smt_numeral(smt, factor, formula_sort(smt, a)), a});
}

Formula smt_substitute(const Smt *smt, Formula formula, size_t count, const Formula *from,
                       const Formula *to) {
    return count ? smt_checked(smt, Z3_substitute(smt->z3, formula, (unsigned)count, from, to)) : formula;
}

Formula smt_simplify(const Smt *smt, Formula formula) {
    return smt_checked(smt, Z3_simplify(smt->z3, formula));
}

bool formula_is_atom(const Smt *smt, Formula formula) {
    if (formula_sort(smt, formula) != smt_boolean(smt))
        return false;
    Z3_decl_kind kind = formula_kind(smt, formula);
    if (kind == Z3_OP_EQ || kind == Z3_OP_DISTINCT)
        return formula_sort(smt, formula_operand(smt, formula, 0)) != smt_boolean(smt);
    return kind < Z3_OP_TRUE || kind > Z3_OP_IMPLIES;
}

static bool is_same(const void *item, const void *key) {
    return item == key;
}

bool formula_set_has(const Table *set, Formula formula) {
    return table_find(set, hash_mix(0, (uintptr_t)formula), is_same, formula) != NULL;
}

bool formula_set_add(Arena *arena, Table *set, Formula formula) {
    bool is_new = !formula_set_has(set, formula);
    if (is_new)
        table_insert(arena, set, hash_mix(0, (uintptr_t)formula), formula);
    return is_new;
}

void formula_list_parts(Smt *smt, Formula formula, Table *seen, Formulas *parts) {
    size_t next = parts->count;
    if (formula_set_add(smt->arena, seen, formula))
        VECTOR_PUSH(smt->arena, *parts, formula);
    for (; next < parts->count; next++, smt->spent++) {
        Formula whole = parts->items[next];
        for (unsigned i = 0, arity = formula_arity(smt, whole); i < arity; i++) {
            Formula part = formula_operand(smt, whole, i);
            if (formula_set_add(smt->arena, seen, part))
                VECTOR_PUSH(smt->arena, *parts, part);
        }
    }
}

Formulas formula_parts(Smt *smt, Formula formula) {
    Formulas parts = {0};
    formula_list_parts(smt, formula, &(Table){0}, &parts);
    return parts;
}

uint32_t formula_last_symbol(Smt *smt, Formula formula) {
    ArenaMark mark = arena_mark(smt->arena);
    Formulas parts = formula_parts(smt, formula);
    uint32_t last = 0;
    for (size_t i = 0; i < parts.count; i++) {
        if (formula_kind(smt, parts.items[i]) != Z3_OP_UNINTERPRETED)
            continue;
        Z3_symbol name =
            Z3_get_decl_name(smt->z3, Z3_get_app_decl(smt->z3, Z3_to_app(smt->z3, parts.items[i])));
        bool is_ours = Z3_get_symbol_kind(smt->z3, name) == Z3_INT_SYMBOL;
        uint32_t number = is_ours ? (uint32_t)Z3_get_symbol_int(smt->z3, name) : UINT32_MAX;
        last = number > last ? number : last;
    }
    arena_release(smt->arena, mark);
    return last;
}
