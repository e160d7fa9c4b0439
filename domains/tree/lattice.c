// Join and inclusion, leaf by leaf once both sides ask the same questions.
#include "domains/tree/operations.h"

// The join of two boxes. It is only read.
typedef struct {
    Box box;
    const Box *a, *b;
} JoinedBox;

static Range joined_range(const Box *box, Dimension dimension) {
    const JoinedBox *joined = (const JoinedBox *)box;
    return range_join(joined->a->range(joined->a, dimension), joined->b->range(joined->b, dimension));
}

typedef struct {
    Workspace *space;
    JoinedBox box;
    DimensionList bounded; // those that may have bounds in the result, the most important first
    Tree result;
} Joining;

// Keeps only the bounds that say more than the joined box, or they would pile up.
static void add_leaf(Joining *joining, const Piece *from) {
    Workspace *space = joining->space;
    Leaf leaf = {.relations = from->leaf.relations, .answers = from->leaf.answers};
    space->work += joining->bounded.count;
    for (size_t i = 0; i < joining->bounded.count; i++) {
        Dimension dimension = joining->bounded.items[i];
        Range range = piece_range(from, dimension);
        if (!range_includes(range, joined_range(&joining->box.box, dimension)))
            leaf_set_range(space->arena, &leaf, dimension, range);
    }
    Piece piece = piece_of(space, &leaf, &joining->box.box);
    piece_confine(space, &piece, &joining->result);
    joining->result.leaves[joining->result.leaf_count++] = piece.leaf;
}

static void join_leaves(Joining *joining, const Tree *a, const Tree *b) {
    Workspace *space = joining->space;
    for (uint32_t i = 0; i < a->leaf_count; i++) {
        Piece piece = piece_of(space, &a->leaves[i], joining->box.a);
        const Leaf *partner = tree_leaf(b, piece.leaf.answers);
        if (partner) {
            Piece other = piece_of(space, partner, joining->box.b);
            Leaf both = piece_join(space, &piece, &other, &joining->bounded);
            piece = piece_of(space, &both, &joining->box.box);
        }
        add_leaf(joining, &piece);
    }
    for (uint32_t i = 0; i < b->leaf_count; i++) {
        Piece piece = piece_of(space, &b->leaves[i], joining->box.b);
        if (!tree_leaf(a, piece.leaf.answers))
            add_leaf(joining, &piece);
    }
}

// Takes turns, so that the most recent decisions of both sides come first.
static void cut_like_both(TreePartition *partition, const Tree *a, const Tree *b) {
    partition_cut_recurrent(partition, a);
    partition_cut_recurrent(partition, b);
    for (uint32_t level = 0; level < MOST_DECISIONS; level++) {
        if (level < a->decision_count)
            partition_cut(partition, a->decisions[level]);
        if (level < b->decision_count)
            partition_cut(partition, b->decisions[level]);
    }
}

Tree tree_join(Workspace *space, Shape a, Shape b, const Dimension *varying, size_t count) {
    // Copies, since the partition tells the sides apart by their addresses.
    const Tree copies[] = {*tree_in(a.relations), *tree_in(b.relations)}, *left = &copies[0],
               *right = &copies[1];
    if (tree_is_plain(left) && tree_is_plain(right)) {
        a.relations = left->leaves[0].relations;
        b.relations = right->leaves[0].relations;
        return (Tree){.leaves = {{.relations = space->domain->join(space, a, b, varying, count)}},
                      .leaf_count = 1};
    }
    TreePartition partition = partition_begin(space);
    partition_add_leaves(&partition, left, a.box);
    partition_add_leaves(&partition, right, b.box);
    cut_like_both(&partition, left, right);
    // A side that knows nothing of a decision is on both sides of it, and would blur all leaves of the other.
    partition_separate(&partition, true);
    Joining joining = {space, {{.range = joined_range}, a.box, b.box}, .result = partition.tree};
    for (size_t i = 0; i < count; i++)
        dimensions_add(&joining.bounded, varying[i]);
    Tree sides[] = {partition_collect(&partition, left), partition_collect(&partition, right)};
    dimensions_add_tree(&joining.bounded, &sides[0]);
    dimensions_add_tree(&joining.bounded, &sides[1]);
    join_leaves(&joining, &sides[0], &sides[1]);
    tree_prune(space, &joining.result);
    return joining.result;
}

typedef struct {
    Workspace *space;
    const Tree *outer, *inner;
} Inclusion;

static bool has_leaf_below(const Tree *tree, Answers answers, uint32_t level) {
    for (uint32_t i = 0; i < tree->leaf_count; i++)
        if ((tree->leaves[i].answers & (((Answers)1 << level) - 1)) == answers)
            return true;
    return false;
}

// The piece has given `answers` to the outer tree's decisions above the level.
static bool is_included_below(const Inclusion *inclusion, Piece *piece, Answers answers, uint32_t level) {
    const Tree *outer = inclusion->outer;
    if (!has_leaf_below(outer, answers, level))
        return false;
    if (level == outer->decision_count)
        return piece_is_within(inclusion->space, piece, tree_leaf(outer, answers));
    Piece halves[] = {*piece, *piece};
    bool has_points[] = {false, false};
    int known = tree_level(inclusion->inner, outer->decisions[level]);
    if (known >= 0)
        has_points[answer_at(piece->leaf.answers, known)] = true;
    else
        piece_split(inclusion->space, piece, outer->decisions[level], halves, has_points);
    for (Answers answer = 0; answer < 2; answer++)
        if (has_points[answer] &&
            !is_included_below(inclusion, &halves[answer], answers | answer << level, level + 1))
            return false;
    return true;
}

bool tree_includes(Workspace *space, const Tree *outer, Shape inner) {
    Inclusion inclusion = {space, outer, tree_in(inner.relations)};
    for (uint32_t i = 0; outer != inclusion.inner && i < inclusion.inner->leaf_count; i++) {
        Piece piece = piece_of(space, &inclusion.inner->leaves[i], inner.box);
        if (piece_is_in_box(space, &piece) && !is_included_below(&inclusion, &piece, 0, 0))
            return false;
    }
    return true;
}
