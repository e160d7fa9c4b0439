// The recursion between residues.c and bits.c: a symbol's class gives its low bits, and those of a
// result give its class.
#ifndef AI_PLUGIN_STATE_NUMBERS_SYMBOL_RESIDUE_H
#define AI_PLUGIN_STATE_NUMBERS_SYMBOL_RESIDUE_H

#include "domains/interval.h"
#include "plugin/state/numbers/numbers.h"

// How many definitions are followed, here and for known bits.
enum { DEFINITION_DEPTH = 4 };

Residue symbol_residue(const Numbers *numbers, SymbolId id, unsigned depth);
// Without its definition.
Residue symbol_residue_in_domain(const Numbers *numbers, SymbolId id);

#endif
