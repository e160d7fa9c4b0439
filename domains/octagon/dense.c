#include "domains/octagon/dense.h"

#include <string.h>

// A kernel gets through about this many weights in a unit of work.
enum { WEIGHTS_PER_WORK = 64 };

int dense_row(const Dense *dense, Literal literal) {
    Dimension dimension = literal_dimension(literal);
    if (!dense || !(dense->signature & dimension_signature(dimension)))
        return NOT_DENSE;
    const Dimension *found = dense->dimensions;
    for (size_t count = dense->count; count > 1; count -= count / 2)
        found += found[count / 2] <= dimension ? count / 2 : 0;
    return *found == dimension ? (2 * (int)(found - dense->dimensions)) + (int)(literal & 1) : NOT_DENSE;
}

static size_t count_weights(const Dense *dense) {
    return row_start(dense_size(dense));
}

size_t dense_work(const Dense *dense) {
    return count_weights(dense) / WEIGHTS_PER_WORK;
}

Dense *dense_like(Workspace *space, Arena *arena, const Dense *like) {
    Dense *dense = arena_copy(arena, like, sizeof *like);
    dense->weights = arena_allocate(arena, count_weights(dense) * sizeof(Weight));
    space->work += dense_work(dense);
    return dense;
}

Dense *dense_copy(Workspace *space, const Dense *dense) {
    Dense *copy = dense_like(space, space->arena, dense);
    memcpy(copy->weights, dense->weights, count_weights(dense) * sizeof(Weight));
    return copy;
}

static Weight weight_of(OctagonEdge edge) {
    return edge.weight > WEIGHT_LIMIT ? NO_WEIGHT : (Weight)integer_max(edge.weight, -WEIGHT_LIMIT);
}

static void copy_shared_rows(Workspace *space, Dense *dense, const Dense *source) {
    int rows[2 * MOST_DENSE_DIMENSIONS];
    for (size_t i = 0; i < 2 * (size_t)dense->count; i++) {
        rows[i] = dense_row(source, dense_literal(dense, i));
        for (size_t j = 0; rows[i] != NOT_DENSE && j < i; j++)
            if (rows[j] != NOT_DENSE)
                dense_set(dense, i, j, dense_get(source, (size_t)rows[i], (size_t)rows[j]));
    }
    space->work += 4 * dense_work(dense);
}

Dense *dense_over(Workspace *space, Arena *arena, const Relations *relations, const Dimension *dimensions,
                  uint32_t count) {
    const Dense *source = relations_dense(relations);
    Dense shape = {.dimensions = dimensions, .count = count, .is_closed = source && source->is_closed};
    for (uint32_t i = 0; i < count; i++)
        shape.signature |= dimension_signature(dimensions[i]);
    Dense *dense = dense_like(space, arena, &shape);
    for (size_t i = 0, end = count_weights(dense); i < end; i++)
        dense->weights[i] = NO_WEIGHT;
    if (source)
        copy_shared_rows(space, dense, source);
    for (size_t i = 0; i < relations_count(relations); i++) {
        OctagonEdge edge = relations->edges[i];
        int first = dense_row(dense, edge.first), second = dense_row(dense, edge.second);
        if (first != NOT_DENSE && second != NOT_DENSE)
            dense_set(dense, (size_t)first, (size_t)second, weight_of(edge));
    }
    space->work += relations_count(relations);
    return dense;
}

static bool have_same_dimensions(const Dense *a, const Dense *b) {
    return a && b && a->count == b->count &&
           (a->dimensions == b->dimensions ||
            memcmp(a->dimensions, b->dimensions, a->count * sizeof(Dimension)) == 0);
}

const Dense *dense_view(Workspace *space, const Relations *relations, const Dense *like) {
    if (have_same_dimensions(relations_dense(relations), like))
        return relations->dense;
    return dense_over(space, space->scratch, relations, like->dimensions, like->count);
}

Bounded dense_bounded(Workspace *space, const Dense *dense, const Box *box) {
    Weight *uppers = arena_allocate(space->scratch, dense_size(dense) * sizeof(Weight));
    for (size_t i = 0; i < dense_size(dense) / 2; i++) {
        Range range = i < dense->count ? box->range(box, dense->dimensions[i]) : RANGE_ALL;
        uppers[2 * i] = term_of_upper(upper_in_range(range, false));
        uppers[(2 * i) + 1] = term_of_upper(upper_in_range(range, true));
    }
    space->work += dense->count;
    return (Bounded){dense->weights, uppers};
}

void dense_clear_diagonal(Dense *dense) {
    for (size_t i = 0; i < 2 * (size_t)dense->count; i++)
        dense->weights[row_start(i) + i] = dense->weights[row_start(i) + (i ^ 1)] = NO_WEIGHT;
}

void dense_forget(Dense *dense, size_t row) {
    for (size_t i = 0; i < 2 * (size_t)dense->count; i++) {
        dense_set(dense, row, i, NO_WEIGHT);
        dense_set(dense, row ^ 1, i, NO_WEIGHT);
    }
}

static void list_edge(Workspace *space, const Dense *dense, size_t i, size_t j, ArcList *list) {
    Weight weight = dense_get(dense, i, j);
    if (weight != NO_WEIGHT)
        edges_propose(space, list, dense_literal(dense, i), dense_literal(dense, j), weight);
}

void dense_list_row(Workspace *space, const Dense *dense, size_t row, ArcList *list) {
    for (size_t i = 0; i < 2 * (size_t)dense->count; i++)
        list_edge(space, dense, row, i, list);
    space->work += dense->count;
}

void dense_list_outside(Workspace *space, const Dense *dense, const Dense *other, ArcList *list) {
    if (!dense || have_same_dimensions(dense, other))
        return;
    bool is_inside[2 * MOST_DENSE_DIMENSIONS];
    for (size_t i = 0; i < 2 * (size_t)dense->count; i++) {
        is_inside[i] = dense_row(other, dense_literal(dense, i)) != NOT_DENSE;
        for (size_t j = 0; j < i; j++)
            if (!is_inside[i] || !is_inside[j])
                list_edge(space, dense, i, j, list);
    }
    space->work += 4 * dense_work(dense);
}

void dense_absorb(Workspace *space, const Dense *dense, Dense **own, ArcList *list) {
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        OctagonEdge edge = list->items[i];
        int first = dense_row(dense, edge.first), second = dense_row(dense, edge.second);
        if (first == NOT_DENSE || second == NOT_DENSE) {
            list->items[kept++] = edge;
        } else if (weight_of(edge) < dense_get(*own ? *own : dense, (size_t)first, (size_t)second)) {
            *own = *own ? *own : dense_copy(space, dense);
            dense_set(*own, (size_t)first, (size_t)second, weight_of(edge));
        }
    }
    space->work += list->count;
    list->count = kept;
}
