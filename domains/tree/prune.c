// Removes decisions that turned out to make no difference, so that they take no room and no time.
#include "domains/tree/operations.h"

static bool differs_only_in(void *context, uint32_t dimension, const void *left, const void *right) {
    return dimension == *(const Dimension *)context ||
           (left && right && range_equal(*(const Range *)left, *(const Range *)right));
}

// Whether the two are one leaf that was cut at a value of the dimension.
static bool are_halves(const Leaf *low, const Leaf *high, Dimension dimension) {
    Integer end = leaf_range(low, dimension).high;
    return low->relations == high->relations && end < INTEGER_MAX &&
           end + 1 == leaf_range(high, dimension).low &&
           map_each_difference(low->bounds, high->bounds, differs_only_in, &dimension);
}

// One that all leaves answer alike stays, for the paths and iterations that are yet to be joined.
static bool is_idle(const Tree *tree, uint32_t level) {
    const Decision *decision = tree->decisions[level];
    if (decision->form.count != 1 || decision->is_recurrent)
        return false;
    bool has_halves = false;
    for (const Leaf *low = tree->leaves; low < tree->leaves + tree->leaf_count; low++) {
        const Leaf *high =
            answer_at(low->answers, level) ? tree_leaf(tree, low->answers ^ 1U << level) : NULL;
        if (high && !are_halves(low, high, decision->form.dimensions[0]))
            return false;
        has_halves |= high != NULL;
    }
    return has_halves;
}

static Tree without_level(Workspace *space, const Tree *tree, uint32_t level) {
    Dimension dimension = tree->decisions[level]->form.dimensions[0];
    Answers above = ((Answers)1 << level) - 1;
    Tree result = {0};
    for (uint32_t i = 0; i < tree->decision_count; i++)
        if (i != level)
            result.decisions[result.decision_count++] = tree->decisions[i];
    for (uint32_t i = 0; i < tree->leaf_count; i++) {
        Leaf leaf = tree->leaves[i];
        leaf.answers = (leaf.answers & above) | (leaf.answers >> 1 & ~above);
        const Leaf *half = tree_leaf(&result, leaf.answers);
        if (half)
            leaf_set_range(space->arena, &leaf, dimension,
                           range_join(leaf_range(half, dimension), leaf_range(&leaf, dimension)));
        result.leaves[half ? half - result.leaves : result.leaf_count++] = leaf;
    }
    return result;
}

void tree_prune(Workspace *space, Tree *tree) {
    for (uint32_t level = tree->decision_count; level-- > 0;) {
        space->work += tree->leaf_count;
        if (is_idle(tree, level))
            *tree = without_level(space, tree, level);
    }
}
