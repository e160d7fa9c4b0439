// Clauses as text in the names of the source. docs/interfaces.md has the forms.
#ifndef AI_PLUGIN_PROGRAM_INTERFACES_TEXT_H
#define AI_PLUGIN_PROGRAM_INTERFACES_TEXT_H

#include "plugin/program/interfaces/clause.h"

// `data holds n bytes`, without the owner's name.
const char *clause_text(Arena *arena, const ClauseOwner *owner, const Clause *clause);

#endif
