#include "domains/box.h"

Range box_evaluate(const Box *box, const Linear *form) {
    Range sum = range_point(form->constant);
    for (uint32_t i = 0; i < form->count; i++)
        sum = range_add(sum, range_scale(box->range(box, form->dimensions[i]), form->coefficients[i]));
    return sum;
}

// One pass suffices: it reads only the least value of each term, and lowers only the greatest.
static bool assume(Workspace *space, Shape *shape, const Linear *form) {
    Box *box = shape->box;
    Range terms[LINEAR_CAPACITY];
    Range sum = range_point(form->constant);
    space->work++;
    for (uint32_t i = 0; i < form->count; i++) {
        terms[i] = range_scale(box->range(box, form->dimensions[i]), form->coefficients[i]);
        sum = range_add(sum, terms[i]);
    }
    if (sum.low > 0 || sum.high <= 0)
        return sum.high <= 0;
    for (uint32_t i = 0; i < form->count; i++) {
        Range rest = range_point(form->constant);
        for (uint32_t j = 0; j < form->count; j++)
            if (j != i)
                rest = range_add(rest, terms[j]);
        Range allowed = {INTEGER_MIN, range_negate(rest).high};
        if (allowed.high < terms[i].high &&
            !box->narrow(box, form->dimensions[i], range_unscale(allowed, form->coefficients[i])))
            return false;
    }
    return true;
}

static Range bound(Workspace *space, Shape shape, const Linear *form) {
    space->work++;
    return box_evaluate(shape.box, form);
}

static const Relations *assign(Workspace *space, Shape shape, const Assignment *assignments, size_t count) {
    (void)space, (void)shape, (void)assignments, (void)count;
    return NULL;
}

static const Relations *project(Workspace *space, Shape shape, DimensionFilter *keep, void *context) {
    (void)space, (void)shape, (void)keep, (void)context;
    return NULL;
}

static const Relations *join(Workspace *space, Shape a, Shape b, const Dimension *varying, size_t count) {
    (void)space, (void)a, (void)b, (void)varying, (void)count;
    return NULL;
}

static const Relations *widen(Workspace *space, Shape before, Shape after) {
    (void)space, (void)before, (void)after;
    return NULL;
}

static bool includes(Workspace *space, const Relations *outer, Shape inner) {
    (void)space, (void)outer, (void)inner;
    return true;
}

static bool each_constraint(const Relations *relations, const Relations *known, ConstraintVisitor *visit,
                            void *context) {
    (void)relations, (void)known, (void)visit, (void)context;
    return true;
}

static size_t size(const Relations *relations) {
    (void)relations;
    return 0;
}

const Domain interval_domain = {
    .name = "interval",
    .is_relational = false,
    .assume = assume,
    .bound = bound,
    .assign = assign,
    .project = project,
    .join = join,
    .widen = widen,
    .includes = includes,
    .each_constraint = each_constraint,
    .size = size,
};
