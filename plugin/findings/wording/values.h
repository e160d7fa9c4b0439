// What is known of a check's operands, in the words of the source.
#ifndef AI_PLUGIN_FINDINGS_WORDING_VALUES_H
#define AI_PLUGIN_FINDINGS_WORDING_VALUES_H

#include "plugin/engine/flow/operands.h"

// One line for each operand of the check at the site, or NULL. `hulls` is from `operands_hull`.
const char *describe_values(Arena *arena, const World *world, Observation *const *hulls, SiteId site);

#endif
