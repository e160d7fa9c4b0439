#include "domains/tree/nodes.h"

static const Tree everything = {.leaf_count = 1};

const Tree *tree_in(const Relations *relations) {
    return relations ? (const Tree *)relations : &everything;
}

static bool leaves_are_identical(const Leaf *a, const Leaf *b) {
    return a->relations == b->relations && a->bounds == b->bounds && a->answers == b->answers &&
           a->is_young == b->is_young;
}

static bool trees_are_identical(const Tree *a, const Tree *b) {
    if (a->decision_count != b->decision_count || a->leaf_count != b->leaf_count ||
        a->widenings != b->widenings)
        return false;
    for (uint32_t i = 0; i < a->decision_count; i++)
        if (a->decisions[i] != b->decisions[i])
            return false;
    for (uint32_t i = 0; i < a->leaf_count; i++)
        if (!leaves_are_identical(&a->leaves[i], &b->leaves[i]))
            return false;
    return true;
}

const Relations *tree_store(Workspace *space, const Tree *tree, const Relations *previous) {
    Tree stored = *tree;
    if (tree_is_plain(tree))
        stored.leaves[0] = (Leaf){.relations = tree->leaves[0].relations};
    if (trees_are_identical(&stored, &everything))
        return NULL;
    if (trees_are_identical(&stored, tree_in(previous)))
        return previous;
    stored.leaf_domain = space->domain;
    stored.size = stored.decision_count;
    for (uint32_t i = 0; i < stored.leaf_count; i++)
        stored.size += space->domain->size(stored.leaves[i].relations);
    return arena_copy(space->arena, &stored, sizeof stored);
}

const Leaf *tree_leaf(const Tree *tree, Answers answers) {
    for (uint32_t i = 0; i < tree->leaf_count; i++)
        if (tree->leaves[i].answers == answers)
            return &tree->leaves[i];
    return NULL;
}

int tree_level(const Tree *tree, const Decision *decision) {
    for (uint32_t i = 0; i < tree->decision_count; i++)
        if (tree->decisions[i] == decision || linear_equal(&tree->decisions[i]->form, &decision->form))
            return (int)i;
    return -1;
}

bool decision_of(const Linear *form, Decision *decision) {
    int64_t content = linear_content(form);
    *decision = (Decision){.form = *form};
    decision->form.constant = integer_ceiling_divide(form->constant, content);
    for (uint32_t i = 0; i < form->count; i++)
        decision->form.coefficients[i] /= content;
    bool answer = form->coefficients[0] > 0;
    decision->form = decision_side(decision, answer);
    return answer;
}

Linear decision_side(const Decision *decision, bool answer) {
    if (answer)
        return decision->form;
    Linear opposite = linear_negate(&decision->form);
    opposite.constant++;
    return opposite;
}
