// Adds interfaces to the text of a contracts file.
#ifndef AI_PLUGIN_PROGRAM_CONTRACTS_UPDATE_H
#define AI_PLUGIN_PROGRAM_CONTRACTS_UPDATE_H

#include "plugin/program/interfaces/clause.h"
#include "plugin/support/text.h"

typedef struct {
    Text content;
    size_t added;        // clauses
    const char *problem; // the file and the cause, or NULL
} UpdatedFile;

// Only inserts, and raises the version. `old` is empty for a new file, and `path` is for messages.
UpdatedFile with_interfaces(Arena *arena, const char *path, Text old, const Interfaces *interfaces);
// A line for each owner, with its clauses joined by `; `.
const char *interfaces_text(Arena *arena, const Interfaces *interfaces);

#endif
