#include "domains/polyhedra/partition.h"

#include <string.h>

static bool mentions(const Factor *block, Dimension dimension) {
    return (block->signature & signature_of(dimension)) &&
           position_of(block->dimensions, block->width, dimension) < block->width;
}

const Factor *partition_find(const Relations *relations, Dimension dimension) {
    for (size_t i = 0; i < partition_count(relations); i++)
        if (mentions(relations->blocks[i], dimension))
            return relations->blocks[i];
    return NULL;
}

static bool are_equal(const Factor *a, const Factor *b) {
    if (a == b)
        return true;
    if (a->width != b->width || a->count != b->count ||
        memcmp(a->dimensions, b->dimensions, a->width * sizeof(Dimension)) != 0)
        return false;
    for (size_t i = 0; i < a->count; i++)
        if (a->constraints[i].is_equality != b->constraints[i].is_equality ||
            !row_equal(a->constraints[i].row, b->constraints[i].row, a->width + 1))
            return false;
    return true;
}

bool partition_has(const Relations *relations, const Factor *block) {
    size_t low = 0, high = partition_count(relations);
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (relations->blocks[middle]->dimensions[0] == block->dimensions[0])
            return are_equal(relations->blocks[middle], block);
        if (relations->blocks[middle]->dimensions[0] < block->dimensions[0])
            low = middle + 1;
        else
            high = middle;
    }
    return false;
}

// By insertion, since all but a few are in order.
static void sort_blocks(BlockList blocks) {
    for (size_t i = 1; i < blocks.count; i++) {
        const Factor *block = blocks.items[i];
        size_t place = i;
        for (; place > 0 && blocks.items[place - 1]->dimensions[0] > block->dimensions[0]; place--)
            blocks.items[place] = blocks.items[place - 1];
        blocks.items[place] = block;
    }
}

const Relations *partition_of(Workspace *space, BlockList blocks, const Relations *like) {
    if (blocks.count == 0)
        return NULL;
    space->work += 1 + (blocks.count / 4);
    sort_blocks(blocks);
    bool is_same = blocks.count == partition_count(like);
    for (size_t i = 0; is_same && i < blocks.count; i++)
        is_same = are_equal(blocks.items[i], like->blocks[i]);
    if (is_same)
        return like;
    Relations *relations =
        arena_allocate(space->arena, sizeof *relations + (blocks.count * sizeof(Factor *)));
    *relations = (Relations){.count = blocks.count};
    for (size_t i = 0; i < blocks.count; i++) {
        relations->blocks[i] = blocks.items[i];
        relations->constraint_count += blocks.items[i]->count;
    }
    return relations;
}

void partition_select(Workspace *space, const Relations *relations, const Cluster *cluster, bool is_touched,
                      BlockList *blocks) {
    for (size_t i = 0; i < partition_count(relations); i++)
        if (cluster_touches(cluster, relations->blocks[i]) == is_touched)
            VECTOR_PUSH(space->scratch, *blocks, relations->blocks[i]);
}

bool cluster_has(const Cluster *cluster, Dimension dimension) {
    size_t count = cluster->dimensions.count;
    return (cluster->signature & signature_of(dimension)) &&
           position_of(cluster->dimensions.items, count, dimension) < count;
}

bool cluster_touches(const Cluster *cluster, const Factor *block) {
    if (!(cluster->signature & block->signature))
        return false;
    for (size_t i = 0; i < block->width; i++)
        if (cluster_has(cluster, block->dimensions[i]))
            return true;
    return false;
}

void cluster_add(Workspace *space, Cluster *cluster, const Dimension *dimensions, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (cluster_has(cluster, dimensions[i]))
            continue;
        VECTOR_PUSH(space->scratch, cluster->dimensions, dimensions[i]);
        cluster->signature |= signature_of(dimensions[i]);
    }
}

bool cluster_close(Workspace *space, Cluster *cluster, const Relations *relations) {
    size_t before = cluster->dimensions.count;
    space->work += partition_count(relations) / 8;
    for (size_t i = 0; i < partition_count(relations); i++)
        if (cluster_touches(cluster, relations->blocks[i]))
            cluster_add(space, cluster, relations->blocks[i]->dimensions, relations->blocks[i]->width);
    return cluster->dimensions.count > before;
}
