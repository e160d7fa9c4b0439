// Join, widening, inclusion and projection. Each takes about linear time in the number of edges.
#include "domains/octagon/dense.h"
#include "domains/octagon/operations.h"
#include "domains/octagon/relations.h"

enum { VARYING_LIMIT = 16 };

// A literal with its bounds on the two sides of a join.
typedef struct {
    Upper in_a, in_b;
    Literal literal;
} OctagonSides;

static OctagonSides sides_of(const Box *a, const Box *b, Literal literal) {
    return (OctagonSides){box_upper(a, literal), box_upper(b, literal), literal};
}

static Upper in_joined_box(OctagonSides x, OctagonSides y) {
    return upper_add(integer_max(x.in_a, x.in_b), integer_max(y.in_a, y.in_b));
}

// An edge that both sides have stays even if the box implies it, since it may outlast the box in a widening.
static Upper joined_weight(const Box *a, const Box *b, OctagonEdge edge, Upper in_a, Upper in_b) {
    if (in_a == in_b)
        return in_a;
    OctagonSides x = sides_of(a, b, edge.first);
    OctagonSides y = sides_of(a, b, edge.second);
    Upper best = integer_max(integer_min(in_a, upper_add(x.in_a, y.in_a)),
                             integer_min(in_b, upper_add(x.in_b, y.in_b)));
    return best < in_joined_box(x, y) ? best : integer_max(in_a, in_b);
}

// Above all keys past the last edge.
static uint64_t key_at(ArcList list, size_t index) {
    return index < list.count ? edge_key(list.items[index]) : UINT64_MAX;
}

// The edges that the block, which may be NULL, has no place for; in order, and not to be changed.
static ArcList edges_outside(Workspace *space, const Relations *relations, const Dense *block) {
    ArcList listed = {relations ? (OctagonEdge *)relations->edges : NULL, relations_count(relations), 0};
    if (relations_dense(relations) == block)
        return listed;
    ArcList outside = {0};
    dense_list_outside(space, relations_dense(relations), block, &outside);
    ArcList all = edges_merge(space, listed.items, listed.count, outside);
    size_t kept = 0;
    for (size_t i = 0; i < all.count; i++)
        if (dense_row(block, all.items[i].first) == NOT_DENSE ||
            dense_row(block, all.items[i].second) == NOT_DENSE)
            all.items[kept++] = all.items[i];
    all.count = kept;
    return all;
}

static ArcList join_edges(Workspace *space, Shape a, Shape b, const Dense *block) {
    ArcList left = edges_outside(space, a.relations, block), right = edges_outside(space, b.relations, block);
    ArcList joined = edges_reserve(space, left.count + right.count);
    space->work += left.count + right.count;
    for (size_t i = 0, j = 0; i < left.count || j < right.count;) {
        bool is_in_a = i < left.count && key_at(left, i) <= key_at(right, j);
        bool is_in_b = !is_in_a || (j < right.count && key_at(left, i) == key_at(right, j));
        OctagonEdge edge = is_in_a ? left.items[i] : right.items[j];
        Upper in_a = is_in_a ? left.items[i++].weight : UNBOUNDED;
        Upper in_b = is_in_b ? right.items[j++].weight : UNBOUNDED;
        Upper weight = joined_weight(a.box, b.box, edge, in_a, in_b);
        if (weight <= INT64_MAX)
            joined.items[joined.count++] =
                (OctagonEdge){edge.first, edge.second, (int64_t)integer_max(weight, INT64_MIN)};
    }
    return joined;
}

// Both boxes bound x + y better than their join does exactly when x is higher in one and y in the other.
static ArcList relate_boxes(Workspace *space, Family family, const Box *a, const Box *b,
                            const Dimension *varying, size_t count) {
    OctagonSides rising[2 * VARYING_LIMIT];
    OctagonSides falling[2 * VARYING_LIMIT];
    size_t rising_count = 0;
    size_t falling_count = 0;
    for (size_t i = 0; i < 2 * count && i < COUNT_OF(rising); i++) {
        OctagonSides sides = sides_of(a, b, literal_of(varying[i / 2], i % 2));
        if (sides.in_a < sides.in_b)
            rising[rising_count++] = sides;
        else if (sides.in_a > sides.in_b)
            falling[falling_count++] = sides;
    }
    ArcList proposals = {0};
    space->work += rising_count * falling_count;
    for (const OctagonSides *x = rising; x < rising + rising_count; x++)
        for (const OctagonSides *y = falling; y < falling + falling_count; y++)
            if (x->literal != literal_negate(y->literal) && family_has(family, x->literal, y->literal))
                edges_propose(space, &proposals, x->literal, y->literal,
                              integer_max(upper_add(x->in_a, y->in_a), upper_add(x->in_b, y->in_b)));
    return proposals;
}

static void drop_sums(Dense *dense) {
    for (size_t i = 0; i < 2 * (size_t)dense->count; i++)
        for (size_t j = i % 2; j < i; j += 2)
            dense_set(dense, i, j, NO_WEIGHT);
}

// Over the dimensions of the larger block; NULL if there is none.
static Dense *join_blocks(Workspace *space, Family family, Shape a, Shape b) {
    const Dense *left = relations_dense(a.relations), *right = relations_dense(b.relations);
    const Dense *larger = !left || (right && right->count > left->count) ? right : left;
    if (!larger)
        return NULL;
    Dense *joined = dense_like(space, space->arena, larger);
    joined->is_closed = (!left || left->is_closed) && (!right || right->is_closed);
    kernels_at(0)->join(joined->weights, dense_bounded(space, dense_view(space, a.relations, larger), a.box),
                        dense_bounded(space, dense_view(space, b.relations, larger), b.box),
                        dense_size(joined));
    dense_clear_diagonal(joined);
    if (family == FAMILY_DIFFERENCES)
        drop_sums(joined);
    return joined;
}

// Between two dimensions of the block, the kernel has found all that the boxes imply.
static bool are_all_dense(const Dense *dense, const Dimension *varying, size_t count) {
    for (size_t i = 0; i < count && i < VARYING_LIMIT; i++)
        if (dense_row(dense, literal_of(varying[i], false)) == NOT_DENSE)
            return false;
    return true;
}

// The least upper bound of closed shapes, if `varying` is complete and within its limit.
const Relations *octagon_join(Workspace *space, Family family, Shape a, Shape b, const Dimension *varying,
                              size_t count) {
    if (a.relations == b.relations && count < 2)
        return a.relations;
    ArenaMark mark = arena_mark(space->scratch);
    Dense *dense = join_blocks(space, family, a, b);
    ArcList edges = join_edges(space, a, b, dense), proposals = {0};
    if (!are_all_dense(dense, varying, count))
        proposals = relate_boxes(space, family, a.box, b.box, varying, count);
    if (dense)
        dense_absorb(space, dense, &dense, &proposals);
    if (proposals.count)
        edges = edges_merge(space, edges.items, edges.count, proposals);
    const Relations *result = relations_from(
        space, dense, edges, relations_equal(a.relations, dense, edges) ? a.relations : b.relations);
    arena_release(space->scratch, mark);
    return result;
}

static bool implies(Shape shape, OctagonEdge edge) {
    return relations_weight(shape.relations, edge.first, edge.second) <= edge.weight ||
           upper_add(box_upper(shape.box, edge.first), box_upper(shape.box, edge.second)) <= edge.weight;
}

static bool block_includes(Workspace *space, const Dense *outer, Shape inner) {
    if (!outer || outer == relations_dense(inner.relations))
        return true;
    ArenaMark mark = arena_mark(space->scratch);
    Bounded bounded = dense_bounded(space, dense_view(space, inner.relations, outer), inner.box);
    bool includes = kernels_at(0)->includes(outer->weights, bounded, dense_size(outer));
    space->work += dense_work(outer);
    arena_release(space->scratch, mark);
    return includes;
}

bool octagon_includes(Workspace *space, const Relations *outer, Shape inner) {
    if (!outer || outer == inner.relations)
        return true;
    for (size_t i = 0; i < outer->count; i++) {
        space->work++;
        if (!implies(inner, outer->edges[i]))
            return false;
    }
    return block_includes(space, outer->dense, inner);
}

typedef bool EdgeFilter(void *context, OctagonEdge edge);

// `dense` takes the place of the block; without one, the old block's edges join the list.
static inline const Relations *filter_edges(Workspace *space, const Relations *relations, const Dense *dense,
                                            EdgeFilter *keep, void *context) {
    ArenaMark mark = arena_mark(space->scratch);
    ArcList all = edges_outside(space, relations, dense ? relations->dense : NULL);
    ArcList kept = edges_reserve(space, all.count);
    space->work += all.count;
    for (size_t i = 0; i < all.count; i++)
        if (keep(context, all.items[i]))
            kept.items[kept.count++] = all.items[i];
    bool is_same = kept.count == relations->count && dense == relations->dense;
    const Relations *result = is_same ? relations : relations_from(space, dense, kept, relations);
    arena_release(space->scratch, mark);
    return result;
}

static bool is_stable(void *after, OctagonEdge edge) {
    return implies(*(const Shape *)after, edge);
}

static const Dense *widen_block(Workspace *space, const Dense *before, Shape after) {
    if (block_includes(space, before, after))
        return before;
    ArenaMark mark = arena_mark(space->scratch);
    Dense *widened = dense_like(space, space->arena, before);
    widened->is_closed = false;
    kernels_at(0)->widen(widened->weights, before->weights,
                         dense_bounded(space, dense_view(space, after.relations, before), after.box),
                         dense_size(before));
    arena_release(space->scratch, mark);
    return widened;
}

// Edges only disappear, so every chain of widenings ends.
const Relations *octagon_widen(Workspace *space, Shape before, Shape after) {
    if (!before.relations || before.relations == after.relations)
        return before.relations;
    return filter_edges(space, before.relations, widen_block(space, before.relations->dense, after),
                        is_stable, &after);
}

enum { ANSWER_SLOTS = 32 };

// Remembers the client's answers, since a dimension is in many edges.
typedef struct {
    DimensionFilter *keep;
    void *context;
    Dimension asked[ANSWER_SLOTS];
    bool answers[ANSWER_SLOTS];
} Projection;

static bool keeps_literal(Projection *projection, Literal literal) {
    Dimension dimension = literal_dimension(literal);
    size_t slot = (size_t)__builtin_ctzll(dimension_signature(dimension)) % ANSWER_SLOTS;
    if (projection->asked[slot] != dimension) {
        projection->asked[slot] = dimension;
        projection->answers[slot] = projection->keep(projection->context, dimension);
    }
    return projection->answers[slot];
}

static bool keeps_both_ends(void *projection, OctagonEdge edge) {
    return keeps_literal(projection, edge.first) && keeps_literal(projection, edge.second);
}

static const Dense *project_block(Workspace *space, const Dense *dense, Projection *projection) {
    Dimension kept[MOST_DENSE_DIMENSIONS];
    uint32_t count = 0;
    for (uint32_t i = 0; i < dense->count; i++)
        if (projection->keep(projection->context, dense->dimensions[i]))
            kept[count++] = dense->dimensions[i];
    if (count == dense->count || count == 0)
        return count ? dense : NULL;
    return dense_over(space, space->arena, &(Relations){.dense = dense},
                      arena_copy(space->arena, kept, count * sizeof(Dimension)), count);
}

// Exact on a closed shape.
const Relations *octagon_project(Workspace *space, Shape shape, DimensionFilter *keep, void *context) {
    if (!shape.relations)
        return NULL;
    Projection projection = {.keep = keep, .context = context};
    const Dense *dense =
        shape.relations->dense ? project_block(space, shape.relations->dense, &projection) : NULL;
    const Relations *kept = filter_edges(space, shape.relations, dense, keeps_both_ends, &projection);
    if (!dense || dense->count >= FEWEST_DENSE_DIMENSIONS)
        return kept;
    return filter_edges(space, kept, NULL, keeps_both_ends, &projection);
}
