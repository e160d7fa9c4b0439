// Computing a value's bounds again, since its operands may have been tested after it was computed.
#ifndef AI_PLUGIN_STATE_NUMBERS_REFRESH_H
#define AI_PLUGIN_STATE_NUMBERS_REFRESH_H

#include "plugin/state/numbers/numbers.h"

// Returns whether any bound became tighter. New bounds have no evidence.
bool refresh_term(Numbers *numbers, Term term);

#endif
