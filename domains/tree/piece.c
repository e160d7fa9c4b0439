#include "domains/tree/piece.h"

#include "domains/box.h"

enum { MOST_VARYING = 16 };

void dimensions_add(DimensionList *list, Dimension dimension) {
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == dimension)
            return;
    if (list->count < MOST_LISTED_DIMENSIONS)
        list->items[list->count++] = dimension;
}

// `count` goes on beyond the capacity, and the oldest items are overwritten.
static bool add_to_ring(void *context, uint32_t dimension, const void *range) {
    (void)range;
    DimensionList *ring = context;
    ring->items[ring->count++ % MOST_LISTED_DIMENSIONS] = dimension;
    return true;
}

void dimensions_add_bounded(DimensionList *list, const Leaf *leaf) {
    DimensionList ring = {0};
    map_each(leaf->bounds, add_to_ring, &ring);
    for (size_t i = 1; i <= ring.count && i <= MOST_LISTED_DIMENSIONS; i++)
        dimensions_add(list, ring.items[(ring.count - i) % MOST_LISTED_DIMENSIONS]);
}

void dimensions_add_tree(DimensionList *list, const Tree *tree) {
    for (uint32_t i = 0; i < tree->decision_count; i++)
        for (uint32_t j = 0; j < tree->decisions[i]->form.count; j++)
            dimensions_add(list, tree->decisions[i]->form.dimensions[j]);
    for (uint32_t i = 0; i < tree->leaf_count; i++)
        dimensions_add_bounded(list, &tree->leaves[i]);
}

Range leaf_range(const Leaf *leaf, Dimension dimension) {
    const Range *own = map_get(leaf->bounds, dimension);
    return own ? *own : RANGE_ALL;
}

void leaf_set_range(Arena *arena, Leaf *leaf, Dimension dimension, Range range) {
    if (range_equal(range, leaf_range(leaf, dimension)))
        return;
    const Range *stored = range_equal(range, RANGE_ALL) ? NULL : arena_copy(arena, &range, sizeof range);
    leaf->bounds = map_set(arena, leaf->bounds, dimension, stored);
}

// If the two contradict each other, the piece has no point, and either will do.
static Range read_range(const Box *box, Dimension dimension) {
    const Piece *piece = (const Piece *)box;
    Range outer = piece->outer->range(piece->outer, dimension);
    Range both = range_meet(outer, leaf_range(&piece->leaf, dimension));
    return range_is_empty(both) ? outer : both;
}

static bool narrow_range(Box *box, Dimension dimension, Range range) {
    Piece *piece = (Piece *)box;
    Range before = read_range(box, dimension), after = range_meet(before, range);
    if (range_is_empty(after))
        return false;
    if (!range_equal(before, after))
        leaf_set_range(piece->arena, &piece->leaf, dimension, after);
    return true;
}

Piece piece_of(Workspace *space, const Leaf *leaf, const Box *outer) {
    space->work++;
    return (Piece){{read_range, narrow_range}, outer, space->arena, *leaf};
}

typedef struct {
    Workspace *space;
    const Box *outer;
} BoxCheck;

static bool overlaps_box(void *context, uint32_t dimension, const void *range) {
    BoxCheck *check = context;
    check->space->work++;
    return !range_is_empty(range_meet(check->outer->range(check->outer, dimension), *(const Range *)range));
}

bool piece_is_in_box(Workspace *space, const Piece *piece) {
    return map_each(piece->leaf.bounds, overlaps_box, &(BoxCheck){space, piece->outer});
}

bool piece_assume(Workspace *space, Piece *piece, const Linear *form) {
    Shape shape = piece_shape(piece);
    bool has_points = space->domain->assume(space, &shape, form);
    piece->leaf.relations = shape.relations;
    return has_points;
}

void piece_split(Workspace *space, const Piece *piece, const Decision *decision, Piece parts[2],
                 bool has_points[2]) {
    Range values = box_evaluate(&piece->box, &decision->form);
    parts[false] = parts[true] = *piece;
    has_points[false] = values.high > 0;
    has_points[true] = values.low <= 0;
    space->work++;
    for (int answer = 0; answer < 2 && has_points[false] && has_points[true]; answer++) {
        Linear side = decision_side(decision, answer);
        has_points[answer] = piece_assume(space, &parts[answer], &side);
    }
}

void piece_pin(Workspace *space, Piece *piece, const DimensionList *dimensions) {
    space->work += dimensions->count;
    for (size_t i = 0; i < dimensions->count; i++)
        leaf_set_range(space->arena, &piece->leaf, dimensions->items[i],
                       piece_range(piece, dimensions->items[i]));
}

Leaf piece_join(Workspace *space, Piece *a, Piece *b, const DimensionList *first) {
    DimensionList dimensions = *first;
    dimensions_add_bounded(&dimensions, &a->leaf);
    dimensions_add_bounded(&dimensions, &b->leaf);
    Leaf joined = {.answers = a->leaf.answers, .is_young = a->leaf.is_young || b->leaf.is_young};
    Dimension varying[MOST_VARYING];
    size_t count = 0;
    space->work += dimensions.count;
    for (size_t i = 0; i < dimensions.count; i++) {
        Range in_a = piece_range(a, dimensions.items[i]), in_b = piece_range(b, dimensions.items[i]);
        leaf_set_range(space->arena, &joined, dimensions.items[i], range_join(in_a, in_b));
        if (!range_equal(in_a, in_b) && count < MOST_VARYING)
            varying[count++] = dimensions.items[i];
    }
    joined.relations = space->domain->join(space, piece_shape(a), piece_shape(b), varying, count);
    return joined;
}

typedef struct {
    Workspace *space;
    Piece *piece;
} Containment;

static bool stays_in_range(void *context, uint32_t dimension, const void *range) {
    Containment *containment = context;
    Workspace *space = containment->space;
    const Range *limits = range;
    Linear value = {.coefficients = {1}, .dimensions = {dimension}, .count = 1};
    space->work++;
    return range_includes(*limits, piece_range(containment->piece, dimension)) ||
           range_includes(*limits, space->domain->bound(space, piece_shape(containment->piece), &value));
}

bool piece_is_within(Workspace *space, Piece *piece, const Leaf *leaf) {
    return map_each(leaf->bounds, stays_in_range, &(Containment){space, piece}) &&
           space->domain->includes(space, leaf->relations, piece_shape(piece));
}

static void confine_dimension(Piece *piece, const Linear *side) {
    Range allowed = range_unscale((Range){INTEGER_MIN, -side->constant}, side->coefficients[0]);
    Range both = range_meet(allowed, leaf_range(&piece->leaf, side->dimensions[0]));
    if (!range_is_empty(both))
        leaf_set_range(piece->arena, &piece->leaf, side->dimensions[0], both);
}

void piece_confine(Workspace *space, Piece *piece, const Tree *tree) {
    for (uint32_t level = 0; level < tree->decision_count; level++) {
        Linear side = decision_side(tree->decisions[level], answer_at(piece->leaf.answers, level));
        Piece confined = *piece;
        if (side.count == 1)
            confine_dimension(piece, &side);
        else if (piece_assume(space, &confined, &side))
            piece->leaf.relations = confined.leaf.relations;
    }
}
