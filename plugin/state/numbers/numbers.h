// The numeric facts of one path: bounds of symbols, and relations between them.
#ifndef AI_PLUGIN_STATE_NUMBERS_NUMBERS_H
#define AI_PLUGIN_STATE_NUMBERS_NUMBERS_H

#include "domains/support/map.h"
#include "plugin/state/numbers/symbols.h"

// A value: copying it forks the path.
typedef struct {
    Symbols *symbols;
    // Symbol to Bounds, only where the path knows more than the definition or has tested the symbol. So
    // straight-line code allocates nothing here, and a symbol in it is defined on this path.
    const Map *refined;
    const Relations *relations;
    bool is_reachable;
} Numbers;

// The domains' view of the bounds. Bounds that a domain narrows get the origins `low` and `high`.
typedef struct {
    Box box;
    Numbers *numbers;
    Origin low, high;
} NumbersBox;

NumbersBox numbers_box(Numbers *numbers);

static inline const Domain *numbers_domain(const Numbers *numbers) {
    return numbers->symbols->space.domain;
}
static inline Arena *numbers_arena(const Numbers *numbers) {
    return numbers->symbols->space.arena;
}

static inline const Bounds *symbol_bounds(const Numbers *numbers, SymbolId id) {
    ASSERT(&numbers->symbols->assertions, id <= numbers->symbols->count);
    const Bounds *refined = map_get(numbers->refined, id);
    return refined ? refined : &symbol_at(numbers->symbols, id)->bounds;
}

// Replaces the symbol's bounds, without refining its operands or the symbols related to it.
void numbers_set_bounds(Numbers *numbers, SymbolId id, const Bounds *bounds);

Bounds term_bounds(const Numbers *numbers, Term term);
// Uses the relations between the terms, which are integers.
Bounds sum_bounds(const Numbers *numbers, const Term *terms, size_t count);
Bounds difference_bounds(const Numbers *numbers, Term a, Term b);
Bounds linear_bounds(const Numbers *numbers, const Linear *form);
// Whether a <= b is proved.
bool terms_are_ordered(const Numbers *numbers, Term a, Term b);

// The sum as a form; false if it does not fit. With `expands`, sums are replaced by their definitions.
bool terms_to_linear(const Symbols *symbols, const Term *terms, size_t count, bool expands, Linear *form);

// A new symbol for any number within the bounds.
Term term_fresh(Numbers *numbers, const Bounds *bounds);
// The result of a computation. It is the same symbol as last time if the path has facts about that one.
Term term_computed(Numbers *numbers, SymbolKind kind, const Computation *computation, const Bounds *bounds);
// Exact arithmetic, on terms whose offsets are below 2^100.
Term term_of_linear(Numbers *numbers, const Linear *form, const Bounds *bounds);
Term term_add(Numbers *numbers, Term a, Term b);
Term term_times(Numbers *numbers, Term term, int64_t factor);
// False unless the divisor, which is positive, divides both scale and offset.
bool term_divide_exactly(Term term, Integer divisor, Term *quotient);

#endif
