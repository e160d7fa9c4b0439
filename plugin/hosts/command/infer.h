// What `ai-check infer` does in another way than a check.
#ifndef AI_PLUGIN_HOSTS_COMMAND_INFER_H
#define AI_PLUGIN_HOSTS_COMMAND_INFER_H

#include "plugin/findings/results.h"
#include "plugin/program/options/options.h"

// Stated clauses can lead to further ones, so a file is added to in rounds, until one adds nothing.
typedef struct {
    const char *path; // NULL if the clauses are printed
    unsigned round;   // from 0
    size_t added, added_before;
} InferenceRounds;

// The options may be meant for a gate, and may name the file that is still to be written. Returns that file,
// or NULL.
const char *adapt_to_inference(Options *options);
// Adds the clauses to the file, or prints them. Returns NULL, or why it cannot.
const char *state_interfaces(Arena *arena, InferenceRounds *rounds, const Results *results);
// After a round that succeeded. If none follows, it says what they did.
bool start_next_round(Arena *arena, InferenceRounds *rounds);

#endif
