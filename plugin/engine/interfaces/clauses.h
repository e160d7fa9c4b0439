// Conjectures as clauses. All that is needed of one pointer makes one clause.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_CLAUSES_H
#define AI_PLUGIN_ENGINE_INTERFACES_CLAUSES_H

#include "plugin/engine/interfaces/amendments.h"
#include "plugin/engine/interfaces/standing.h"

typedef struct {
    const Model *model;
    ConjectureStanding *standings;
    ClauseOwner *record_owners; // by record
} ClauseBook;

ClauseBook clause_book(const Model *model, ConjectureStanding *standings);
// The same pointers each time. Not for a conjecture of one writer.
OwnedClause clause_for(const ClauseBook *book, const Conjecture *conjecture);
Interfaces interfaces_in_use(const ClauseBook *book);
Interfaces interfaces_to_state(const ClauseBook *book);

#endif
