// Inclusion and widening. A part may hold a constraint that, in the next state, only the other part can
// show. So that state is reduced first. The result of widening never is: one part could give back what the
// other has dropped, and the chain would not end.
#include "domains/product/parts.h"

enum { MOST_LESSONS = 32 };

// A part of `shape` that is being told what the whole of it implies. The part sees this box, which leaves the
// client's as it is.
typedef struct {
    Box box;
    Workspace *space;
    const Product *product;
    Shape shape;
    int part;
    const Relations *learnt;
    unsigned remaining;
} Lesson;

static Range read_range(const Box *box, Dimension dimension) {
    const Box *client = ((const Lesson *)box)->shape.box;
    return client->range(client, dimension);
}

static bool pretend_to_narrow(Box *box, Dimension dimension, Range range) {
    return !range_is_empty(range_meet(read_range(box, dimension), range));
}

static bool teach(void *context, const Linear *form) {
    Lesson *lesson = context;
    Workspace *space = lesson->space;
    Shape own = {lesson->learnt, &lesson->box};
    bool is_known = part_enter(space, lesson->product, lesson->part)->bound(space, own, form).high <= 0;
    part_leave(space, lesson->product);
    if (is_known)
        return true;
    if (product_bound(space, lesson->shape, form).high <= 0 &&
        part_enter(space, lesson->product, lesson->part)->assume(space, &own, form))
        lesson->learnt = own.relations;
    part_leave(space, lesson->product);
    return --lesson->remaining > 0;
}

// One part of the shape, with the constraints of that part of `goal` that the whole shape implies.
static Shape part_towards(Workspace *space, Shape shape, int part, const Relations *goal) {
    const Relations *own = part_relations(shape.relations, part);
    Lesson lesson = {
        {read_range, pretend_to_narrow}, space, product_in(space), shape, part, own, MOST_LESSONS};
    if (part_relations(shape.relations, !part))
        lesson.product->parts[part]->each_constraint(part_relations(goal, part), own, teach, &lesson);
    return (Shape){lesson.learnt, shape.box};
}

static bool part_includes(Workspace *space, int part, const Relations *outer, Shape own) {
    const Product *product = product_in(space);
    bool holds = part_enter(space, product, part)->includes(space, part_relations(outer, part), own);
    part_leave(space, product);
    return holds;
}

bool product_includes(Workspace *space, const Relations *outer, Shape inner) {
    for (int i = 0; i < PART_COUNT; i++)
        if (!part_includes(space, i, outer, part_shape(inner, i)) &&
            !part_includes(space, i, outer, part_towards(space, inner, i, outer)))
            return false;
    return true;
}

const Relations *product_widen(Workspace *space, Shape before, Shape after) {
    const Product *product = product_in(space);
    const Relations *parts[PART_COUNT];
    for (int i = 0; i < PART_COUNT; i++) {
        Shape next = part_shape(after, i);
        if (!part_includes(space, i, before.relations, next))
            next = part_towards(space, after, i, before.relations);
        parts[i] = part_enter(space, product, i)->widen(space, part_shape(before, i), next);
        part_leave(space, product);
    }
    return product_pair(space, parts, before.relations);
}
