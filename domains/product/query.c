// What both parts together know of a form. Answers that contradict each other mean that the shape has no
// point, so either will do.
#include "domains/product/parts.h"

typedef struct {
    Workspace *space;
    const Product *product;
    Shape shape;
    int part; // the one that is asked
    Range range;
    Residue residue;
} ProductQuery;

static Range ask_bound(const ProductQuery *query, int part, const Linear *form) {
    const Domain *domain = part_enter(query->space, query->product, part);
    Range range = domain->bound(query->space, part_shape(query->shape, part), form);
    part_leave(query->space, query->product);
    return range;
}

static Residue ask_residue(const ProductQuery *query, const Linear *form) {
    const Domain *domain = part_enter(query->space, query->product, query->part);
    Residue residue = domain->residue(query->space, part_shape(query->shape, query->part), form);
    part_leave(query->space, query->product);
    return residue;
}

static void tighten(ProductQuery *query, Range range) {
    range = range_meet(query->range, range);
    if (!range_is_empty(range))
        query->range = range;
}

static void bound_rewritten(void *context, const Rewriting *rewriting) {
    ProductQuery *query = context;
    Range sum = ask_bound(query, query->part, &rewriting->sum);
    if (range_is_empty(sum))
        return;
    Range multiple = rewriting->weight > 0 ? (Range){sum.low, INTEGER_MAX} : (Range){INTEGER_MIN, sum.high};
    tighten(query, range_unscale(multiple, rewriting->factor));
}

// An equality is visited as two constraints, and one of them suffices.
static void classify_rewritten(void *context, const Rewriting *rewriting) {
    ProductQuery *query = context;
    if (rewriting->weight < 0)
        return;
    Residue residue = ask_residue(query, &rewriting->sum);
    if (residue_unscale(&residue, rewriting->factor) && !residue_includes(residue, query->residue) &&
        ask_bound(query, !query->part, rewriting->constraint).low >= 0)
        residue_meet(&query->residue, residue);
}

Residue product_residue(Workspace *space, Shape shape, const Linear *form) {
    ProductQuery query = {
        .space = space, .product = product_in(space), .shape = shape, .residue = RESIDUE_ALL};
    for (; query.part < PART_COUNT; query.part++) {
        if (!query.product->parts[query.part]->residue)
            continue;
        residue_meet(&query.residue, ask_residue(&query, form));
        if (part_relations(shape.relations, query.part))
            product_each_rewriting(space, shape.relations, !query.part, form, classify_rewritten, &query);
    }
    return query.residue;
}

Range product_bound(Workspace *space, Shape shape, const Linear *form) {
    ProductQuery query = {.space = space, .product = product_in(space), .shape = shape, .range = RANGE_ALL};
    for (int part = 0; part < PART_COUNT; part++)
        tighten(&query, ask_bound(&query, part, form));
    for (; query.part < PART_COUNT && !range_is_point(query.range); query.part++)
        if (part_relations(shape.relations, query.part))
            product_each_rewriting(space, shape.relations, !query.part, form, bound_rewritten, &query);
    if (!query.product->domain.residue || range_is_point(query.range))
        return query.range;
    return residue_tighten(product_residue(space, shape, form), query.range);
}
