// Projection. A decision on a dimension that goes is restated for a copy of that dimension. Failing that,
// the leaves that it kept apart stay apart if their bounds tell them from each other.
#include "domains/tree/operations.h"

typedef struct {
    Workspace *space;
    const Tree *tree;
    const Box *box;
    DimensionFilter *keep;
    void *context;
} TreeProjection;

static bool keeps_form(const TreeProjection *projection, const Linear *form) {
    for (uint32_t i = 0; i < form->count; i++)
        if (!projection->keep(projection->context, form->dimensions[i]))
            return false;
    return true;
}

// Whether copy - original is the same number in all leaves, and not just because both are constant.
static bool is_copy(const TreeProjection *projection, Dimension copy, Dimension original, Integer *offset) {
    Workspace *space = projection->space;
    Linear difference = {0};
    if (!linear_add_term(&difference, copy, 1) || !linear_add_term(&difference, original, -1) ||
        range_is_point(projection->box->range(projection->box, original)))
        return false;
    for (uint32_t i = 0; i < projection->tree->leaf_count; i++) {
        Piece piece = piece_of(space, &projection->tree->leaves[i], projection->box);
        Range from = piece_range(&piece, original), to = piece_range(&piece, copy);
        if (!is_moderate(from) || !is_moderate(to) || to.high - to.low != from.high - from.low ||
            (i > 0 && *offset != to.low - from.low))
            return false;
        *offset = to.low - from.low;
        if (!range_is_point(space->domain->bound(space, piece_shape(&piece), &difference)))
            return false;
    }
    return true;
}

static bool replace_by_copy(const TreeProjection *projection, Linear *form, Dimension original) {
    DimensionList candidates = {0};
    dimensions_add_bounded(&candidates, &projection->tree->leaves[0]);
    for (size_t i = 0; i < candidates.count; i++) {
        Dimension copy = candidates.items[i];
        Integer offset = 0;
        if (!projection->keep(projection->context, copy) || !is_copy(projection, copy, original, &offset))
            continue;
        Linear zero = {.constant = -offset};
        return linear_add_term(&zero, copy, 1) && linear_add_term(&zero, original, -1) &&
               linear_add_scaled(form, &zero, linear_coefficient(form, original));
    }
    return false;
}

// The same question about dimensions that stay, or NULL.
static const Decision *restate(const TreeProjection *projection, const Decision *decision) {
    if (keeps_form(projection, &decision->form))
        return decision;
    Linear form = decision->form;
    for (uint32_t i = 0; i < decision->form.count; i++) {
        Dimension dimension = decision->form.dimensions[i];
        if (!projection->keep(projection->context, dimension) &&
            !replace_by_copy(projection, &form, dimension))
            return NULL;
    }
    if (form.count == 0 || !is_moderate(range_point(form.constant)))
        return NULL;
    Decision *restated = ARENA_NEW(projection->space->arena, Decision, 1);
    decision_of(&form, restated);
    // A counter would shift a test once more in each iteration.
    restated->is_guessed = decision->is_guessed || restated->form.constant != decision->form.constant;
    return restated;
}

typedef struct {
    const TreeProjection *projection;
    Leaf *leaf;
} Forgetting;

static bool forget_if_dropped(void *context, uint32_t dimension, const void *range) {
    (void)range;
    const Forgetting *forgetting = context;
    const TreeProjection *projection = forgetting->projection;
    if (!projection->keep(projection->context, dimension))
        leaf_set_range(projection->space->arena, forgetting->leaf, dimension, RANGE_ALL);
    return true;
}

static void project_piece(const TreeProjection *projection, Piece *piece) {
    Workspace *space = projection->space;
    piece->leaf.relations =
        space->domain->project(space, piece_shape(piece), projection->keep, projection->context);
    map_each(piece->leaf.bounds, forget_if_dropped, &(Forgetting){projection, &piece->leaf});
}

Tree tree_project(Workspace *space, Shape shape, DimensionFilter *keep, void *context) {
    const Tree *tree = tree_in(shape.relations);
    TreeProjection projection = {space, tree, shape.box, keep, context};
    TreePartition partition = partition_begin(space);
    partition_add_leaves(&partition, tree, shape.box);
    for (size_t i = 0; i < partition.count; i++)
        project_piece(&projection, &partition.parts[i].piece);
    for (uint32_t level = 0; partition.count > 0 && level < tree->decision_count; level++) {
        const Decision *decision = restate(&projection, tree->decisions[level]);
        if (decision)
            partition_cut(&partition, decision);
    }
    partition_separate(&partition, false);
    return partition_collect(&partition, tree);
}
