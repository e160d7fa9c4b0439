// Join, widening, inclusion and projection. Each takes about linear time in the number of edges.
#include "domains/octagon/operations.h"

enum { VARYING_LIMIT = 16 };

// A literal with its bounds on the two sides of a join.
typedef struct {
    Upper in_a, in_b;
    Literal literal;
} Sides;

static Sides sides_of(const Box *a, const Box *b, Literal literal) {
    return (Sides){box_upper(a, literal), box_upper(b, literal), literal};
}

static Upper in_joined_box(Sides x, Sides y) {
    return upper_add(integer_max(x.in_a, x.in_b), integer_max(y.in_a, y.in_b));
}

// An edge that both sides have stays even if the box implies it, since it may outlast the box in a widening.
static Upper joined_weight(const Box *a, const Box *b, Edge edge, Upper in_a, Upper in_b) {
    if (in_a == in_b)
        return in_a;
    Sides x = sides_of(a, b, edge.first);
    Sides y = sides_of(a, b, edge.second);
    Upper best = integer_max(integer_min(in_a, upper_add(x.in_a, y.in_a)),
                             integer_min(in_b, upper_add(x.in_b, y.in_b)));
    return best < in_joined_box(x, y) ? best : integer_max(in_a, in_b);
}

// Above all keys past the last edge.
static uint64_t key_at(const Relations *relations, size_t index) {
    return index < relations_count(relations) ? edge_key(relations->edges[index]) : UINT64_MAX;
}

static EdgeList join_edges(Workspace *space, Shape a, Shape b) {
    size_t a_count = relations_count(a.relations);
    size_t b_count = relations_count(b.relations);
    EdgeList joined = edges_reserve(space, a_count + b_count);
    space->work += a_count + b_count;
    for (size_t i = 0, j = 0; i < a_count || j < b_count;) {
        bool is_in_a = i < a_count && key_at(a.relations, i) <= key_at(b.relations, j);
        bool is_in_b = !is_in_a || (j < b_count && key_at(a.relations, i) == key_at(b.relations, j));
        Edge edge = is_in_a ? a.relations->edges[i] : b.relations->edges[j];
        Upper in_a = is_in_a ? a.relations->edges[i++].weight : UNBOUNDED;
        Upper in_b = is_in_b ? b.relations->edges[j++].weight : UNBOUNDED;
        Upper weight = joined_weight(a.box, b.box, edge, in_a, in_b);
        if (weight <= INT64_MAX)
            joined.items[joined.count++] =
                (Edge){edge.first, edge.second, (int64_t)integer_max(weight, INT64_MIN)};
    }
    return joined;
}

// Both boxes bound x + y better than their join does exactly when x is higher in one and y in the other.
static EdgeList relate_boxes(Workspace *space, Family family, const Box *a, const Box *b,
                             const Dimension *varying, size_t count) {
    Sides rising[2 * VARYING_LIMIT];
    Sides falling[2 * VARYING_LIMIT];
    size_t rising_count = 0;
    size_t falling_count = 0;
    for (size_t i = 0; i < 2 * count && i < COUNT_OF(rising); i++) {
        Sides sides = sides_of(a, b, literal_of(varying[i / 2], i % 2));
        if (sides.in_a < sides.in_b)
            rising[rising_count++] = sides;
        else if (sides.in_a > sides.in_b)
            falling[falling_count++] = sides;
    }
    EdgeList proposals = {0};
    space->work += rising_count * falling_count;
    for (const Sides *x = rising; x < rising + rising_count; x++)
        for (const Sides *y = falling; y < falling + falling_count; y++)
            if (x->literal != literal_negate(y->literal) && family_has(family, x->literal, y->literal))
                edges_propose(space, &proposals, x->literal, y->literal,
                              integer_max(upper_add(x->in_a, y->in_a), upper_add(x->in_b, y->in_b)));
    return proposals;
}

// The least upper bound of closed shapes, if `varying` is complete and within its limit.
const Relations *octagon_join(Workspace *space, Family family, Shape a, Shape b, const Dimension *varying,
                              size_t count) {
    if (a.relations == b.relations && count < 2)
        return a.relations;
    ArenaMark mark = arena_mark(space->scratch);
    EdgeList edges = join_edges(space, a, b);
    EdgeList proposals = relate_boxes(space, family, a.box, b.box, varying, count);
    if (proposals.count)
        edges = edges_merge(space, edges.items, edges.count, proposals);
    const Relations *result =
        relations_from(space, edges, relations_equal(a.relations, edges) ? a.relations : b.relations);
    arena_release(space->scratch, mark);
    return result;
}

static bool implies(Shape shape, Edge edge) {
    return relations_weight(shape.relations, edge.first, edge.second) <= edge.weight ||
           upper_add(box_upper(shape.box, edge.first), box_upper(shape.box, edge.second)) <= edge.weight;
}

bool octagon_includes(Workspace *space, const Relations *outer, Shape inner) {
    if (!outer || outer == inner.relations)
        return true;
    for (size_t i = 0; i < outer->count; i++) {
        space->work++;
        if (!implies(inner, outer->edges[i]))
            return false;
    }
    return true;
}

typedef bool EdgeFilter(void *context, Edge edge);

static inline const Relations *filter_edges(Workspace *space, const Relations *relations, EdgeFilter *keep,
                                            void *context) {
    if (!relations)
        return NULL;
    ArenaMark mark = arena_mark(space->scratch);
    EdgeList kept = edges_reserve(space, relations->count);
    space->work += relations->count;
    for (size_t i = 0; i < relations->count; i++)
        if (keep(context, relations->edges[i]))
            kept.items[kept.count++] = relations->edges[i];
    const Relations *result = kept.count == relations->count ? relations : relations_from(space, kept, NULL);
    arena_release(space->scratch, mark);
    return result;
}

static bool is_stable(void *after, Edge edge) {
    return implies(*(const Shape *)after, edge);
}

// Edges only disappear, so every chain of widenings ends.
const Relations *octagon_widen(Workspace *space, Shape before, Shape after) {
    if (before.relations == after.relations)
        return before.relations;
    return filter_edges(space, before.relations, is_stable, &after);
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

static bool keeps_both_ends(void *projection, Edge edge) {
    return keeps_literal(projection, edge.first) && keeps_literal(projection, edge.second);
}

// Exact on a closed shape.
const Relations *octagon_project(Workspace *space, Shape shape, DimensionFilter *keep, void *context) {
    Projection projection = {.keep = keep, .context = context};
    return filter_edges(space, shape.relations, keeps_both_ends, &projection);
}
