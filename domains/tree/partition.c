#include "domains/tree/partition.h"

// Each piece beyond the leaves costs a join, so cutting stops well below the capacity.
enum { CAPACITY = MOST_LEAVES * MOST_LEAVES, MOST_CUT_PIECES = 4 * MOST_LEAVES };

TreePartition partition_begin(Workspace *space) {
    return (TreePartition){.space = space,
                           .parts = arena_allocate(space->scratch, CAPACITY * sizeof(TreePart)),
                           .spare = arena_allocate(space->scratch, CAPACITY * sizeof(TreePart))};
}

void partition_add_piece(TreePartition *partition, const Piece *piece, const Tree *source) {
    TreePart *part = &partition->parts[partition->count++];
    *part = (TreePart){*piece, source, piece->leaf.answers, false};
    part->piece.leaf.answers = 0;
}

void partition_add_leaves(TreePartition *partition, const Tree *tree, const Box *box) {
    for (uint32_t i = 0; i < tree->leaf_count; i++) {
        Piece piece = piece_of(partition->space, &tree->leaves[i], box);
        if (piece_is_in_box(partition->space, &piece))
            partition_add_piece(partition, &piece, tree);
    }
}

// The parts after a cut, which may still be refused.
typedef struct {
    TreePart *parts;
    size_t count, limit;
    Answers leaves[MOST_LEAVES];
    size_t leaf_count;
} TreeCut;

static bool add_to_cut(TreeCut *cut, const TreePart *part) {
    size_t leaf = 0;
    while (leaf < cut->leaf_count && cut->leaves[leaf] != part->piece.leaf.answers)
        leaf++;
    if (leaf == MOST_LEAVES || cut->count == cut->limit)
        return false;
    cut->leaves[leaf] = part->piece.leaf.answers;
    cut->leaf_count += leaf == cut->leaf_count;
    cut->parts[cut->count++] = *part;
    return true;
}

static bool cut_part(const TreePartition *partition, const TreePart *part, const Decision *decision,
                     TreeCut *cut) {
    Piece halves[] = {part->piece, part->piece};
    bool has_points[] = {false, false};
    int level = tree_level(part->source, decision);
    if (level >= 0)
        has_points[answer_at(part->known, level)] = true;
    else
        piece_split(partition->space, &part->piece, decision, halves, has_points);
    bool is_half = part->is_half || (has_points[false] && has_points[true]);
    for (Answers answer = 0; answer < 2; answer++) {
        halves[answer].leaf.answers |= answer << partition->tree.decision_count;
        if (has_points[answer] &&
            !add_to_cut(cut, &(TreePart){halves[answer], part->source, part->known, is_half}))
            return false;
    }
    return true;
}

bool partition_cut(TreePartition *partition, const Decision *decision) {
    Tree *tree = &partition->tree;
    if (tree->decision_count == MOST_DECISIONS || tree_level(tree, decision) >= 0)
        return false;
    TreeCut cut = {.parts = partition->spare,
                   .limit = partition->count > MOST_CUT_PIECES ? partition->count : MOST_CUT_PIECES};
    partition->space->work += partition->count;
    for (size_t i = 0; i < partition->count; i++)
        if (!cut_part(partition, &partition->parts[i], decision, &cut))
            return false;
    partition->spare = partition->parts;
    partition->parts = cut.parts;
    partition->count = cut.count;
    tree->decisions[tree->decision_count++] = decision;
    return true;
}

void partition_cut_like(TreePartition *partition, const Tree *tree) {
    for (uint32_t level = 0; level < tree->decision_count; level++)
        partition_cut(partition, tree->decisions[level]);
}

void partition_cut_recurrent(TreePartition *partition, const Tree *tree) {
    for (uint32_t level = 0; level < tree->decision_count; level++)
        if (tree->decisions[level]->is_recurrent)
            partition_cut(partition, tree->decisions[level]);
}

// A bound that holds in one piece and nowhere in the other, or NULL.
static const Decision *separator(Workspace *space, const Piece *a, const Piece *b) {
    DimensionList dimensions = {0};
    dimensions_add_bounded(&dimensions, &a->leaf);
    dimensions_add_bounded(&dimensions, &b->leaf);
    space->work += dimensions.count;
    for (size_t i = 0; i < dimensions.count; i++) {
        Range gap = range_meet(piece_range(a, dimensions.items[i]), piece_range(b, dimensions.items[i]));
        if (!range_is_empty(gap) || !is_moderate(range_point(gap.high)))
            continue;
        Decision decision = {
            {.constant = -gap.high, .coefficients = {1}, .dimensions = {dimensions.items[i]}, .count = 1},
            .is_guessed = true};
        return arena_copy(space->arena, &decision, sizeof decision);
    }
    return NULL;
}

static const Decision *find_separator(const TreePartition *partition, bool only_halves) {
    for (const TreePart *a = partition->parts; a < partition->parts + partition->count; a++) {
        for (const TreePart *b = partition->parts; b < a; b++) {
            if (a->piece.leaf.answers != b->piece.leaf.answers || (only_halves && !a->is_half && !b->is_half))
                continue;
            const Decision *decision = separator(partition->space, &a->piece, &b->piece);
            if (decision)
                return decision;
        }
    }
    return NULL;
}

void partition_separate(TreePartition *partition, bool only_halves) {
    const Decision *decision = find_separator(partition, only_halves);
    while (decision && partition_cut(partition, decision))
        decision = find_separator(partition, only_halves);
}

Tree partition_collect(const TreePartition *partition, const Tree *source) {
    Tree tree = partition->tree;
    for (size_t i = 0; i < partition->count; i++) {
        Piece piece = partition->parts[i].piece;
        if (partition->parts[i].source != source)
            continue;
        const Leaf *earlier = tree_leaf(&tree, piece.leaf.answers);
        if (earlier) {
            Piece other = piece_of(partition->space, earlier, piece.outer);
            piece.leaf = piece_join(partition->space, &other, &piece, &(DimensionList){0});
            piece_confine(partition->space, &piece, &tree);
        }
        tree.leaves[earlier ? earlier - tree.leaves : tree.leaf_count++] = piece.leaf;
    }
    return tree;
}
