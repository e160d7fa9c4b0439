// Clauses as text in the names of the source. docs/interfaces.md has the forms.
#ifndef AI_PLUGIN_PROGRAM_INTERFACES_TEXT_H
#define AI_PLUGIN_PROGRAM_INTERFACES_TEXT_H

#include "plugin/program/interfaces/clause.h"

#define SEPARATION_TEXT "no write through a character pointer changes it"

// `data holds n bytes`, without the owner's name.
const char *clause_text(Arena *arena, const ClauseOwner *owner, const Clause *clause);
const char *subject_text(Arena *arena, const ClauseOwner *owner, const Subject *subject);
// Its name, or `argument 2` if it has none or is called `result`. The index counts from 1.
const char *parameter_text(Arena *arena, const Signature *signature, uint32_t index);

#endif
