// The contexts of the first run as a graph, with the checks that are open in and beneath each.
#ifndef AI_PLUGIN_REFINE_LADDER_GRAPH_H
#define AI_PLUGIN_REFINE_LADDER_GRAPH_H

#include "plugin/engine/calls/roots.h"

// A check that is open in some context, and may be worth another attempt.
typedef struct Goal {
    SiteId site;
    Rule rule;
    bool is_shown;     // as a warning or an error
    bool is_lost;      // it stays open in some context, whatever is tried
    bool has_proof;    // in some node
    struct Goal *next; // at the same site
    uint32_t mark;     // of the last walk that saw it
    // What the last attempt that it was a target of found.
    Verdict verdict;
} Goal;

typedef VECTOR(Goal *) GoalList;

// No execution of a context, its callees included, fails the check.
typedef struct {
    Goal *goal;
    Verdict verdict;
    Rung rung;
} Proof;

typedef struct ContextNode {
    Context *context;
    VECTOR(struct ContextNode *) callers, callees;

    uint64_t work;  // with that of its callees
    bool has_goals; // in it or beneath it
    GoalList open;  // known only if the node was cheap enough to try again
    VECTOR(Proof) proofs;
    uint32_t mark; // of the last walk that saw it
} ContextNode;

typedef struct {
    Analyzer *analyzer;
    Goal **goals;                // by site
    VECTOR(ContextNode *) nodes; // callees first, cycles apart
    bool *is_target;             // by site; all false between uses
    uint32_t exposed_functions;  // after the first run
    uint64_t first_work;
    uint32_t walk;
} ContextGraph;

ContextGraph graph_build(Analyzer *analyzer, ContextList contexts);
// NULL unless the entry is an open check that is a goal.
Goal *graph_open_goal(const ContextGraph *graph, const Entry *entry);
// Finds the goals that are open in the node or its callees.
void graph_gather_open(ContextGraph *graph, ContextNode *node);
// Gives up the goals that are open in a node that took more than `reach`. These two spare goals that are
// shown, since another context may still show that a warning is no more than unproved.
void graph_give_up_beyond(ContextGraph *graph, uint64_t reach);
// Gives up the node's open goals, unless all of its callers took no more than `reach`.
void graph_give_up_above(const ContextNode *node, uint64_t reach);
// Settles the node's own entries. With `covers_callees`, the proof counts for what it calls, too.
void graph_add_proof(ContextGraph *graph, ContextNode *node, Proof proof, bool covers_callees);
// Settles each open entry that all paths from the roots reach through a node with a proof of it.
void graph_apply_proofs(ContextGraph *graph);

#endif
