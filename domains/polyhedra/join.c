// Divides a join into clusters. Those with varying dimensions share one hull, since it may relate them. Each
// other cluster in which the sides differ has its own, and blocks that both sides have are kept as they are.
#include "domains/polyhedra/operations.h"

typedef struct {
    Workspace *space;
    Shape a, b;
    bool widens;
    Cluster done;
    BlockList blocks;
} Join;

// The dimensions that either side connects to this one. They are then done.
static Cluster take_cluster(Join *join, Dimension dimension) {
    Cluster cluster = {0};
    cluster_add(join->space, &cluster, &dimension, 1);
    do
        cluster_close(join->space, &cluster, join->a.relations);
    while (cluster_close(join->space, &cluster, join->b.relations));
    cluster_add(join->space, &join->done, cluster.dimensions.items, cluster.dimensions.count);
    return cluster;
}

static void join_alone(Join *join, const Cluster *cluster) {
    if (cluster->dimensions.count <= HULL_WIDTH) {
        polyhedra_join_cluster(join->space, join->a, join->b, cluster, join->widens, &join->blocks);
        return;
    }
    BlockList blocks = {0};
    partition_select(join->space, join->a.relations, cluster, true, &blocks);
    for (size_t i = 0; i < blocks.count; i++)
        polyhedra_keep_implied(join->space, blocks.items[i], join->b, &join->blocks);
}

static void join_varying(Join *join, const Dimension *varying, size_t count) {
    Cluster together = {0};
    for (size_t i = 0; i < count; i++) {
        if (cluster_has(&join->done, varying[i]))
            continue;
        Cluster cluster = take_cluster(join, varying[i]);
        if (together.dimensions.count + cluster.dimensions.count <= HULL_WIDTH)
            cluster_add(join->space, &together, cluster.dimensions.items, cluster.dimensions.count);
        else if (cluster.dimensions.count > 1)
            join_alone(join, &cluster);
    }
    if (together.dimensions.count < 2)
        return;
    // The columns go by importance, which decides where the budget is spent.
    Cluster ordered = {0};
    for (size_t i = 0; i < count; i++)
        if (cluster_has(&together, varying[i]))
            cluster_add(join->space, &ordered, &varying[i], 1);
    cluster_add(join->space, &ordered, together.dimensions.items, together.dimensions.count);
    join_alone(join, &ordered);
}

static void join_unshared(Join *join, const Relations *own, const Relations *other) {
    for (size_t i = 0; i < partition_count(own); i++) {
        if (partition_has(other, own->blocks[i]) || cluster_touches(&join->done, own->blocks[i]))
            continue;
        Cluster cluster = take_cluster(join, own->blocks[i]->dimensions[0]);
        join_alone(join, &cluster);
    }
}

static const Relations *run(Join join, const Dimension *varying, size_t count) {
    ArenaMark mark = arena_mark(join.space->scratch);
    join_varying(&join, varying, count);
    join_unshared(&join, join.a.relations, join.b.relations);
    join_unshared(&join, join.b.relations, join.a.relations);
    partition_select(join.space, join.a.relations, &join.done, false, &join.blocks);
    const Relations *result = partition_of(join.space, join.blocks, join.a.relations);
    arena_release(join.space->scratch, mark);
    return result;
}

const Relations *polyhedra_join(Workspace *space, Shape a, Shape b, const Dimension *varying, size_t count) {
    if (a.relations == b.relations && count == 0)
        return a.relations;
    return run((Join){.space = space, .a = a, .b = b}, varying, count);
}

const Relations *polyhedra_join_widening(Workspace *space, Shape before, Shape after,
                                         const Cluster *varying) {
    return run((Join){.space = space, .a = before, .b = after, .widens = true}, varying->dimensions.items,
               varying->dimensions.count);
}
