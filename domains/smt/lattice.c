// Inclusion, join and widening.
#include "domains/smt/conjunction.h"

enum { MOST_AFFINE_DIMENSIONS = 12, MOST_CONVEX_DIMENSIONS = 5 };

bool conjunction_includes(Workspace *space, const Relations *outer, Shape inner) {
    if (!outer || outer == inner.relations)
        return true;
    Query query = query_begin(space);
    Clauses clauses = clauses_of(&query, inner.relations);
    bool includes = true;
    for (size_t i = 0; includes && i < outer->count; i++)
        includes = shape_implies(&query, clauses, inner.box, &outer->clauses[i]);
    query_end(&query);
    return includes;
}

static Clauses split_equalities(const Query *query, Clauses clauses) {
    Clauses halves = {0};
    for (size_t i = 0; i < clauses.count; i++) {
        clauses_add(query, &halves, (SmtClause){clauses.items[i].form, false}, 1);
        if (clauses.items[i].is_equality)
            clauses_add(query, &halves, (SmtClause){linear_negate(&clauses.items[i].form), false}, 1);
    }
    return halves;
}

// Appends the clauses that hold in the other shape; of an equality, perhaps one half.
static void add_implied(const Query *query, Clauses *result, Clauses clauses, Clauses other, const Box *box,
                        bool is_affine) {
    for (size_t i = 0; i < clauses.count; i++) {
        const SmtClause *clause = &clauses.items[i];
        if ((clause->is_equality || !is_affine) && shape_implies(query, other, box, clause))
            clauses_add(query, result, *clause, 2);
        else if (clause->is_equality && !is_affine)
            add_implied(query, result, split_equalities(query, (Clauses){&clauses.items[i], 1, 1}), other,
                        box, false);
    }
}

// The side, scaled by the weight, as a formula over one copy of the dimensions.
static Formula scaled_side(const Query *query, Clauses clauses, const Box *box, Dimensions dimensions,
                           unsigned copy, Formula weight) {
    Dimensions linked = {0};
    for (size_t i = 0; i < dimensions.count; i++)
        VECTOR_PUSH(query->space->scratch, linked, dimensions.items[i]);
    Clauses side = clauses_around(query, clauses, &linked);
    clauses_add_box(query, &side, box, linked, MEANINGFUL_BOUND);
    Formula all = MAKE(query->smt, le, smt_numeral(query->smt, 0, smt_real(query->smt)), weight);
    for (size_t i = 0; i < side.count; i++)
        all = smt_and(query->smt, all, query_clause(query, &side.items[i], copy, weight));
    return all;
}

// The closed convex hull, with further symbols: each point is the sum of one of each side, with weights that
// add up to 1.
static Formula lift(const Query *query, Shape a, Shape b, Dimensions dimensions) {
    Smt *smt = query->smt;
    Formula weight = smt_symbol(smt, smt_real(smt)),
            rest = smt_subtract(smt, smt_numeral(smt, 1, smt_real(smt)), weight);
    Formula all =
        smt_and(smt, scaled_side(query, clauses_of(query, a.relations), a.box, dimensions, 1, weight),
                scaled_side(query, clauses_of(query, b.relations), b.box, dimensions, 2, rest));
    for (size_t i = 0; i < dimensions.count; i++) {
        Formula sum = smt_add(smt, query_symbol(query, dimensions.items[i], 1),
                              query_symbol(query, dimensions.items[i], 2));
        all = smt_and(smt, all, smt_equal(smt, query_symbol(query, dimensions.items[i], 0), sum));
    }
    return all;
}

// Those in which the sides differ, the most important first.
static Dimensions differing(const Query *query, Clauses a, Clauses b, const Dimension *varying,
                            size_t count) {
    Dimensions dimensions = {0};
    for (size_t i = 0; i < count; i++)
        dimensions_gather(query, &dimensions, &(Linear){0, {1}, {varying[i]}, 1});
    for (size_t i = 0; i < a.count + b.count; i++) {
        const SmtClause *clause = i < a.count ? &a.items[i] : &b.items[i - a.count];
        if (!clauses_have(i < a.count ? b : a, clause))
            dimensions_gather(query, &dimensions, &clause->form);
    }
    return dimensions;
}

static void add_hull(const Query *query, Clauses *result, Shape a, Shape b, Dimensions dimensions,
                     bool is_affine) {
    size_t most = is_affine ? MOST_AFFINE_DIMENSIONS : MOST_CONVEX_DIMENSIONS;
    dimensions.count = dimensions.count < most ? dimensions.count : most;
    Clauses hull =
        dimensions.count < 2
            ? (Clauses){0}
            : (is_affine ? hull_affine : hull_convex)(query, lift(query, a, b, dimensions), dimensions);
    hull = is_affine ? hull : clauses_prune(query, hull);
    for (size_t i = 0; i < hull.count; i++)
        clauses_add(query, result, hull.items[i], 2);
}

const Relations *conjunction_join(Workspace *space, bool is_affine, Shape a, Shape b,
                                  const Dimension *varying, size_t count) {
    if (a.relations == b.relations && count < 2)
        return a.relations;
    Query query = query_begin(space);
    Clauses left = clauses_of(&query, a.relations), right = clauses_of(&query, b.relations), joined = {0};
    Dimensions dimensions = differing(&query, left, right, varying, count);
    add_hull(&query, &joined, a, b, dimensions, true);
    add_implied(&query, &joined, left, right, b.box, is_affine);
    add_implied(&query, &joined, right, left, a.box, is_affine);
    if (!is_affine)
        add_hull(&query, &joined, a, b, dimensions, false);
    return query_store(&query, clauses_prune(&query, joined), a.relations);
}

// Whether the clause could stand in the place of the one at the index, without changing the shape.
static bool could_replace(const Query *query, Clauses clauses, size_t index, const Box *box,
                          const SmtClause *clause) {
    SmtClause replaced = clauses.items[index];
    if (!shape_implies(query, clauses, box, clause))
        return false;
    clauses.items[index] = *clause;
    bool is_same = shape_implies(query, clauses, NULL, &replaced);
    clauses.items[index] = replaced;
    return is_same;
}

// The standard widening. Each inequality that does not hold gives way to at most one, so their number never
// grows.
const Relations *conjunction_widen(Workspace *space, Shape before, Shape after) {
    if (!before.relations || before.relations == after.relations)
        return before.relations;
    Query query = query_begin(space);
    Clauses old = clauses_of(&query, before.relations), later = clauses_of(&query, after.relations),
            widened = {0};
    add_implied(&query, &widened, old, later, after.box, false);
    Clauses halves = split_equalities(&query, old), offers = split_equalities(&query, later);
    for (size_t i = 0; i < halves.count; i++) {
        size_t j = shape_implies(&query, widened, NULL, &halves.items[i]) ? offers.count : 0;
        while (j < offers.count && (clauses_have(widened, &offers.items[j]) ||
                                    !could_replace(&query, halves, i, before.box, &offers.items[j])))
            j++;
        if (j < offers.count)
            clauses_add(&query, &widened, offers.items[j], 2);
    }
    return query_store(&query, widened, before.relations);
}
