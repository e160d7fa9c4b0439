// The ladder: stronger and costlier means, tried one after another on the checks that are still open.
// It only ever turns an open verdict into a proof.
#ifndef AI_PLUGIN_REFINE_LADDER_LADDER_H
#define AI_PLUGIN_REFINE_LADDER_LADDER_H

#include "plugin/engine/calls/roots.h"

// Settles entries of the contexts, which are those of a finished run.
void ladder_climb(Analyzer *analyzer, ContextList contexts);

#endif
