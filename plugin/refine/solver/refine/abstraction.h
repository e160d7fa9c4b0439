// Predicate abstraction: the invariant of each cut is a set of valuations of a few predicates.
#ifndef AI_PLUGIN_REFINE_SOLVER_REFINE_ABSTRACTION_H
#define AI_PLUGIN_REFINE_SOLVER_REFINE_ABSTRACTION_H

#include "domains/smt/smt.h"
#include "plugin/refine/solver/encode/encoding.h"

enum { MOST_PREDICATES = 24 };

// By predicate, whether the cube says anything of it, and what.
typedef struct {
    uint32_t known, truths;
    uint32_t iterations; // of the abstract path that first reached it
} Cube;

typedef struct {
    const Cut *cut;
    Formulas predicates;
    VECTOR(Cube) cubes;
    size_t pulled_back; // the predicates whose preconditions have been learnt
} AbstractCut;

// It lives in the context's arena.
typedef struct {
    Smt *smt;
    AbstractCut *cuts;
    size_t count;
} Abstraction;

typedef enum {
    ABSTRACTION_CARTESIAN, // one cube: each predicate by itself
    ABSTRACTION_BOOLEAN,   // any combination of them
} AbstractionKind;

Abstraction abstraction_create(Smt *smt, Cuts cuts);
// Computes the least invariants, and asks whether the formula can hold under them. If so, the model is a
// path.
Answer abstraction_check(Abstraction *abstraction, AbstractionKind kind, Formula formula);
// Of the model's path at the cut; -1 if it does not pass there.
int abstraction_iterations(const Abstraction *abstraction, const AbstractCut *cut);

#endif
