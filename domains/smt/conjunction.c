#include "domains/smt/conjunction.h"

#include "domains/box.h"
#include "domains/smt/smt.h"

Clauses clauses_of(const Query *query, const Relations *relations) {
    Clauses clauses = {0};
    for (size_t i = 0; relations && i < relations->count; i++)
        VECTOR_PUSH(query->space->scratch, clauses, relations->clauses[i]);
    return clauses;
}

bool clauses_have(Clauses clauses, const SmtClause *clause) {
    for (size_t i = 0; i < clauses.count; i++)
        if (clauses.items[i].is_equality == clause->is_equality &&
            linear_equal(&clauses.items[i].form, &clause->form))
            return true;
    return false;
}

// Over the integers, the constant of an inequality is rounded.
void clauses_add(const Query *query, Clauses *clauses, SmtClause clause, uint32_t fewest_terms) {
    const Integer huge = (Integer)1 << 100;
    Linear *form = &clause.form;
    int64_t content = linear_content(form);
    if (form->count < fewest_terms || content == 0 || (clause.is_equality && form->constant % content != 0) ||
        form->constant > huge || form->constant < -huge)
        return;
    for (uint32_t i = 0; i < form->count; i++)
        form->coefficients[i] /= content;
    form->constant = integer_ceiling_divide(form->constant, content);
    if (clause.is_equality && form->coefficients[0] < 0)
        *form = linear_negate(form);
    if (!clauses_have(*clauses, &clause))
        VECTOR_PUSH(query->space->scratch, *clauses, clause);
}

bool dimensions_have(Dimensions dimensions, Dimension dimension) {
    for (size_t i = 0; i < dimensions.count; i++)
        if (dimensions.items[i] == dimension)
            return true;
    return false;
}

void dimensions_gather(const Query *query, Dimensions *dimensions, const Linear *form) {
    for (uint32_t i = 0; i < form->count; i++)
        if (!dimensions_have(*dimensions, form->dimensions[i]))
            VECTOR_PUSH(query->space->scratch, *dimensions, form->dimensions[i]);
}

Clauses clauses_around(const Query *query, Clauses clauses, Dimensions *dimensions) {
    Clauses linked = {0};
    for (size_t next = 0; next < dimensions->count; next++) {
        for (size_t i = 0; i < clauses.count; i++) {
            if (!linear_coefficient(&clauses.items[i].form, dimensions->items[next]) ||
                clauses_have(linked, &clauses.items[i]))
                continue;
            VECTOR_PUSH(query->space->scratch, linked, clauses.items[i]);
            dimensions_gather(query, dimensions, &clauses.items[i].form);
        }
    }
    return linked;
}

void clauses_add_box(const Query *query, Clauses *clauses, const Box *box, Dimensions dimensions,
                     Integer reach) {
    for (size_t i = 0; i < dimensions.count; i++) {
        Dimension dimension = dimensions.items[i];
        Range range = box->range(box, dimension);
        bool is_point = range_is_point(range);
        if (range.high < INTEGER_MAX && range.high > INTEGER_MIN &&
            (is_point || range_contains((Range){-reach, reach}, range.high)))
            clauses_add(query, clauses, (SmtClause){{-range.high, {1}, {dimension}, 1}, is_point}, 1);
        if (!is_point && range.low > INTEGER_MIN && range_contains((Range){-reach, reach}, range.low))
            clauses_add(query, clauses, (SmtClause){{range.low, {-1}, {dimension}, 1}, false}, 1);
    }
}

Formula shape_formula(const Query *query, Clauses clauses, const Box *box, const Linear *form) {
    Dimensions dimensions = {0};
    dimensions_gather(query, &dimensions, form);
    Clauses linked = clauses_around(query, clauses, &dimensions);
    if (box)
        clauses_add_box(query, &linked, box, dimensions, INTEGER_MAX);
    return query_clauses(query, linked);
}

// A form that is above 0 is at least 1.
bool shape_implies(const Query *query, Clauses clauses, const Box *box, const SmtClause *clause) {
    Range plain = box ? box_evaluate(box, &clause->form) : RANGE_ALL;
    if (clauses_have(clauses, clause) || (plain.high <= 0 && (!clause->is_equality || plain.low >= 0)))
        return true;
    SmtClause above = {linear_negate(&clause->form), false}, below = {clause->form, false};
    above.form.constant++;
    below.form.constant++;
    Formula fails = smt_or(query->smt, query_clause(query, &above, 0, NULL),
                           clause->is_equality ? query_clause(query, &below, 0, NULL) : query->smt->no);
    return smt_refutes(query->smt,
                       smt_and(query->smt, shape_formula(query, clauses, box, &clause->form), fails));
}

// Over the reals, or later queries would lose what only the integers imply.
Clauses clauses_prune(const Query *query, Clauses clauses) {
    for (size_t i = clauses.count; i-- > 0 && clauses.count > 1;) {
        SmtClause clause = clauses.items[i];
        clauses.items[i] = clauses.items[--clauses.count];
        Formula fails = smt_not(query->smt, query_clause(query, &clause, 0, NULL));
        if (!smt_refutes(query->smt,
                         smt_and(query->smt, shape_formula(query, clauses, NULL, &clause.form), fails))) {
            clauses.items[clauses.count++] = clauses.items[i];
            clauses.items[i] = clause;
        }
    }
    return clauses;
}
