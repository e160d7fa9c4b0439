// The residue classes of terms, from the definitions of symbols and from the domain if it has any.
//
// The class is that of the term itself. Of the machine value that the term stands for it tells only what is
// left modulo 2^bits, unless the term fits the view.
#ifndef AI_PLUGIN_STATE_NUMBERS_RESIDUES_H
#define AI_PLUGIN_STATE_NUMBERS_RESIDUES_H

#include "plugin/state/numbers/symbol_residue.h"

// Tightens `result`, the values of a `operation` b, by the classes and the known bits of the operands.
Interval residues_tighten(const Numbers *numbers, Arithmetic operation, Term a, Term b, Interval result);
// Whether these show that the values differ. With `are_exact`, both terms fit the same view.
bool residues_differ(const Numbers *numbers, Term a, Term b, unsigned bits, bool are_exact);

// The rest do nothing unless the domain holds classes.
// Tells it the class of a result, which a merge would not find in the definition. Returns the term.
Term residues_share(Numbers *numbers, Term term);
// A remainder or a masked value has been found to lie in `result`.
void residues_assume_result(Numbers *numbers, const Computation *c, Interval result);
void residues_assume_equal(Numbers *numbers, Term a, Term b, unsigned bits);

#endif
