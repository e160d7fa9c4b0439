// Incremental tight closure. A closed shape stays closed under a constraint of its family.
//
// In a closed shape, a shortest path that uses a new edge a + b <= c needs only one old edge on each side of
// it. A path that uses it twice passes through a bound, so the box stands for it.
#include "domains/octagon/dense.h"
#include "domains/octagon/operations.h"
#include "domains/octagon/relations.h"

// literal <= origin + distance, for the origin of the row that it is in.
typedef struct {
    Upper upper; // of the literal, in the box
    int64_t distance;
    Literal literal;
} Follower;

// The origin itself, and all literals that an edge bounds by it.
typedef struct {
    Follower *items;
    size_t count;
} Row;

static Row row_of(Workspace *space, Shape shape, Literal origin) {
    ArcList edges = relations_edges_of(space, shape.relations, literal_negate(origin));
    Row row = {arena_allocate(space->scratch, (edges.count + 1) * sizeof(Follower)), edges.count + 1};
    row.items[0] = (Follower){box_upper(shape.box, origin), 0, origin};
    for (size_t i = 0; i < edges.count; i++) {
        Literal other = edge_other_end(edges.items[i], literal_negate(origin));
        row.items[i + 1] = (Follower){box_upper(shape.box, other), edges.items[i].weight, other};
    }
    if (relations_may_mention(shape.relations, literal_dimension(origin)))
        space->work += row.count;
    return row;
}

static bool lower_follower(Box *box, Follower *follower, Upper upper) {
    if (upper >= follower->upper)
        return true;
    follower->upper = upper;
    return box_lower(box, follower->literal, upper);
}

// Bounds the origin, and passes its bound on even if the box had it before.
static bool lower_row(Box *box, Row row, Upper upper) {
    upper = integer_min(upper, row.items[0].upper);
    for (size_t i = 0; i < row.count; i++)
        if (!lower_follower(box, &row.items[i], upper_add(upper, row.items[i].distance)))
            return false;
    return true;
}

static bool assume_literal(Workspace *space, Shape shape, Literal literal, Upper upper) {
    if (!relations_may_mention(shape.relations, literal_dimension(literal)))
        return upper >= box_upper(shape.box, literal) || box_lower(shape.box, literal, upper);
    return lower_row(shape.box, row_of(space, shape, literal), upper);
}

// Takes in x + y <= weight. False if no point is left.
static bool connect(Workspace *space, Shape shape, Follower *x, const Follower *y, Upper weight,
                    ArcList *proposals) {
    if (x->literal == literal_negate(y->literal))
        return weight >= 0;
    if (x->literal == y->literal)
        return weight == UNBOUNDED || lower_follower(shape.box, x, integer_floor_divide(weight, 2));
    if (weight < upper_add(x->upper, y->upper) &&
        weight < relations_weight(shape.relations, x->literal, y->literal))
        edges_propose(space, proposals, x->literal, y->literal, weight);
    return true;
}

// Moves the followers that the block has to the front, and writes their distances plus `weight` by their
// rows. Returns how many they are.
static size_t gather_dense(const Dense *dense, Row row, Upper weight, Weight *terms) {
    size_t count = 0;
    for (size_t i = 0; i < dense_size(dense); i++)
        terms[i] = NO_TERM;
    for (size_t i = 0; i < row.count; i++) {
        Follower follower = row.items[i];
        int place = dense_row(dense, follower.literal);
        if (place == NOT_DENSE)
            continue;
        terms[place] = term_of_upper(upper_add(weight, follower.distance));
        row.items[i] = row.items[count];
        row.items[count++] = follower;
    }
    return count;
}

// Costs the product of the rows' lengths, and one copy of the edges if any changes.
static bool connect_rows(Workspace *space, Shape *shape, Row left, Row right, Upper weight) {
    const Relations *old = shape->relations;
    const Dense *dense = relations_dense(old);
    Weight x[2 * MOST_DENSE_DIMENSIONS], y[2 * MOST_DENSE_DIMENSIONS];
    size_t dense_left = dense ? gather_dense(dense, left, weight, x) : 0;
    size_t dense_right = dense ? gather_dense(dense, right, 0, y) : 0;
    ArcList proposals = {0};
    for (size_t i = 0; i < left.count && proposals.count < PROPOSAL_LIMIT; i++) {
        size_t first = i < dense_left ? dense_right : 0;
        space->work += right.count - first;
        for (size_t j = first; j < right.count; j++) {
            Upper path = upper_add(weight, (Integer)left.items[i].distance + right.items[j].distance);
            if (!connect(space, *shape, &left.items[i], &right.items[j], path, &proposals))
                return false;
        }
    }
    if (dense_left && dense_right && !dense_connect(space, &dense, shape->box, x, y))
        return false;
    if (proposals.count || dense != relations_dense(old)) {
        ArcList edges = edges_merge(space, old ? old->edges : NULL, relations_count(old), proposals);
        shape->relations = relations_from(space, dense, edges, old);
    }
    return true;
}

// a + b <= weight, for different dimensions.
static bool assume_pair(Workspace *space, Shape *shape, Literal a, Literal b, Upper weight) {
    Box *box = shape->box;
    if (upper_add(weight, relations_weight(shape->relations, literal_negate(a), literal_negate(b))) < 0)
        return false;
    if (weight >= upper_add(box_upper(box, a), box_upper(box, b)))
        return true;
    // A known edge still narrows the box, which widening may have left loose.
    Upper known = relations_weight(shape->relations, a, b);
    weight = integer_min(weight, known);
    Upper a_upper = upper_add(weight, box_upper(box, literal_negate(b)));
    Upper b_upper = upper_add(weight, box_upper(box, literal_negate(a)));
    Row left = row_of(space, *shape, a);
    Row right = row_of(space, *shape, b);
    if (!lower_row(box, left, a_upper) || !lower_row(box, right, b_upper))
        return false;
    return weight == known || connect_rows(space, shape, left, right, weight);
}

static int64_t term_factor(const Linear *form, uint32_t index) {
    return form->coefficients[index] < 0 ? -form->coefficients[index] : form->coefficients[index];
}

// What `form <= 0` leaves for the sum of the literals of terms i and j, or for the one literal if i is j.
static Upper room_for_terms(Workspace *space, Shape shape, const Linear *form, uint32_t i, uint32_t j) {
    int64_t factor = (int64_t)integer_min(term_factor(form, i), term_factor(form, j));
    Linear negated_rest = {.constant = -form->constant};
    for (uint32_t k = 0; k < form->count; k++) {
        int64_t taken = k == i || k == j ? literal_sign(literal_of_term(form, k)) * factor : 0;
        // No coefficient grows and no term is new, so it fits.
        (void)linear_add_term(&negated_rest, form->dimensions[k], taken - form->coefficients[k]);
    }
    Upper room = octagon_upper(space, shape, &negated_rest);
    return room == UNBOUNDED ? room : integer_floor_divide(room, factor);
}

// Adds the consequences for each literal and each pair of a form that is no constraint of the family.
static bool assume_general(Workspace *space, Family family, Shape *shape, const Linear *form) {
    Range values = octagon_bound(space, *shape, form);
    if (values.low > 0 || values.high <= 0)
        return values.high <= 0;
    for (uint32_t i = 0; i < form->count; i++)
        if (!assume_literal(space, *shape, literal_of_term(form, i),
                            room_for_terms(space, *shape, form, i, i)))
            return false;
    for (uint32_t i = 0; i < form->count; i++) {
        for (uint32_t j = 0; j < i; j++) {
            Literal a = literal_of_term(form, i);
            Literal b = literal_of_term(form, j);
            Upper weight = family_has(family, a, b) ? room_for_terms(space, *shape, form, i, j) : UNBOUNDED;
            if (weight < WEAK_WEIGHT && !assume_pair(space, shape, a, b, weight))
                return false;
        }
    }
    return true;
}

static bool is_pair_of_family(Family family, const Linear *form) {
    return form->count == 2 && term_factor(form, 0) == term_factor(form, 1) &&
           family_has(family, literal_of_term(form, 0), literal_of_term(form, 1));
}

static Linear without_common_factor(const Linear *form) {
    Linear reduced = *form;
    int64_t content = linear_content(form);
    if (content > 1) {
        reduced.constant = integer_ceiling_divide(form->constant, content);
        for (uint32_t i = 0; i < form->count; i++)
            reduced.coefficients[i] /= content;
    }
    return reduced;
}

bool octagon_close(Workspace *space, Shape *shape) {
    const Relations *old = shape->relations;
    const Dense *dense = relations_dense(old);
    if (!dense || dense->is_closed)
        return true;
    ArenaMark mark = arena_mark(space->scratch);
    bool is_satisfiable = dense_close(space, &dense, shape->box);
    shape->relations =
        relations_from(space, dense, edges_merge(space, old->edges, old->count, (ArcList){0}), old);
    arena_release(space->scratch, mark);
    return is_satisfiable;
}

bool octagon_assume(Workspace *space, Family family, Shape *shape, const Linear *form) {
    if (!octagon_close(space, shape))
        return false;
    Linear reduced = without_common_factor(form);
    ArenaMark mark = arena_mark(space->scratch);
    bool is_satisfiable;
    space->work++;
    if (form->count == 1)
        is_satisfiable = assume_literal(space, *shape, literal_of_term(form, 0), -reduced.constant);
    else if (is_pair_of_family(family, form))
        is_satisfiable =
            assume_pair(space, shape, literal_of_term(form, 0), literal_of_term(form, 1), -reduced.constant);
    else
        is_satisfiable = assume_general(space, family, shape, &reduced);
    arena_release(space->scratch, mark);
    return is_satisfiable;
}
