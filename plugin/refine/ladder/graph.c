#include "plugin/refine/ladder/graph.h"

static bool is_open_check(const Entry *entry) {
    return entry->kind == ENTRY_CHECK && entry->verdict > VERDICT_PROVED;
}

static Goal *find_goal(const ContextGraph *graph, const Entry *entry) {
    Goal *goal = graph->goals[entry->subject];
    while (goal && goal->rule != entry->rule)
        goal = goal->next;
    return goal;
}

Goal *graph_open_goal(const ContextGraph *graph, const Entry *entry) {
    return is_open_check(entry) ? find_goal(graph, entry) : NULL;
}

static void add_goal(ContextGraph *graph, const Entry *entry) {
    Goal *goal = find_goal(graph, entry);
    if (!goal) {
        goal = ARENA_NEW(graph->analyzer->world.arena, Goal, 1);
        *goal = (Goal){.site = entry->subject, .rule = entry->rule, .next = graph->goals[entry->subject]};
        graph->goals[entry->subject] = goal;
    }
    goal->is_shown |= entry->verdict >= VERDICT_WARNING;
}

static void link_node(ContextGraph *graph, ContextNode *node) {
    Arena *arena = graph->analyzer->world.arena;
    const Context *context = node->context;
    uint32_t walk = ++graph->walk;
    for (const Entry *entry = context->entries; entry < context->entries + context->entry_count; entry++) {
        ContextNode *callee = entry->kind == ENTRY_CALL ? ((const Context *)entry->data)->node : NULL;
        if (callee && callee->mark != walk) {
            callee->mark = walk;
            VECTOR_PUSH(arena, node->callees, callee);
            VECTOR_PUSH(arena, callee->callers, node);
        }
        if (is_open_check(entry) && !entry->is_hopeless) {
            add_goal(graph, entry);
            node->has_goals = true;
        }
    }
}

typedef struct {
    ContextNode *node;
    size_t next;
} Visit;

static void finish_node(ContextGraph *graph, ContextNode *node) {
    node->work = node->context->work;
    for (size_t i = 0; i < node->callees.count && node->work < UINT32_MAX; i++) {
        node->work += node->callees.items[i]->work;
        node->has_goals |= node->callees.items[i]->has_goals;
    }
    VECTOR_PUSH(graph->analyzer->world.arena, graph->nodes, node);
}

static void order_from(ContextGraph *graph, ContextNode *root, uint32_t walk) {
    Arena *arena = graph->analyzer->frames;
    ArenaMark mark = arena_mark(arena);
    VECTOR(Visit) stack = {0};
    root->mark = walk;
    VECTOR_PUSH(arena, stack, (Visit){root, 0});
    while (stack.count) {
        Visit *top = &stack.items[stack.count - 1];
        if (top->next == top->node->callees.count) {
            finish_node(graph, top->node);
            stack.count--;
            continue;
        }
        ContextNode *callee = top->node->callees.items[top->next++];
        if (callee->mark != walk)
            VECTOR_PUSH(arena, stack, (Visit){callee, 0});
        callee->mark = walk;
    }
    arena_release(arena, mark);
}

ContextGraph graph_build(Analyzer *analyzer, ContextList contexts) {
    Arena *arena = analyzer->world.arena;
    ContextGraph graph = {.analyzer = analyzer,
                          .goals = ARENA_NEW(arena, Goal *, analyzer->program->site_count),
                          .is_target = ARENA_NEW(arena, bool, analyzer->program->site_count),
                          .exposed_functions = analyzer->world.exposed_functions,
                          .first_work = analyzer_work(analyzer)};
    ContextNode *nodes = ARENA_NEW(arena, ContextNode, contexts.count);
    for (size_t i = 0; i < contexts.count; i++) {
        nodes[i] = (ContextNode){.context = contexts.items[i]};
        contexts.items[i]->node = &nodes[i];
    }
    for (size_t i = 0; i < contexts.count; i++)
        link_node(&graph, &nodes[i]);
    uint32_t walk = ++graph.walk;
    for (size_t i = 0; i < contexts.count; i++)
        if (nodes[i].mark != walk)
            order_from(&graph, &nodes[i], walk);
    return graph;
}

static void add_open(ContextGraph *graph, ContextNode *node, Goal *goal) {
    if (!goal || goal->mark == graph->walk || goal->is_lost)
        return;
    goal->mark = graph->walk;
    VECTOR_PUSH(graph->analyzer->world.arena, node->open, goal);
}

void graph_gather_open(ContextGraph *graph, ContextNode *node) {
    graph->walk++;
    for (size_t i = 0; i < node->context->entry_count; i++)
        add_open(graph, node, graph_open_goal(graph, &node->context->entries[i]));
    for (size_t i = 0; i < node->callees.count; i++)
        for (size_t j = 0; j < node->callees.items[i]->open.count; j++)
            add_open(graph, node, node->callees.items[i]->open.items[j]);
}

static void give_up(Goal *goal) {
    if (goal && !goal->is_shown)
        goal->is_lost = true;
}

void graph_give_up_beyond(ContextGraph *graph, uint64_t reach) {
    for (size_t i = 0; i < graph->nodes.count; i++) {
        const ContextNode *node = graph->nodes.items[i];
        for (size_t j = 0; node->work > reach && j < node->context->entry_count; j++)
            give_up(graph_open_goal(graph, &node->context->entries[j]));
    }
}

void graph_give_up_above(const ContextNode *node, uint64_t reach) {
    bool is_last = node->context->is_root;
    for (size_t i = 0; i < node->callers.count; i++)
        is_last |= node->callers.items[i]->work > reach;
    for (size_t i = 0; is_last && i < node->open.count; i++)
        give_up(node->open.items[i]);
}

static void settle(Entry *entry, Proof proof) {
    entry->verdict = (uint8_t)proof.verdict;
    entry->rung = proof.rung;
}

void graph_add_proof(ContextGraph *graph, ContextNode *node, Proof proof, bool covers_callees) {
    if (covers_callees) {
        proof.goal->has_proof = true;
        VECTOR_PUSH(graph->analyzer->world.arena, node->proofs, proof);
    }
    for (size_t i = 0; i < node->context->entry_count; i++)
        if (graph_open_goal(graph, &node->context->entries[i]) == proof.goal)
            settle(&node->context->entries[i], proof);
}

static const Proof *proof_at(const ContextNode *node, const Goal *goal) {
    for (size_t i = 0; i < node->proofs.count; i++)
        if (node->proofs.items[i].goal == goal)
            return &node->proofs.items[i];
    return NULL;
}

// The weakest of the proofs that cut the node off from the roots; without a goal if they do not.
static Proof proof_above(ContextGraph *graph, ContextNode *start, Goal *goal) {
    Arena *arena = graph->analyzer->frames;
    ArenaMark mark = arena_mark(arena);
    Proof all = {goal, VERDICT_UNREACHABLE, RUNG_BASE};
    VECTOR(ContextNode *) pending = {0};
    start->mark = ++graph->walk;
    VECTOR_PUSH(arena, pending, start);
    while (pending.count && all.goal) {
        const ContextNode *node = pending.items[--pending.count];
        const Proof *proof = proof_at(node, goal);
        if (proof) {
            all.verdict = proof->verdict > all.verdict ? proof->verdict : all.verdict;
            all.rung = proof->rung > all.rung ? proof->rung : all.rung;
            continue;
        }
        all.goal = node->context->is_root ? NULL : goal;
        for (size_t i = 0; i < node->callers.count; i++) {
            if (node->callers.items[i]->mark != graph->walk)
                VECTOR_PUSH(arena, pending, node->callers.items[i]);
            node->callers.items[i]->mark = graph->walk;
        }
    }
    arena_release(arena, mark);
    return all;
}

void graph_apply_proofs(ContextGraph *graph) {
    for (size_t i = 0; i < graph->nodes.count; i++) {
        ContextNode *node = graph->nodes.items[i];
        for (size_t j = 0; j < node->context->entry_count; j++) {
            Entry *entry = &node->context->entries[j];
            Goal *goal = graph_open_goal(graph, entry);
            Proof proof = goal && goal->has_proof ? proof_above(graph, node, goal) : (Proof){0};
            if (proof.goal)
                settle(entry, proof);
        }
    }
}
