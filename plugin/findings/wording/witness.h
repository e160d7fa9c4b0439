// A witness in words, as JSON and as a C file that runs it.
#ifndef AI_PLUGIN_FINDINGS_WORDING_WITNESS_H
#define AI_PLUGIN_FINDINGS_WORDING_WITNESS_H

#include "plugin/findings/results.h"
#include "plugin/refine/solver/witness/witness.h"

// Adds the witness to the finding: its message, notes, `witness` and `harness`.
void witness_describe(Arena *arena, const Program *program, const Witness *witness, Finding *finding);
const char *witness_harness(Arena *arena, const Witness *witness, const Finding *finding);

#endif
