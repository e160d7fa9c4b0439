// Reading a machine integer as signed or as unsigned.
#ifndef AI_PLUGIN_STATE_NUMBERS_VIEW_H
#define AI_PLUGIN_STATE_NUMBERS_VIEW_H

#include "plugin/state/numbers/fit.h"

// The value in that view, as a new symbol if need be. Wide values have only the signed view.
Term machine_view(Numbers *numbers, Term term, unsigned bits, bool is_signed);

#endif
