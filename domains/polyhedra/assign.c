// Projection, and assignment: each target gets a new column, equal to its value, and loses the old one.
#include "domains/polyhedra/operations.h"

typedef VECTOR(Assignment) AssignmentList;

static void project_block(Workspace *space, const Box *box, const Factor *block, DimensionFilter *keep,
                          void *context, BlockList *blocks) {
    bool is_dropped[BLOCK_WIDTH];
    size_t kept = 0;
    for (size_t i = 0; i < block->width; i++) {
        is_dropped[i] = !keep(context, block->dimensions[i]);
        kept += !is_dropped[i];
    }
    space->work += block->width / 2;
    if (kept == block->width) {
        VECTOR_PUSH(space->scratch, *blocks, block);
    } else if (kept > 1) {
        Polyhedron polyhedron = polyhedron_of_block(space, box, block);
        polyhedron_eliminate(&polyhedron, is_dropped);
        polyhedron_store(&polyhedron, blocks);
    }
}

const Relations *polyhedra_project(Workspace *space, Shape shape, DimensionFilter *keep, void *context) {
    ArenaMark mark = arena_mark(space->scratch);
    BlockList blocks = {0};
    for (size_t i = 0; i < partition_count(shape.relations); i++)
        project_block(space, shape.box, shape.relations->blocks[i], keep, context, &blocks);
    const Relations *result = partition_of(space, blocks, shape.relations);
    arena_release(space->scratch, mark);
    return result;
}

static bool touches(const Cluster *cluster, const Assignment *assignment) {
    for (uint32_t i = 0; i < assignment->value.count; i++)
        if (cluster_has(cluster, assignment->value.dimensions[i]))
            return true;
    return cluster_has(cluster, assignment->target);
}

// Removes from `pending` the assignments that are connected to its first, and makes the cluster theirs.
static AssignmentList take_connected(Workspace *space, const Relations *relations, AssignmentList *pending,
                                     Cluster *cluster) {
    AssignmentList taken = {0};
    for (bool has_grown = true; has_grown;) {
        size_t left = 0;
        for (size_t i = 0; i < pending->count; i++) {
            const Assignment *assignment = &pending->items[i];
            if (taken.count > 0 && !touches(cluster, assignment)) {
                pending->items[left++] = *assignment;
                continue;
            }
            cluster_add(space, cluster, assignment->value.dimensions, assignment->value.count);
            cluster_add(space, cluster, &assignment->target, 1);
            VECTOR_PUSH(space->scratch, taken, *assignment);
        }
        has_grown = cluster_close(space, cluster, relations) || left < pending->count;
        pending->count = left;
    }
    return taken;
}

static void assign_connected(Workspace *space, Shape shape, AssignmentList assignments, Cluster columns,
                             BlockList *blocks) {
    size_t old_width = columns.dimensions.count;
    // A search by dimension finds the old column, which comes first.
    for (size_t i = 0; i < assignments.count; i++)
        VECTOR_PUSH(space->scratch, columns.dimensions, assignments.items[i].target);
    Polyhedron polyhedron = polyhedron_of_cluster(space, shape, &columns);
    bool *is_dropped = ARENA_NEW(space->scratch, bool, polyhedron.width);
    for (size_t i = 0; i < assignments.count; i++) {
        const Assignment *assignment = &assignments.items[i];
        is_dropped[position_of(polyhedron.dimensions, old_width, assignment->target)] = true;
        polyhedron.ranges[old_width + i] = RANGE_ALL;
        Exact *row = polyhedron_row_of_form(&polyhedron, &assignment->value);
        row[old_width + i + 1] = EXACT(-1);
        polyhedron_add(&polyhedron, (Constraint){.row = row, .is_equality = true});
    }
    polyhedron_eliminate(&polyhedron, is_dropped);
    polyhedron_store(&polyhedron, blocks);
}

const Relations *polyhedra_assign(Workspace *space, Shape shape, const Assignment *assignments,
                                  size_t count) {
    ArenaMark mark = arena_mark(space->scratch);
    AssignmentList pending = {0};
    space->work += count;
    for (size_t i = 0; i < count; i++)
        VECTOR_PUSH(
            space->scratch, pending,
            (Assignment){assignments[i].target, polyhedra_fold_points(shape.box, &assignments[i].value)});
    BlockList blocks = {0};
    Cluster changed = {0};
    while (pending.count > 0) {
        Cluster cluster = {0};
        AssignmentList connected = take_connected(space, shape.relations, &pending, &cluster);
        cluster_add(space, &changed, cluster.dimensions.items, cluster.dimensions.count);
        if (cluster.dimensions.count > 1)
            assign_connected(space, shape, connected, cluster, &blocks);
    }
    partition_select(space, shape.relations, &changed, false, &blocks);
    const Relations *result = partition_of(space, blocks, shape.relations);
    arena_release(space->scratch, mark);
    return result;
}
