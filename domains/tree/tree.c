// The functor: each operation hands the workspace to the leaf domain, and takes it back at the end.
#include "domains/tree/tree.h"

#include "domains/tree/operations.h"

typedef struct {
    Domain domain;
    const Domain *leaf;
} TreeDomain;

typedef struct {
    Workspace *space;
    const Domain *domain;
    ArenaMark mark;
} LeafCall;

static LeafCall enter(Workspace *space) {
    LeafCall call = {space, space->domain, arena_mark(space->scratch)};
    space->domain = ((const TreeDomain *)space->domain)->leaf;
    return call;
}

static void leave(LeafCall call) {
    call.space->domain = call.domain;
    arena_release(call.space->scratch, call.mark);
}

static const Relations *leave_with_tree(LeafCall call, Tree tree, const Relations *previous) {
    const Relations *relations = tree_store(call.space, &tree, previous);
    leave(call);
    return relations;
}

static bool leave_with_shape(LeafCall call, Tree tree, Shape *shape) {
    if (tree.leaf_count > 0)
        shape->relations = tree_store(call.space, &tree, shape->relations);
    leave(call);
    return tree.leaf_count > 0;
}

static bool assume(Workspace *space, Shape *shape, const Linear *form) {
    LeafCall call = enter(space);
    return leave_with_shape(call, tree_assume(space, tree_in(shape->relations), shape->box, form), shape);
}

static bool assume_residue(Workspace *space, Shape *shape, const Linear *form, Residue residue) {
    LeafCall call = enter(space);
    return leave_with_shape(
        call, tree_assume_residue(space, tree_in(shape->relations), shape->box, form, residue), shape);
}

bool tree_meet(Workspace *space, Shape *shape, const Relations *other) {
    LeafCall call = enter(space);
    return leave_with_shape(
        call, tree_intersect(space, tree_in(shape->relations), shape->box, tree_in(other)), shape);
}

bool tree_narrow(Workspace *space, Shape *shape, Shape next) {
    LeafCall call = enter(space);
    return leave_with_shape(call, tree_recover_bounds(space, tree_in(shape->relations), shape->box, next),
                            shape);
}

static Range bound(Workspace *space, Shape shape, const Linear *form) {
    LeafCall call = enter(space);
    Range range = tree_bound(space, shape, form);
    leave(call);
    return range;
}

static Residue residue(Workspace *space, Shape shape, const Linear *form) {
    LeafCall call = enter(space);
    Residue common = tree_residue(space, shape, form);
    leave(call);
    return common;
}

static const Relations *decide(Workspace *space, Shape shape, const Linear *form) {
    LeafCall call = enter(space);
    return leave_with_tree(call, tree_decide(space, shape, form), shape.relations);
}

static const Relations *assign(Workspace *space, Shape shape, const Assignment *assignments, size_t count) {
    LeafCall call = enter(space);
    return leave_with_tree(call, tree_assign(space, shape, assignments, count), shape.relations);
}

static const Relations *project(Workspace *space, Shape shape, DimensionFilter *keep, void *context) {
    LeafCall call = enter(space);
    return leave_with_tree(call, tree_project(space, shape, keep, context), shape.relations);
}

static const Relations *join(Workspace *space, Shape a, Shape b, const Dimension *varying, size_t count) {
    LeafCall call = enter(space);
    return leave_with_tree(call, tree_join(space, a, b, varying, count), a.relations);
}

static const Relations *widen(Workspace *space, Shape before, Shape after) {
    LeafCall call = enter(space);
    return leave_with_tree(call, tree_widen(space, before, after), before.relations);
}

static bool includes(Workspace *space, const Relations *outer, Shape inner) {
    LeafCall call = enter(space);
    bool is_included = tree_includes(space, tree_in(outer), inner);
    leave(call);
    return is_included;
}

static size_t size(const Relations *relations) {
    return tree_in(relations)->size;
}

bool domain_is_tree(const Domain *domain) {
    return domain->decide == decide;
}

const Domain *tree_of(Arena *arena, const Domain *leaf) {
    TreeDomain *tree = ARENA_NEW(arena, TreeDomain, 1);
    tree->leaf = leaf;
    tree->domain = (Domain){
        .name = arena_format(arena, "tree:%s", leaf->name),
        .is_relational = true,
        .holds_sums = leaf->holds_sums,
        .assume = assume,
        .bound = bound,
        .assign = assign,
        .project = project,
        .join = join,
        .widen = widen,
        .includes = includes,
        .each_constraint = tree_each_constraint,
        .size = size,
        .residue = leaf->residue ? residue : NULL,
        .assume_residue = leaf->assume_residue ? assume_residue : NULL,
        .decide = decide,
    };
    return &tree->domain;
}
