// What each rung of the ladder uses, and where it is worth its cost.
#ifndef AI_PLUGIN_REFINE_LADDER_MEANS_H
#define AI_PLUGIN_REFINE_LADDER_MEANS_H

#include "plugin/refine/ladder/graph.h"

const char *means_domain(Rung rung);
// The budget inside an attempt, given that of the first run.
Budget means_budget(Rung rung, Budget first);
// The work after which an attempt at the node is given up.
uint64_t means_allowance(Rung rung, const Budget *first, const ContextNode *node);
// Whether the rung is tried at the node for checks that are shown, whatever its reach.
bool means_suit_shown(Rung rung, const Budget *first, const ContextNode *node);
// The work of the costliest node at which the rung is tried for checks that are not shown. It is as high as
// the rung's share of the budget allows, so a small file gets every rung everywhere.
uint64_t means_reach(Rung rung, const Budget *first, const ContextGraph *graph);

#endif
