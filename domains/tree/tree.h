// Binary decision trees over any other domain, after chapter 6 of Junjie Chen's thesis, "SMT-based and
// disjunctive relational abstract domains for static analysis". The decisions are the tests that the program
// branches on, and each leaf holds what is known of the points that answer them in one way.
#ifndef AI_DOMAINS_TREE_TREE_H
#define AI_DOMAINS_TREE_TREE_H

#include "domains/domain.h"

// Lives as long as the arena.
const Domain *tree_of(Arena *arena, const Domain *leaf);

bool domain_is_tree(const Domain *domain);

// In both of these, the workspace's domain is a tree. Like `assume`, they narrow the box, and return false
// if no point is left.

// Keeps the points that `other` allows too.
bool tree_meet(Workspace *space, Shape *shape, const Relations *other);
// Keeps the points that are in `next` too. A leaf takes only those bounds from `next` that widening has left
// it without, so every chain of narrowings ends.
bool tree_narrow(Workspace *space, Shape *shape, Shape next);

#endif
