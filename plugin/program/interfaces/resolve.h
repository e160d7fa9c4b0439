// From a written clause to one of a program's function or record.
#ifndef AI_PLUGIN_PROGRAM_INTERFACES_RESOLVE_H
#define AI_PLUGIN_PROGRAM_INTERFACES_RESOLVE_H

#include "plugin/program/interfaces/syntax.h"

typedef struct {
    Clause clause;
    bool applies;        // false if it speaks of members that this program cannot see
    const char *problem; // why it does not fit the owner, or NULL
} ResolvedClause;

// A declaration may name its parameters and types in another way than the definition, or not at all.
ResolvedClause resolve_clause(Arena *arena, const ClauseOwner *owner, bool has_body,
                              const WrittenOwner *heading, const WrittenClause *written);

#endif
