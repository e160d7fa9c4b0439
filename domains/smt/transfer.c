// Bounds, tests, assignment and projection.
#include "domains/box.h"
#include "domains/smt/conjunction.h"
#include "domains/smt/smt.h"

// An equality is tested as two inequalities, so the affine domain keeps the latest few until the next merge.
enum { MOST_RECENT = 4, MOST_NARROWED = 6, MOST_NEIGHBOURS = 8 };
// Added to a dimension for its value before an assignment.
enum { OLD = 1 << 30 };

// No bound rests on the optimiser alone.
static Integer maximum(const Query *query, Formula shape, const Linear *form, Integer known) {
    Smt *smt = query->smt;
    Formula term = formula_operand(smt, query_clause(query, &(SmtClause){*form, false}, 0, NULL), 0);
    Formula reaches =
        known == INTEGER_MAX ? smt->no : MAKE(smt, le, smt_numeral(smt, known, smt_real(smt)), term);
    if (!smt_refutes(smt, smt_and(smt, shape, reaches)) ||
        smt_minimise(smt, shape, smt_scale(smt, -1, term)) != ANSWER_SATISFIABLE)
        return known;
    Integer most;
    if (!smt_read_numeral(smt, smt_evaluate(smt, MAKE(smt, real2int, term)), &most) || most >= known)
        return known;
    return smt_refutes(smt,
                       smt_and(smt, shape, MAKE(smt, le, smt_numeral(smt, most + 1, smt_real(smt)), term)))
               ? most
               : known;
}

static bool is_related(const Relations *relations, const Linear *form) {
    for (size_t i = 0; relations && i < relations->count; i++)
        for (uint32_t j = 0; j < form->count; j++)
            if (linear_coefficient(&relations->clauses[i].form, form->dimensions[j]))
                return true;
    return false;
}

static Range bound_in(const Query *query, Clauses clauses, const Box *box, const Linear *form) {
    Range plain = box_evaluate(box, form);
    if (range_is_point(plain))
        return plain;
    Formula shape = shape_formula(query, clauses, box, form);
    Linear negated = linear_negate(form);
    Integer high = maximum(query, shape, form, plain.high),
            depth = maximum(query, shape, &negated, range_negate(plain).high);
    return (Range){depth == INTEGER_MAX ? plain.low : -depth, high};
}

Range conjunction_bound(Workspace *space, Shape shape, const Linear *form) {
    if (!is_related(shape.relations, form))
        return box_evaluate(shape.box, form);
    Query query = query_begin(space);
    Range range = bound_in(&query, clauses_of(&query, shape.relations), shape.box, form);
    query_end(&query);
    return range_is_empty(range) ? box_evaluate(shape.box, form) : range;
}

static bool narrow_box(const Query *query, Clauses clauses, Box *box, const Linear *form) {
    Dimensions dimensions = {0};
    dimensions_gather(query, &dimensions, form);
    clauses_around(query, clauses, &dimensions);
    for (size_t i = 0; i < dimensions.count && i < MOST_NARROWED; i++) {
        Range range = bound_in(query, clauses, box, &(Linear){0, {1}, {dimensions.items[i]}, 1});
        if (range_is_empty(range) || !box->narrow(box, dimensions.items[i], range))
            return false;
    }
    return true;
}

static Clauses keep_equalities(Clauses clauses, size_t most_inequalities) {
    size_t inequalities = 0, kept = 0;
    for (size_t i = 0; i < clauses.count; i++)
        inequalities += !clauses.items[i].is_equality;
    for (size_t i = 0; i < clauses.count; i++)
        if (clauses.items[i].is_equality || inequalities-- <= most_inequalities)
            clauses.items[kept++] = clauses.items[i];
    clauses.count = kept;
    return clauses;
}

static bool meet(const Query *query, Clauses *clauses, Box *box, const Linear *form) {
    SmtClause clause = {*form, false}, opposite = {linear_negate(form), false};
    Formula both =
        smt_and(query->smt, shape_formula(query, *clauses, box, form), query_clause(query, &clause, 0, NULL));
    if (smt_refutes(query->smt, both))
        return false;
    if (form->count > 1 && !shape_implies(query, *clauses, box, &clause)) {
        clause.is_equality = shape_implies(query, *clauses, box, &opposite);
        clauses_add(query, clauses, clause, 2);
        *clauses = clauses_prune(query, *clauses);
    }
    return narrow_box(query, *clauses, box, form);
}

bool conjunction_assume(Workspace *space, bool is_affine, Shape *shape, const Linear *form) {
    // A bound that the box has already may still have to spread.
    if (form->count > 1 && box_evaluate(shape->box, form).high <= 0)
        return true;
    if (!interval_domain.assume(space, &(Shape){NULL, shape->box}, form))
        return false;
    if (form->count < 2 && !is_related(shape->relations, form))
        return true;
    Query query = query_begin(space);
    Clauses clauses = clauses_of(&query, shape->relations);
    bool is_satisfiable = meet(&query, &clauses, shape->box, form);
    shape->relations =
        query_store(&query, keep_equalities(clauses, is_affine ? MOST_RECENT : SIZE_MAX), shape->relations);
    return is_satisfiable;
}

// Cancels the dimension in each of the others.
static void substitute(const Query *query, Clauses *result, Clauses linked, Linear equality,
                       Dimension dimension) {
    if (linear_coefficient(&equality, dimension) < 0)
        equality = linear_negate(&equality);
    for (size_t i = 0; i < linked.count; i++) {
        SmtClause clause = {.is_equality = linked.items[i].is_equality};
        if (linear_add_scaled(&clause.form, &linked.items[i].form,
                              linear_coefficient(&equality, dimension)) &&
            linear_add_scaled(&clause.form, &equality, -linear_coefficient(&linked.items[i].form, dimension)))
            clauses_add(query, result, clause, 1);
    }
}

// By an equality if there is one, and else, for inequalities, by the solver.
static Clauses eliminate(const Query *query, bool is_affine, Clauses clauses, Dimension dimension) {
    Clauses result = {0}, linked = {0};
    Dimensions neighbours = {0};
    for (size_t i = 0; i < clauses.count; i++)
        clauses_add(query, linear_coefficient(&clauses.items[i].form, dimension) ? &linked : &result,
                    clauses.items[i], 1);
    VECTOR_PUSH(query->space->scratch, neighbours, dimension);
    for (size_t i = 0; i < linked.count; i++) {
        dimensions_gather(query, &neighbours, &linked.items[i].form);
        if (linked.items[i].is_equality) {
            substitute(query, &result, linked, linked.items[i].form, dimension);
            return result;
        }
    }
    if (is_affine || linked.count < 2 || neighbours.count < 3 || neighbours.count > MOST_NEIGHBOURS)
        return result;
    Clauses shadow = hull_convex(query, query_clauses(query, linked),
                                 (Dimensions){neighbours.items + 1, neighbours.count - 1, 0});
    for (size_t i = 0; i < shadow.count; i++)
        clauses_add(query, &result, shadow.items[i], 1);
    return shadow.count ? clauses_prune(query, result) : result;
}

static const Relations *store_relational(Query *query, Clauses clauses, const Relations *previous) {
    Clauses relational = {0};
    for (size_t i = 0; i < clauses.count; i++)
        clauses_add(query, &relational, clauses.items[i], 2);
    return query_store(query, relational, previous);
}

const Relations *conjunction_project(Workspace *space, bool is_affine, Shape shape, DimensionFilter *keep,
                                     void *context) {
    if (!shape.relations)
        return NULL;
    Query query = query_begin(space);
    Clauses clauses = clauses_of(&query, shape.relations);
    Dimensions all = {0};
    for (size_t i = 0; i < clauses.count; i++)
        dimensions_gather(&query, &all, &clauses.items[i].form);
    for (size_t i = 0; i < all.count; i++) {
        if (keep(context, all.items[i]))
            continue;
        clauses_add_box(&query, &clauses, shape.box, (Dimensions){&all.items[i], 1, 1}, MEANINGFUL_BOUND);
        clauses = eliminate(&query, is_affine, clauses, all.items[i]);
    }
    return store_relational(&query, clauses, shape.relations);
}

static Linear before_assignment(const Linear *form, Dimensions targets) {
    Linear old = {.constant = form->constant};
    for (uint32_t i = 0; i < form->count; i++)
        (void)linear_add_term(&old,
                              form->dimensions[i] + (dimensions_have(targets, form->dimensions[i]) ? OLD : 0),
                              form->coefficients[i]);
    return old;
}

// The box says nothing of a target that no value reads.
const Relations *conjunction_assign(Workspace *space, bool is_affine, Shape shape,
                                    const Assignment *assignments, size_t count) {
    Query query = query_begin(space);
    Clauses clauses = clauses_of(&query, shape.relations);
    Dimensions targets = {0}, read = {0};
    for (size_t i = 0; i < count; i++) {
        VECTOR_PUSH(space->scratch, targets, assignments[i].target);
        dimensions_gather(&query, &read, &assignments[i].value);
    }
    for (size_t i = 0; i < count; i++)
        if (dimensions_have(read, targets.items[i]))
            clauses_add_box(&query, &clauses, shape.box, (Dimensions){&targets.items[i], 1, 1},
                            MEANINGFUL_BOUND);
    for (size_t i = 0; i < clauses.count; i++)
        clauses.items[i].form = before_assignment(&clauses.items[i].form, targets);
    for (size_t i = 0; i < count; i++) {
        SmtClause definition = {before_assignment(&assignments[i].value, targets), true};
        if (linear_add_term(&definition.form, targets.items[i], -1))
            clauses_add(&query, &clauses, definition, 2);
    }
    for (size_t i = 0; i < count; i++)
        clauses = eliminate(&query, is_affine, clauses, targets.items[i] + OLD);
    return store_relational(&query, clauses, shape.relations);
}
