// What `ai-check infer` does in another way than a check.
#ifndef AI_PLUGIN_HOSTS_COMMAND_INFER_H
#define AI_PLUGIN_HOSTS_COMMAND_INFER_H

#include "plugin/findings/results.h"
#include "plugin/program/options/options.h"

// The options may be meant for a gate, and may name the file that is still to be written. Returns that file,
// or NULL.
const char *adapt_to_inference(Options *options);
// Adds the clauses to the file, or prints them if it is NULL. Returns NULL, or why it cannot.
const char *state_interfaces(Arena *arena, const char *path, const Results *results);

#endif
