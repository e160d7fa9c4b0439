// What the files of the product share.
#ifndef AI_DOMAINS_PRODUCT_PARTS_H
#define AI_DOMAINS_PRODUCT_PARTS_H

#include "domains/domain.h"

enum { PART_COUNT = 2 };

typedef struct {
    Domain domain;
    const Domain *parts[PART_COUNT];
} Product;

// At least one part is not NULL.
struct Relations {
    const Product *product; // for the operations that get no workspace
    const Relations *parts[PART_COUNT];
};

static inline const Product *product_in(const Workspace *space) {
    return (const Product *)space->domain;
}

static inline const Relations *part_relations(const Relations *relations, int part) {
    return relations ? relations->parts[part] : NULL;
}

static inline Shape part_shape(Shape shape, int part) {
    return (Shape){part_relations(shape.relations, part), shape.box};
}

// A part may be made of other domains too, and finds them through the workspace. So this makes it the
// workspace's domain until `part_leave`.
static inline const Domain *part_enter(Workspace *space, const Product *product, int part) {
    return space->domain = product->parts[part];
}

static inline void part_leave(Workspace *space, const Product *product) {
    space->domain = &product->domain;
}

// Returns `original` itself if it has these parts.
const Relations *product_pair(Workspace *space, const Relations *const parts[PART_COUNT],
                              const Relations *original);

// The sum factor * form + weight * constraint, in which a dimension has cancelled. The factor is positive,
// and `constraint <= 0` holds.
typedef struct {
    Linear sum;
    const Linear *constraint;
    int64_t factor, weight;
} Rewriting;
typedef void RewritingVisitor(void *context, const Rewriting *rewriting);
// Visits a few rewritings by the constraints of the part `source`, if they can tell the other part more.
void product_each_rewriting(Workspace *space, const Relations *relations, int source, const Linear *form,
                            RewritingVisitor *visit, void *context);

Range product_bound(Workspace *space, Shape shape, const Linear *form);
Residue product_residue(Workspace *space, Shape shape, const Linear *form);
bool product_assume(Workspace *space, Shape *shape, const Linear *form);
bool product_assume_residue(Workspace *space, Shape *shape, const Linear *form, Residue residue);
bool product_includes(Workspace *space, const Relations *outer, Shape inner);
const Relations *product_widen(Workspace *space, Shape before, Shape after);

#endif
