// What the inference finds.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_AMENDMENTS_H
#define AI_PLUGIN_ENGINE_INTERFACES_AMENDMENTS_H

#include "plugin/engine/core/alarm.h"
#include "plugin/program/interfaces/clause.h"
#include "plugin/state/memory/world.h"

typedef struct {
    const ClauseOwner *owner;
    const Clause *clause;
} OwnedClause;

// A new verdict for an open check, or a check that a clause adds at a call, a store or a return.
typedef struct {
    SiteId site;
    Rule rule;
    Verdict verdict;
    OwnedClause required; // of an added check, the worst at its site; all zero for another
    // Not empty if it is unproved, and holds when the interface is kept.
    const OwnedClause *proved_if;
    size_t proved_if_count;
    const Alarm *alarm; // of a warning; it refers to the file's world
    // Of an open check: a clause that would close it, and the writer or caller in view that breaks it.
    OwnedClause broken;
    Position breaker;
    const char *breaker_name; // of the function there
} Amendment;

typedef struct {
    const World *world;
    VECTOR(Amendment) amendments; // at most one for each site and rule
} FileAmendments;

typedef struct {
    FileAmendments *files; // one for each input
    Interfaces to_state;   // once these are stated, no check is proved only conditionally
    Interfaces in_use;     // with the stated and the internal ones: all that some verdict rests on
    const char *failure;   // not NULL if a stated clause does not fit the program: the file, line and cause
} Inference;

#endif
