// Tests and decisions.
#include "domains/box.h"
#include "domains/tree/operations.h"

typedef struct {
    Workspace *space;
    const Tree *tree;
    Box *box;
} Hull;

static bool narrow_to_hull(void *context, uint32_t dimension, const void *first) {
    const Hull *hull = context;
    Range range = *(const Range *)first;
    for (uint32_t i = 1; i < hull->tree->leaf_count; i++)
        range = range_join(range, leaf_range(&hull->tree->leaves[i], dimension));
    hull->space->work++;
    return hull->box->narrow(hull->box, dimension, range);
}

void tree_narrow_box(Workspace *space, Tree *tree, Box *box) {
    if (tree->leaf_count > 0 && !map_each(tree->leaves[0].bounds, narrow_to_hull, &(Hull){space, tree, box}))
        tree->leaf_count = 0;
}

// Returns false if the piece has no point left.
typedef bool Restriction(Workspace *space, Piece *piece, const void *fact);

static Tree restrict_leaves(Workspace *space, const Tree *tree, Box *box, Restriction *apply,
                            const void *fact) {
    Tree result = *tree;
    result.leaf_count = 0;
    for (uint32_t i = 0; i < tree->leaf_count; i++) {
        Piece piece = piece_of(space, &tree->leaves[i], box);
        if (piece_is_in_box(space, &piece) && apply(space, &piece, fact))
            result.leaves[result.leaf_count++] = piece.leaf;
    }
    tree_narrow_box(space, &result, box);
    return result;
}

// If the leaf's own bound is the tighter one, that is passed on to its relations: widening leaves them open.
static bool restrict_to_form(Workspace *space, Piece *piece, const void *fact) {
    Linear form = *(const Linear *)fact;
    if (form.count == 1) {
        Integer highest = box_evaluate(&piece->box, &form).high;
        if (highest < 0 && integer_fits_64(highest) && integer_fits_64(form.constant))
            form.constant -= highest;
    }
    return piece_assume(space, piece, &form);
}

// A leaf domain may be too weak to see that a leaf contradicts a test, even if the tree has decided it.
static Tree without_opposite_leaves(const Tree *tree, const Linear *form) {
    Tree result = *tree;
    if (form->count < 2)
        return result;
    Decision decision;
    bool answer = decision_of(form, &decision);
    int level = tree_level(tree, &decision);
    result.leaf_count = 0;
    for (uint32_t i = 0; i < tree->leaf_count; i++)
        if (level < 0 || answer_at(tree->leaves[i].answers, level) == answer)
            result.leaves[result.leaf_count++] = tree->leaves[i];
    return result;
}

Tree tree_assume(Workspace *space, const Tree *tree, Box *box, const Linear *form) {
    if (!tree_is_plain(tree)) {
        Tree possible = without_opposite_leaves(tree, form);
        return restrict_leaves(space, &possible, box, restrict_to_form, form);
    }
    Tree result = *tree;
    Shape shape = {tree->leaves[0].relations, box};
    result.leaf_count = space->domain->assume(space, &shape, form);
    result.leaves[0].relations = shape.relations;
    return result;
}

typedef struct {
    const Linear *form;
    Residue residue;
} Membership;

static bool restrict_to_class(Workspace *space, Piece *piece, const void *fact) {
    const Membership *membership = fact;
    Shape shape = piece_shape(piece);
    bool has_points = space->domain->assume_residue(space, &shape, membership->form, membership->residue);
    piece->leaf.relations = shape.relations;
    return has_points;
}

Tree tree_assume_residue(Workspace *space, const Tree *tree, Box *box, const Linear *form, Residue residue) {
    return restrict_leaves(space, tree, box, restrict_to_class, &(Membership){form, residue});
}

// A decision is kept even if all points answer it alike, since a later iteration may not. If the tree is
// full, those that were tested longest ago give way.
Tree tree_decide(Workspace *space, Shape shape, const Linear *form) {
    const Tree *tree = tree_in(shape.relations);
    if (form->count == 0 || !is_moderate(range_point(form->constant)))
        return *tree;
    Decision asked;
    decision_of(form, &asked);
    int level = tree_level(tree, &asked);
    bool is_known = level >= 0 && !tree->decisions[level]->is_guessed;
    if (is_known && (level == 0 || tree->decisions[level]->is_recurrent))
        return *tree;
    TreePartition partition = partition_begin(space);
    partition_add_leaves(&partition, tree, shape.box);
    partition_cut_recurrent(&partition, tree);
    partition_cut(&partition,
                  is_known ? tree->decisions[level] : arena_copy(space->arena, &asked, sizeof asked));
    partition_cut_like(&partition, tree);
    return partition_collect(&partition, tree);
}
