// The operations that each part does on its own.
#include "domains/product.h"

#include "domains/product/parts.h"

const Relations *product_pair(Workspace *space, const Relations *const parts[PART_COUNT],
                              const Relations *original) {
    if (!parts[0] && !parts[1])
        return NULL;
    if (original && original->parts[0] == parts[0] && original->parts[1] == parts[1])
        return original;
    return arena_copy(space->arena, &(Relations){product_in(space), {parts[0], parts[1]}}, sizeof(Relations));
}

static const Relations *assign(Workspace *space, Shape shape, const Assignment *assignments, size_t count) {
    const Product *product = product_in(space);
    const Relations *parts[PART_COUNT];
    for (int i = 0; i < PART_COUNT; i++)
        parts[i] = part_enter(space, product, i)->assign(space, part_shape(shape, i), assignments, count);
    part_leave(space, product);
    return product_pair(space, parts, shape.relations);
}

static const Relations *project(Workspace *space, Shape shape, DimensionFilter *keep, void *context) {
    const Product *product = product_in(space);
    const Relations *parts[PART_COUNT];
    for (int i = 0; i < PART_COUNT; i++)
        parts[i] = part_enter(space, product, i)->project(space, part_shape(shape, i), keep, context);
    part_leave(space, product);
    return product_pair(space, parts, shape.relations);
}

static const Relations *join(Workspace *space, Shape a, Shape b, const Dimension *varying, size_t count) {
    const Product *product = product_in(space);
    const Relations *parts[PART_COUNT];
    for (int i = 0; i < PART_COUNT; i++)
        parts[i] =
            part_enter(space, product, i)->join(space, part_shape(a, i), part_shape(b, i), varying, count);
    part_leave(space, product);
    return product_pair(space, parts, a.relations);
}

static bool each_constraint(const Relations *relations, const Relations *known, ConstraintVisitor *visit,
                            void *context) {
    for (int i = 0; relations && i < PART_COUNT; i++)
        if (!relations->product->parts[i]->each_constraint(relations->parts[i], part_relations(known, i),
                                                           visit, context))
            return false;
    return true;
}

static size_t size(const Relations *relations) {
    size_t sum = 0;
    for (int i = 0; relations && i < PART_COUNT; i++)
        sum += relations->product->parts[i]->size(relations->parts[i]);
    return sum;
}

static const Relations *decide(Workspace *space, Shape shape, const Linear *form) {
    const Product *product = product_in(space);
    const Relations *parts[PART_COUNT];
    for (int i = 0; i < PART_COUNT; i++) {
        const Domain *part = part_enter(space, product, i);
        Shape own = part_shape(shape, i);
        parts[i] = part->decide ? part->decide(space, own, form) : own.relations;
    }
    part_leave(space, product);
    return product_pair(space, parts, shape.relations);
}

const Domain *product_of(Arena *arena, const Domain *a, const Domain *b) {
    Product *product = ARENA_NEW(arena, Product, 1);
    product->parts[0] = a;
    product->parts[1] = b;
    product->domain = (Domain){
        .name = arena_format(arena, "%s+%s", a->name, b->name),
        .is_relational = a->is_relational || b->is_relational,
        .holds_sums = a->holds_sums || b->holds_sums,
        .assume = product_assume,
        .bound = product_bound,
        .assign = assign,
        .project = project,
        .join = join,
        .widen = product_widen,
        .includes = product_includes,
        .each_constraint = each_constraint,
        .size = size,
        .residue = a->residue || b->residue ? product_residue : NULL,
        .assume_residue = a->assume_residue || b->assume_residue ? product_assume_residue : NULL,
        .decide = a->decide || b->decide ? decide : NULL,
    };
    return &product->domain;
}
