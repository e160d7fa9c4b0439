#include "plugin/state/numbers/refresh.h"

#include "plugin/state/numbers/machine.h"

enum { REFRESH_DEPTH = 5 };

static Range recompute(const Numbers *numbers, SymbolKind kind, const Computation *c) {
    Bounds a = term_bounds(numbers, c->a);
    if (kind == SYMBOL_VIEW)
        return bounds_in_view(&a, c->bits, c->is_signed).range;
    if (c->bits == 0)
        return range_multiply(a.range, term_bounds(numbers, c->b).range);
    Interval result = interval_apply(c->operation, bounds_to_interval(&a, c->bits),
                                     machine_interval(numbers, c->b, c->bits));
    return result.is_empty ? RANGE_ALL : interval_range(result, c->is_signed);
}

static bool refresh_symbol(Numbers *numbers, SymbolId id, unsigned depth) {
    if (id == 0 || depth == 0)
        return false;
    const Symbol *symbol = symbol_at(numbers->symbols, id);
    bool is_tighter = false;
    const Linear *sum = symbol->kind == SYMBOL_SUM ? symbol->definition : NULL;
    for (uint32_t i = 0; sum && i < sum->count; i++)
        is_tighter |= refresh_symbol(numbers, sum->dimensions[i], depth / 2);
    if (symbol->kind != SYMBOL_VIEW && symbol->kind != SYMBOL_ARITHMETIC)
        return is_tighter;
    const Computation *c = symbol->definition;
    is_tighter |= refresh_symbol(numbers, c->a.symbol, depth - 1);
    is_tighter |= refresh_symbol(numbers, c->b.symbol, depth - 1);
    const Bounds *before = symbol_bounds(numbers, id);
    Bounds after = bounds_meet(before, &(Bounds){.range = recompute(numbers, symbol->kind, c)});
    if (bounds_are_empty(&after) || bounds_include(&after, before))
        return is_tighter;
    numbers_set_bounds(numbers, id, &after);
    return true;
}

bool refresh_term(Numbers *numbers, Term term) {
    return refresh_symbol(numbers, term.symbol, REFRESH_DEPTH);
}
