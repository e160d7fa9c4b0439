// What findings say of interfaces. A list of clauses is one string of sorted lines, or NULL if it is empty.
#ifndef AI_PLUGIN_FINDINGS_WORDING_CLAUSES_H
#define AI_PLUGIN_FINDINGS_WORDING_CLAUSES_H

#include "plugin/engine/interfaces/inference.h"

// `ring_put: r points to one struct ring`.
const char *owned_clause_text(Arena *arena, OwnedClause clause);

// Those of both lists, each once.
const char *join_clause_lists(Arena *arena, const char *a, const char *b);
// Copies the first clause, and moves the list past it. NULL at the end.
const char *take_clause(Arena *arena, const char **list);

// For a check that a clause adds at the site.
const char *explain_required(Arena *arena, const Program *program, SiteId site, Verdict verdict,
                             const char *clause);
// Ends the claim of a conditional check with the clauses, in place of any that it names already.
const char *explain_conditional(Arena *arena, const char *claim, const char *clauses);

#endif
