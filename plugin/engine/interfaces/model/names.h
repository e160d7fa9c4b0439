// What the names of parameters and members suggest. They only choose among guesses, which are then verified.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_MODEL_NAMES_H
#define AI_PLUGIN_ENGINE_INTERFACES_MODEL_NAMES_H

#include <stdbool.h>

// `n`, `len`, `bufferSize`, `item_count`
bool name_suggests_count(const char *name);
// `end`, `limit`, `buf_end`
bool name_suggests_end(const char *name);
// As `data` and `data_len` do.
bool names_share_stem(const char *pointer, const char *count);

#endif
