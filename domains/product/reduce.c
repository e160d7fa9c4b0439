// Adds a fact to both parts, and tells each what the other has concluded from it.
#include "domains/product/parts.h"

enum { MOST_NEWS = 24, MOST_ROUNDS = 3, MOST_SHARED_CONSTRAINTS = 16 };

// An end of a range that one part has moved, and that the other has not been told of.
typedef struct {
    Dimension dimension;
    int sign; // 1 for the upper end, -1 for the lower
} News;

typedef struct {
    News items[MOST_NEWS];
    size_t count;
} NewsList;

// The parts see this box in place of the client's.
typedef struct {
    Box box;
    Box *client;
    Workspace *space;
    const Product *product;
    const Relations *parts[PART_COUNT];
    NewsList news[PART_COUNT]; // for that part
    int part;                  // the one that is being told
    unsigned shared_count;
    bool is_feasible;
} Reduction;

static Range read_range(const Box *box, Dimension dimension) {
    const Box *client = ((const Reduction *)box)->client;
    return client->range(client, dimension);
}

static void add_news(NewsList *list, News news) {
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].dimension == news.dimension && list->items[i].sign == news.sign)
            return;
    if (list->count < MOST_NEWS)
        list->items[list->count++] = news;
}

static bool narrow_range(Box *box, Dimension dimension, Range range) {
    Reduction *reduction = (Reduction *)box;
    Range before = read_range(box, dimension);
    if (range.low > before.low)
        add_news(&reduction->news[!reduction->part], (News){dimension, -1});
    if (range.high < before.high)
        add_news(&reduction->news[!reduction->part], (News){dimension, 1});
    return reduction->client->narrow(reduction->client, dimension, range);
}

static Reduction reduction_begin(Workspace *space, const Shape *shape) {
    return (Reduction){.box = {read_range, narrow_range},
                       .client = shape->box,
                       .space = space,
                       .product = product_in(space),
                       .parts = {part_relations(shape->relations, 0), part_relations(shape->relations, 1)},
                       .is_feasible = true};
}

static void tell(Reduction *reduction, int part, const Linear *form) {
    if (!reduction->is_feasible)
        return;
    Shape shape = {reduction->parts[part], &reduction->box};
    reduction->part = part;
    const Domain *domain = part_enter(reduction->space, reduction->product, part);
    reduction->is_feasible = domain->assume(reduction->space, &shape, form);
    part_leave(reduction->space, reduction->product);
    reduction->parts[part] = shape.relations;
}

static void tell_news(Reduction *reduction, int part) {
    NewsList *list = &reduction->news[part];
    for (size_t i = 0; reduction->parts[part] && reduction->is_feasible && i < list->count; i++) {
        News news = list->items[i];
        Range range = read_range(&reduction->box, news.dimension);
        Integer end = news.sign > 0 ? range.high : range.low;
        if (range_contains(range_of_type(120, true), end))
            tell(reduction, part, &(Linear){-news.sign * end, {news.sign}, {news.dimension}, 1});
    }
    list->count = 0;
}

static bool reduction_finish(Reduction *reduction, Shape *shape) {
    for (int turn = 0; turn < MOST_ROUNDS * PART_COUNT; turn++)
        tell_news(reduction, turn % PART_COUNT);
    if (reduction->is_feasible)
        shape->relations = product_pair(reduction->space, reduction->parts, shape->relations);
    return reduction->is_feasible;
}

// Longer constraints are of no use to a part that does not hold sums.
static bool share_constraint(void *context, const Linear *form) {
    Reduction *reduction = context;
    if (form->count <= 2 && reduction->shared_count++ < MOST_SHARED_CONSTRAINTS)
        tell(reduction, reduction->part, form);
    return reduction->is_feasible && reduction->shared_count < MOST_SHARED_CONSTRAINTS;
}

static void share_rewritten(void *context, const Rewriting *rewriting) {
    if (rewriting->weight > 0)
        share_constraint(context, &rewriting->sum);
}

static void share_consequences(Reduction *reduction, const Relations *before, const Linear *form) {
    for (int source = 0; form->count > 1 && source < PART_COUNT; source++) {
        const Domain *domain = reduction->product->parts[source];
        if (!reduction->is_feasible || !domain->holds_sums || reduction->product->parts[!source]->holds_sums)
            continue;
        reduction->part = !source;
        product_each_rewriting(reduction->space, before, source, form, share_rewritten, reduction);
        domain->each_constraint(reduction->parts[source], part_relations(before, source), share_constraint,
                                reduction);
    }
}

static bool assume_in_parts(Workspace *space, Shape *shape, const Linear *form) {
    Reduction reduction = reduction_begin(space, shape);
    for (int part = 0; part < PART_COUNT; part++)
        tell(&reduction, part, form);
    share_consequences(&reduction, shape->relations, form);
    return reduction_finish(&reduction, shape);
}

// With x even and y odd, x - y <= 0 is x - y + 1 <= 0.
static Linear tightened(Workspace *space, Shape shape, const Linear *form) {
    Linear tight = *form;
    Residue residue = space->domain->residue ? product_residue(space, shape, form) : RESIDUE_ALL;
    if (residue.modulus > 1 && range_contains(range_of_type(120, true), form->constant))
        tight.constant -= residue_snap(residue, (Range){INTEGER_MIN, 0}).high;
    return tight;
}

bool product_assume(Workspace *space, Shape *shape, const Linear *form) {
    if (form->count < 2)
        return assume_in_parts(space, shape, form);
    Linear tight = tightened(space, *shape, form);
    Integer least = product_bound(space, *shape, &tight).low;
    if (least > 0 || !assume_in_parts(space, shape, &tight))
        return false;
    if (least < 0)
        return true;
    // An equality, of which perhaps only one part knew the other half.
    Linear opposite = linear_negate(&tight);
    return assume_in_parts(space, shape, &opposite) &&
           (!space->domain->assume_residue || product_assume_residue(space, shape, &tight, residue_point(0)));
}

bool product_assume_residue(Workspace *space, Shape *shape, const Linear *form, Residue residue) {
    Reduction reduction = reduction_begin(space, shape);
    for (; reduction.is_feasible && reduction.part < PART_COUNT; reduction.part++) {
        const Domain *domain = part_enter(space, reduction.product, reduction.part);
        Shape own = {reduction.parts[reduction.part], &reduction.box};
        if (domain->assume_residue)
            reduction.is_feasible = domain->assume_residue(space, &own, form, residue);
        reduction.parts[reduction.part] = own.relations;
    }
    part_leave(space, reduction.product);
    return reduction_finish(&reduction, shape);
}
