// The stored form of the relations: blocks that have no dimension in common, shared between values.
#ifndef AI_DOMAINS_POLYHEDRA_PARTITION_H
#define AI_DOMAINS_POLYHEDRA_PARTITION_H

#include "domains/domain.h"
#include "domains/exact/row.h"
#include "domains/polyhedra/budget.h"

// row[0] + row[1] * x1 + ... is at most 0, or is 0. The coefficients have no common divisor.
typedef struct {
    const Exact *row;
    bool is_equality;
    bool is_pinned; // survives the next pruning even if it is redundant
} Constraint;

// Each constraint has at least two terms, with small coefficients.
typedef struct {
    uint64_t signature;
    uint32_t width, count;
    Dimension dimensions[BLOCK_WIDTH]; // ascending
    Constraint constraints[];
} Factor;

struct Relations {
    size_t count, constraint_count;
    const Factor *blocks[]; // by their first dimensions
};

typedef VECTOR(const Factor *) BlockList;

// A set of dimensions in the scratch arena. All zero is the empty one.
typedef struct {
    VECTOR(Dimension) dimensions;
    uint64_t signature;
} Cluster;

static inline uint64_t signature_of(Dimension dimension) {
    return UINT64_C(1) << (dimension % 64);
}
// `count` if it is not there.
static inline size_t position_of(const Dimension *dimensions, size_t count, Dimension dimension) {
    size_t position = 0;
    while (position < count && dimensions[position] != dimension)
        position++;
    return position;
}
static inline size_t partition_count(const Relations *relations) {
    return relations ? relations->count : 0;
}

// NULL if the dimension is unrelated.
const Factor *partition_find(const Relations *relations, Dimension dimension);
// Whether it has a block with the same constraints.
bool partition_has(const Relations *relations, const Factor *block);
// Returns `like` if that has the same blocks.
const Relations *partition_of(Workspace *space, BlockList blocks, const Relations *like);
// Appends the blocks that the cluster touches, or those that it does not.
void partition_select(Workspace *space, const Relations *relations, const Cluster *cluster, bool is_touched,
                      BlockList *blocks);

bool cluster_has(const Cluster *cluster, Dimension dimension);
bool cluster_touches(const Cluster *cluster, const Factor *block);
void cluster_add(Workspace *space, Cluster *cluster, const Dimension *dimensions, size_t count);
// Adds all of each block that it touches. Returns whether it grew.
bool cluster_close(Workspace *space, Cluster *cluster, const Relations *relations);

#endif
