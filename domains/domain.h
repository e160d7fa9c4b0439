// The interface of the relational domains.
//
// An abstract value is a pair: a box, which bounds each dimension and belongs to the client, and the
// relations between dimensions, which belong to the domain. It stands for the integer points that satisfy
// both. Bounds stay out of the relations, so these stay sparse, and every domain is reduced with intervals.
#ifndef AI_DOMAINS_DOMAIN_H
#define AI_DOMAINS_DOMAIN_H

#include "domains/linear.h"
#include "domains/residue.h"
#include "domains/support/arena.h"

// The client embeds this in its own store of bounds.
typedef struct Box Box;
struct Box {
    // Never empty.
    Range (*range)(const Box *box, Dimension dimension);
    // Meets the dimension's range with `range`; false if nothing is left. Does not call the domain.
    bool (*narrow)(Box *box, Dimension dimension, Range range);
};

// Immutable, and allocated in the workspace's arena. NULL is "no relation" in every domain.
typedef struct Relations Relations;

typedef struct {
    const Relations *relations;
    Box *box;
} Shape;

typedef struct Domain Domain;

typedef struct {
    const Domain *domain;
    Arena *arena;       // results
    Arena *scratch;     // released before each operation returns
    uint64_t work;      // grows by about one for each constraint that is touched
    struct Smt *solver; // made by the first operation that needs one
} Workspace;

// Frees the solver.
void workspace_close(Workspace *space);

typedef struct {
    Dimension target;
    Linear value;
} Assignment;

typedef bool DimensionFilter(void *context, Dimension dimension);
// Receives `form <= 0`, and stops the walk by returning false.
typedef bool ConstraintVisitor(void *context, const Linear *form);

// Every operation is sound on any shape. It is as precise as the domain allows when the box was narrowed
// only through `assume`. Only `assume` changes a box.
struct Domain {
    const char *name;
    bool is_relational;
    bool holds_sums;  // its constraints may have any number of terms, with any coefficients
    bool uses_solver; // and so is about a thousand times as slow
    // Adds `form <= 0`, for any form, and narrows the box by all that follows. False if no point is left.
    bool (*assume)(Workspace *space, Shape *shape, const Linear *form);
    // A superset of the form's values.
    Range (*bound)(Workspace *space, Shape shape, const Linear *form);
    // The relations after a parallel assignment. The box is the one from before it, in which a target that
    // no value mentions may have any range; the client then gives each target the `bound` of its value.
    const Relations *(*assign)(Workspace *space, Shape shape, const Assignment *assignments, size_t count);
    // Drops the dimensions that `keep` rejects.
    const Relations *(*project)(Workspace *space, Shape shape, DimensionFilter *keep, void *context);
    // Relations that hold in both; the client joins the boxes. Relations that only the boxes imply are
    // sought among `varying`: dimensions whose ranges differ, the most important first.
    const Relations *(*join)(Workspace *space, Shape a, Shape b, const Dimension *varying, size_t count);
    // The relations of `before` that hold in `after`, not closed; the client widens the boxes.
    const Relations *(*widen)(Workspace *space, Shape before, Shape after);
    // Whether `inner` implies all of `outer`. The client compares the boxes.
    bool (*includes)(Workspace *space, const Relations *outer, Shape inner);
    // Visits the constraints of `relations`, except perhaps those that `known` has too. Returns whether
    // it reached the end. The visitor may call the domain.
    bool (*each_constraint)(const Relations *relations, const Relations *known, ConstraintVisitor *visit,
                            void *context);
    // The number of constraints, in constant time.
    size_t (*size)(const Relations *relations);

    // The rest are NULL in a domain that has no use for them.
    // A class that holds all of the form's values.
    Residue (*residue)(Workspace *space, Shape shape, const Linear *form);
    // Adds that the form is in the class, like `assume`.
    bool (*assume_residue)(Workspace *space, Shape *shape, const Linear *form, Residue residue);
    // The same points, with those where `form <= 0` kept apart from the others: the program branches on it.
    const Relations *(*decide)(Workspace *space, Shape shape, const Linear *form);
};

// NULL if there is none of that name.
const Domain *domain_find(const char *name);
// Also `a+b` and `tree:LEAF`, where the leaf is all that follows. NULL if the text is no such expression.
const Domain *domain_parse(Arena *arena, const char *text);
// For listing them; NULL past the last.
const Domain *domain_at(size_t index);

#endif
