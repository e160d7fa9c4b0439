// Bounds on a form: the sum of a linear program for each block that it touches.
#include "domains/box.h"
#include "domains/polyhedra/operations.h"

Linear polyhedra_fold_points(const Box *box, const Linear *form) {
    Linear folded = {.constant = form->constant};
    for (uint32_t i = 0; i < form->count; i++) {
        Range range = box->range(box, form->dimensions[i]);
        if (range_is_point(range) && range_includes(range_of_type(CONSTANT_BITS, true), range)) {
            Linear sum = folded;
            if (linear_add_scaled(&sum, &(Linear){.constant = range.low}, form->coefficients[i])) {
                folded = sum;
                continue;
            }
        }
        linear_add_term(&folded, form->dimensions[i], form->coefficients[i]);
    }
    return folded;
}

// The part has no constant. Without its common factor, rounding gains more.
static Range bound_in_block(Workspace *space, const Box *box, const Factor *block, Linear part) {
    int64_t content = linear_content(&part);
    for (uint32_t i = 0; i < part.count; i++)
        part.coefficients[i] /= content;
    ArenaMark mark = arena_mark(space->scratch);
    Polyhedron polyhedron = polyhedron_of_block(space, box, block);
    Range range = simplex_range(simplex_create(&polyhedron), polyhedron_row_of_form(&polyhedron, &part));
    arena_release(space->scratch, mark);
    Range in_box = box_evaluate(box, &part);
    range = range_meet(range, in_box);
    return range_scale(range_is_empty(range) ? in_box : range, content);
}

Range polyhedra_bound(Workspace *space, Shape shape, const Linear *form) {
    const Factor *blocks[LINEAR_CAPACITY];
    Linear parts[LINEAR_CAPACITY];
    size_t count = 0;
    Range sum = range_point(form->constant);
    space->work++;
    for (uint32_t i = 0; i < form->count; i++) {
        Range range = shape.box->range(shape.box, form->dimensions[i]);
        const Factor *block =
            range_is_point(range) ? NULL : partition_find(shape.relations, form->dimensions[i]);
        if (!block) {
            sum = range_add(sum, range_scale(range, form->coefficients[i]));
            continue;
        }
        size_t part = 0;
        while (part < count && blocks[part] != block)
            part++;
        if (part == count) {
            blocks[count] = block;
            parts[count++] = (Linear){0};
        }
        linear_add_term(&parts[part], form->dimensions[i], form->coefficients[i]);
    }
    for (size_t i = 0; i < count; i++)
        sum = range_add(sum, bound_in_block(space, shape.box, blocks[i], parts[i]));
    return sum;
}
