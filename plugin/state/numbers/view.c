#include "plugin/state/numbers/view.h"

#include "plugin/state/numbers/residues.h"

Term machine_view(Numbers *numbers, Term term, unsigned bits, bool is_signed) {
    if (bits > LINEAR_BITS || machine_fit(numbers, &term, bits, is_signed))
        return term;
    const Symbol *symbol = symbol_at(numbers->symbols, term.symbol);
    if (symbol->kind == SYMBOL_VIEW && ((const Computation *)symbol->definition)->bits == bits &&
        term.scale == 1) {
        // A view of a view may be the original again.
        Term original = term_plus(((const Computation *)symbol->definition)->a, term.offset);
        if (machine_fit(numbers, &original, bits, is_signed))
            return original;
    }
    Bounds bounds = term_bounds(numbers, term);
    bounds = bounds_in_view(&bounds, bits, is_signed);
    Computation view = {.a = term, .bits = (uint8_t)bits, .is_signed = is_signed};
    return residues_share(numbers, term_computed(numbers, SYMBOL_VIEW, &view, &bounds));
}
