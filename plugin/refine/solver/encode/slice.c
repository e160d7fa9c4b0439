#include "plugin/refine/solver/encode/encoding.h"

static bool is_used(const Cut *cut, const Table *seen) {
    for (size_t i = 0; i < cut->uses.count; i++)
        if (formula_set_has(seen, cut->uses.items[i].condition))
            return true;
    return false;
}

Cuts encoding_slice(Smt *smt, const Encoding *encoding, Formula formula) {
    Cuts slice = {0};
    if (!encoding->cuts.count)
        return slice;
    Table seen = {0};
    Formulas parts = {0};
    bool *is_kept = ARENA_NEW(smt->arena, bool, encoding->cuts.count);
    formula_list_parts(smt, formula, &seen, &parts);
    for (size_t known = 0; known < parts.count;) {
        known = parts.count;
        for (size_t i = encoding->cuts.count; i-- > 0;) {
            const Cut *cut = encoding->cuts.items[i];
            is_kept[i] |= is_used(cut, &seen);
            for (size_t j = 0; is_kept[i] && j < cut->arrivals.count; j++)
                formula_list_parts(smt, cut->arrivals.items[j].condition, &seen, &parts);
        }
    }
    for (size_t i = 0; i < encoding->cuts.count; i++)
        if (is_kept[i])
            VECTOR_PUSH(smt->arena, slice, encoding->cuts.items[i]);
    return slice;
}

Formula cut_instantiate(const Smt *smt, const Cut *cut, Formula formula, const Scalar *values) {
    Formula from[2 * MOST_CUT_VARIABLES], to[2 * MOST_CUT_VARIABLES];
    size_t count = 0;
    for (size_t i = 0; values != cut->variables.items && i < cut->changing_count; i++) {
        const Scalar *variable = &cut->variables.items[i];
        from[count] = variable->term;
        to[count++] = values[i].term;
        from[count] = variable->is_nan;
        to[count] = values[i].is_nan;
        count += variable->is_nan != NULL;
    }
    return smt_substitute(smt, formula, count, from, to);
}

Formula cut_assume(const Smt *smt, const Cut *cut, Formula invariant) {
    Formula all = smt->yes;
    for (size_t i = 0; i < cut->uses.count; i++) {
        const Passage *use = &cut->uses.items[i];
        all = smt_and(smt, all,
                      smt_implies(smt, use->condition, cut_instantiate(smt, cut, invariant, use->values)));
    }
    return all;
}
