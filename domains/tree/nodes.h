// How a tree is stored. All nodes of one level ask the same question, so a tree is a list of decisions and
// the leaves that are not empty. A point belongs to it if it is in the leaf that its answers lead to.
#ifndef AI_DOMAINS_TREE_NODES_H
#define AI_DOMAINS_TREE_NODES_H

#include "domains/domain.h"
#include "domains/support/map.h"

enum { MOST_DECISIONS = 12, MOST_LEAVES = 8 };

// Whether `form <= 0`. The coefficients are coprime and the first is positive, so a test and its opposite
// are the same decision.
typedef struct {
    Linear form;
    bool is_guessed;   // the program has no such test; it stands in for one on a dimension that is gone
    bool is_recurrent; // it mentions a dimension that a loop assigns, so it is the last to give way
} Decision;

// Bit i is set if decision i holds.
typedef uint32_t Answers;

typedef struct {
    const Relations *relations; // of the leaf domain
    const Map *bounds;          // Dimension to Range, which holds besides the client's box
    Answers answers;
    bool is_young; // the next widening that it grows in only joins
} Leaf;

typedef struct {
    const Domain *leaf_domain;
    const Decision *decisions[MOST_DECISIONS]; // the most important first
    Leaf leaves[MOST_LEAVES];                  // with different answers; none if there is no point
    uint32_t decision_count, leaf_count;
    uint32_t widenings; // since the last join
    size_t size;
} Tree;

// For NULL, one leaf without facts.
const Tree *tree_in(const Relations *relations);
// Returns `previous` if that is the same tree. The workspace's domain is that of the leaves.
const Relations *tree_store(Workspace *space, const Tree *tree, const Relations *previous);

// Such a tree is a value of the leaf domain: its leaf has no bounds of its own.
static inline bool tree_is_plain(const Tree *tree) {
    return tree->decision_count == 0 && tree->leaf_count == 1;
}
// NULL if that leaf is empty.
const Leaf *tree_leaf(const Tree *tree, Answers answers);
// The level that asks this, or -1.
int tree_level(const Tree *tree, const Decision *decision);

static inline bool answer_at(Answers answers, uint32_t level) {
    return answers >> level & 1;
}

// Constants of decisions stay within this, so that adding a few cannot overflow.
static inline bool is_moderate(Range range) {
    return range_includes(range_of_type(100, true), range);
}

// The form has a term. Returns the answer that means `form <= 0`.
bool decision_of(const Linear *form, Decision *decision);
// The form that is at most 0 exactly where the decision has this answer.
Linear decision_side(const Decision *decision, bool answer);

#endif
