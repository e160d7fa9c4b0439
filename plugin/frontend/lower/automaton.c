// Turns the live part of a draft into the function's automaton. Locations are where paths split or meet;
// all that lies between two of them becomes one edge.
#include "plugin/frontend/lower/draft.h"
#include "plugin/program/cfa/liveness.h"
#include "plugin/program/cfa/order.h"

// A location, before they are ordered.
typedef struct {
    BlockId block;
    bool is_at_end; // of a block that does not have exactly one arc; otherwise at its start
} AutomatonNode;

// An edge, likewise.
typedef struct {
    DraftSpan steps;         // into Builder.sequence
    const Arc *first, *last; // NULL if it takes no arc; `last` also if it ends at the end of a block
} BlockPath;

typedef struct {
    Draft *draft;
    Arena *arena; // the program's
    VECTOR(AutomatonNode) nodes;
    VECTOR(BlockPath) paths;
    VECTOR(uint32_t) first_paths, targets;
    VECTOR(uint32_t) sequence; // live steps
    uint32_t *start_nodes;     // for each block, or NO_NODE
    VariableId *new_ids;
    const Placement *placements;
    Operation *next_operation;
} AutomatonBuilder;

static uint32_t live_phi_count(const Draft *draft, const DraftBlock *block) {
    uint32_t count = 0;
    for (size_t i = 0; i < block->phis.count; i++)
        count += draft->values.items[block->phis.items[i]].is_live;
    return count;
}

static bool starts_at_location(const Draft *draft, const DraftBlock *block) {
    return block->incoming.count != 1 || !block->source || live_phi_count(draft, block) ||
           draft->arcs.items[block->incoming.items[0]].failed_assertion;
}

static uint32_t add_node(AutomatonBuilder *builder, BlockId block, bool is_at_end) {
    VECTOR_PUSH(builder->draft->arena, builder->nodes, (AutomatonNode){block, is_at_end});
    return (uint32_t)builder->nodes.count - 1;
}

static void append_steps(AutomatonBuilder *builder, DraftSpan span) {
    for (uint32_t i = span.first; i < span.end; i++)
        if (builder->draft->steps.items[i].is_live)
            VECTOR_PUSH(builder->draft->arena, builder->sequence, i);
}

// Follows the arc, or else the block, up to the next location. Returns the block that it stops at.
static BlockId follow(AutomatonBuilder *builder, BlockPath *path, const Arc *arc, BlockId id) {
    const Draft *draft = builder->draft;
    path->steps.first = (uint32_t)builder->sequence.count;
    for (;; arc = &draft->arcs.items[draft->blocks.items[id].first_arc]) {
        if (arc) {
            path->first = path->first ? path->first : arc;
            append_steps(builder, arc->steps);
            id = arc->target;
            if (builder->start_nodes[id] != NO_NODE) {
                path->last = arc;
                break;
            }
        }
        append_steps(builder, draft->blocks.items[id].steps);
        if (draft->blocks.items[id].arc_count != 1)
            break;
    }
    path->steps.end = (uint32_t)builder->sequence.count;
    return id;
}

static void add_path(AutomatonBuilder *builder, BlockPath path, BlockId end) {
    uint32_t target = path.last ? builder->start_nodes[end] : add_node(builder, end, true);
    VECTOR_PUSH(builder->draft->arena, builder->paths, path);
    VECTOR_PUSH(builder->draft->arena, builder->targets, target);
}

static void add_paths_from(AutomatonBuilder *builder, AutomatonNode node) {
    if (!node.is_at_end) {
        BlockPath path = {0};
        node.block = follow(builder, &path, NULL, node.block);
        // If nothing happens before the next split, this location serves for that too.
        if (path.last || path.steps.first != path.steps.end) {
            add_path(builder, path, node.block);
            return;
        }
    }
    const DraftBlock *block = &builder->draft->blocks.items[node.block];
    for (uint32_t i = 0; i < block->arc_count; i++) {
        BlockPath path = {0};
        BlockId end = follow(builder, &path, &builder->draft->arcs.items[block->first_arc + i], node.block);
        add_path(builder, path, end);
    }
}

static void find_paths(AutomatonBuilder *builder) {
    const Draft *draft = builder->draft;
    builder->start_nodes = ARENA_NEW(draft->arena, uint32_t, draft->blocks.count);
    for (BlockId id = 0; id < draft->blocks.count; id++) {
        const DraftBlock *block = &draft->blocks.items[id];
        bool is_location = block->is_reachable && starts_at_location(draft, block);
        builder->start_nodes[id] = is_location ? add_node(builder, id, false) : NO_NODE;
    }
    for (size_t node = 0; node <= builder->nodes.count; node++) {
        VECTOR_PUSH(draft->arena, builder->first_paths, (uint32_t)builder->paths.count);
        if (node < builder->nodes.count)
            add_paths_from(builder, builder->nodes.items[node]);
    }
}

static void write_variables(AutomatonBuilder *builder) {
    const Draft *draft = builder->draft;
    Function *function = draft->function;
    builder->new_ids = ARENA_NEW(draft->arena, VariableId, draft->values.count);
    for (size_t id = 0; id < draft->values.count; id++)
        if (draft->values.items[id].is_live)
            builder->new_ids[id] = function->variable_count++;
    function->variables = ARENA_NEW(builder->arena, Variable, function->variable_count);
    for (size_t id = 0; id < draft->values.count; id++)
        if (draft->values.items[id].is_live)
            function->variables[builder->new_ids[id]] = draft->values.items[id].variable;
}

// Of `items`, which parallel the block's phis, those for the live ones.
static const VariableId *write_phi_list(const AutomatonBuilder *builder, const DraftBlock *block,
                                        const VariableId *items) {
    VariableId *list = ARENA_NEW(builder->arena, VariableId, live_phi_count(builder->draft, block));
    for (size_t i = 0, count = 0; i < block->phis.count; i++)
        if (builder->draft->values.items[block->phis.items[i]].is_live)
            list[count++] = builder->new_ids[items[i]];
    return list;
}

static ObjectId write_local(const Draft *draft, const DraftStep *step) {
    Lowering *lowering = draft->lowering;
    ObjectId id = add_local_object(lowering, draft->id, step->handle);
    Object *object = &lowering->objects.items[id];
    object->size = step->operation.size;
    object->scalar_size = 1;
    object->record = record_of_local(draft, step->handle);
    if (LLVMIsAAllocaInst(step->handle)) {
        lay_out_object(lowering, object, LLVMGetAllocatedType(step->handle));
        object->size = fixed_size_of(lowering, step->handle);
        if (!ir_is_integer(LLVMGetOperand(step->handle, 0), 1))
            object->element_size = step->operation.size;
    }
    return id;
}

static void write_operation(AutomatonBuilder *builder, const DraftStep *step) {
    const Draft *draft = builder->draft;
    const VariableId *new_ids = builder->new_ids;
    Operation *operation = builder->next_operation++;
    *operation = step->operation;
    operation->result = new_ids[operation->result];
    operation->a = new_ids[operation->a];
    operation->b = new_ids[operation->b];
    operation->c = new_ids[operation->c];
    VariableId *arguments =
        operation->argument_count ? ARENA_NEW(builder->arena, VariableId, operation->argument_count) : NULL;
    for (uint32_t i = 0; i < operation->argument_count; i++)
        arguments[i] = new_ids[operation->arguments[i]];
    operation->arguments = arguments;
    operation->site = add_site(draft->lowering, (Site){step->position, draft->id, operation, step->handle});
    if (operation->kind == OPERATION_ALLOCATE)
        operation->object = write_local(draft, step);
    if (operation->result)
        draft->function->variables[operation->result].definition = operation;
}

static SiteId site_of_branch(const Draft *draft, const Arc *arc) {
    Position position = arc ? position_of_instruction(draft->lowering, arc->branch) : (Position){0};
    if (!position.line)
        position = draft->lowering->sites.items[draft->function->site].position;
    return add_site(draft->lowering,
                    (Site){.position = position, .function = draft->id, .handle = arc ? arc->branch : NULL});
}

// Called for each back edge; the one that names the loop statement wins.
static void locate_loop(const Draft *draft, Location *head, const Arc *back_arc) {
    Position position = position_of_loop(draft->lowering, back_arc->branch);
    if (!head->site)
        head->site = site_of_branch(draft, back_arc);
    if (position.line)
        draft->lowering->sites.items[head->site].position = position;
}

static void write_edge(AutomatonBuilder *builder, LocationId source, uint32_t index) {
    const Draft *draft = builder->draft;
    Function *function = draft->function;
    const BlockPath *path = &builder->paths.items[index];
    Edge *edge = &function->edges[function->edge_count++];
    edge->source = source;
    edge->target = builder->placements[builder->targets.items[index]].position;
    edge->operations = builder->next_operation;
    edge->operation_count = path->steps.end - path->steps.first;
    for (uint32_t i = path->steps.first; i < path->steps.end; i++)
        write_operation(builder, &draft->steps.items[builder->sequence.items[i]]);
    function->locations[edge->target].incoming_count++;
    edge->failed_assertion = path->last ? path->last->failed_assertion : NULL;
    edge->site = site_of_branch(draft, edge->failed_assertion ? path->last : path->first);
    if (!path->last)
        return;
    edge->arguments =
        write_phi_list(builder, &draft->blocks.items[path->last->target], path->last->arguments);
    if (edge->target <= source)
        locate_loop(draft, &function->locations[edge->target], path->last);
}

static void write_location(AutomatonBuilder *builder, uint32_t node) {
    Function *function = builder->draft->function;
    Placement placement = builder->placements[node];
    const DraftBlock *block = &builder->draft->blocks.items[builder->nodes.items[node].block];
    Location *location = &function->locations[placement.position];
    location->loop_end = placement.loop_end;
    location->loop_height = placement.loop_height;
    location->handle = block->source;
    if (!builder->nodes.items[node].is_at_end) {
        location->phis = write_phi_list(builder, block, block->phis.items);
        location->phi_count = live_phi_count(builder->draft, block);
    }
    location->first_edge = function->edge_count;
    for (uint32_t i = builder->first_paths.items[node]; i < builder->first_paths.items[node + 1]; i++)
        write_edge(builder, placement.position, i);
    location->edge_count = function->edge_count - location->first_edge;
}

static void write_incoming_edges(const AutomatonBuilder *builder) {
    Function *function = builder->draft->function;
    EdgeId *all = ARENA_NEW(builder->arena, EdgeId, function->edge_count);
    uint32_t *next = ARENA_NEW(builder->draft->arena, uint32_t, function->location_count);
    for (uint32_t id = 0, used = 0; id < function->location_count; id++) {
        function->locations[id].incoming = all + used;
        next[id] = used;
        used += function->locations[id].incoming_count;
    }
    for (EdgeId id = 0; id < function->edge_count; id++)
        all[next[function->edges[id].target]++] = id;
}

void build_automaton(Draft *draft) {
    AutomatonBuilder builder = {.draft = draft, .arena = draft->lowering->arena};
    Function *function = draft->function;
    find_paths(&builder);
    Graph graph = {(uint32_t)builder.nodes.count, builder.first_paths.items, builder.targets.items};
    uint32_t exit = builder.start_nodes[draft->blocks.count - 1];
    builder.placements = order_weakly(draft->arena, &graph, exit);
    uint32_t *ordered = ARENA_NEW(draft->arena, uint32_t, graph.node_count);
    for (uint32_t node = 0; node < graph.node_count; node++)
        ordered[builder.placements[node].position] = node;

    function->location_count = graph.node_count;
    function->locations = ARENA_NEW(builder.arena, Location, graph.node_count);
    function->edges = ARENA_NEW(builder.arena, Edge, builder.paths.count);
    function->exit = exit == NO_NODE ? NO_LOCATION : graph.node_count - 1;
    function->operation_count = (uint32_t)builder.sequence.count;
    builder.next_operation = ARENA_NEW(builder.arena, Operation, builder.sequence.count);
    write_variables(&builder);
    for (LocationId id = 0; id < graph.node_count; id++)
        write_location(&builder, ordered[id]);
    write_incoming_edges(&builder);
    liveness_mark_ends(draft->arena, function);
}
