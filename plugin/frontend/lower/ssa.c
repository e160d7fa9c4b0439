// Cytron's construction, with phis made only once they are read. LLVM's mem2reg takes time for each pair
// of a local and a block, and turns what is uninitialised into undef, which is not one value.
#include "plugin/frontend/lower/ssa.h"

#include "plugin/program/cfa/dominators.h"

// The arguments of phis can number the locals times the edges. Past this many, the other locals stay in
// memory.
enum { MOST_ARGUMENTS = 500000, MOST_ARGUMENTS_PER_EVENT = 4 };

typedef struct SsaDefinition SsaDefinition;
typedef struct Argument Argument;

struct SsaDefinition {
    const Local *local;
    LLVMValueRef value; // NULL until it is read, unless it is stored
    LLVMValueRef event; // NULL for a phi
    uint32_t block;
    SsaDefinition *hidden;   // the local's definition before this one, in the dominator tree
    SsaDefinition *next_phi; // of the same block
    const Argument *arguments;
};

struct Argument {
    const Argument *next;
    uint32_t source;
    SsaDefinition *definition; // NULL if the source is unreachable
};

typedef struct {
    LLVMBasicBlockRef source;
    size_t first_event, event_end;
    uint32_t incoming_count;
    SsaDefinition *phis;
    const Local *last_phi, *last_listed; // the last local that got a phi here, or had it on its list
} SsaBlock;

typedef struct {
    const Local *local;
    VECTOR(uint32_t) defining_blocks;
    // A block whose definition dominates all later events, so that no phi outside it is read.
    uint32_t scope;
    bool has_scope;
    SsaDefinition *current;
    LLVMValueRef cell; // the alloca that holds it if it stays in memory, or NULL
} LocalHistory;

typedef struct {
    Lowering *lowering;
    Arena *arena;
    const LocalEvent *events;
    SsaBlock *blocks;
    LocalHistory *histories;
    Graph graph;
    Dominators dominators;
    uint64_t argument_count; // of the phis that are placed
    VECTOR(SsaDefinition *) unfinished_phis;
} SsaRewriter;

static void read_graph(SsaRewriter *rewriter, LLVMValueRef function, size_t event_count) {
    Arena *arena = rewriter->arena;
    uint32_t count = LLVMCountBasicBlocks(function);
    SsaBlock *blocks = rewriter->blocks = ARENA_NEW(arena, SsaBlock, count);
    WordTable numbers = {0};
    size_t event = 0;
    uint32_t id = 0;
    EACH_BLOCK(source, function) {
        blocks[id] = (SsaBlock){.source = source, .first_event = event};
        while (event < event_count && LLVMGetInstructionParent(rewriter->events[event].instruction) == source)
            event++;
        blocks[id].event_end = event;
        table_slot(arena, &numbers, source)->number = id++;
    }
    uint32_t *first_edge = ARENA_NEW(arena, uint32_t, count + 1);
    for (id = 0; id < count; id++)
        first_edge[id + 1] =
            first_edge[id] + LLVMGetNumSuccessors(LLVMGetBasicBlockTerminator(blocks[id].source));
    uint32_t *targets = ARENA_NEW(arena, uint32_t, first_edge[count]);
    for (id = 0; id < count; id++) {
        LLVMValueRef terminator = LLVMGetBasicBlockTerminator(blocks[id].source);
        for (uint32_t edge = first_edge[id]; edge < first_edge[id + 1]; edge++)
            targets[edge] =
                (uint32_t)table_get(&numbers, LLVMGetSuccessor(terminator, edge - first_edge[id])).number;
    }
    for (uint32_t edge = 0; edge < first_edge[count]; edge++)
        blocks[targets[edge]].incoming_count++;
    rewriter->graph = (Graph){count, first_edge, targets};
}

// Events come in the order of the dominator tree. The alloca is a definition in the entry, and the first
// event after it narrows the scope if it is one too.
static void note_event(SsaRewriter *rewriter, const LocalEvent *event, uint32_t block) {
    LocalHistory *history = &rewriter->histories[event->local->number];
    LLVMOpcode opcode = LLVMGetInstructionOpcode(event->instruction);
    history->local = event->local;
    if (opcode == LLVMAlloca)
        return;
    if (!history->has_scope)
        history->scope = opcode == LLVMLoad ? 0 : block;
    else if (!dominates(&rewriter->dominators, history->scope, block))
        history->scope = 0;
    history->has_scope = true;
    if (opcode != LLVMLoad)
        VECTOR_PUSH(rewriter->arena, history->defining_blocks, block);
}

static void place_phis(SsaRewriter *rewriter, LocalHistory *history) {
    const Local *local = history->local;
    while (history->defining_blocks.count) {
        uint32_t id = history->defining_blocks.items[--history->defining_blocks.count];
        if (rewriter->blocks[id].last_listed == local)
            continue;
        rewriter->blocks[id].last_listed = local;
        for (const NodeList *join = rewriter->dominators.nodes[id].frontier; join; join = join->next) {
            SsaBlock *block = &rewriter->blocks[join->node];
            if (block->last_phi == local || join->node == history->scope ||
                !dominates(&rewriter->dominators, history->scope, join->node))
                continue;
            SsaDefinition phi = {.local = local, .block = join->node, .next_phi = block->phis};
            block->phis = arena_copy(rewriter->arena, &phi, sizeof phi);
            block->last_phi = local;
            rewriter->argument_count += block->incoming_count;
            VECTOR_PUSH(rewriter->arena, history->defining_blocks, join->node);
        }
    }
}

static bool may_need_phis(const LocalHistory *history) {
    return history->defining_blocks.count > (history->scope ? 1 : 0);
}

static void keep_in_memory(const SsaRewriter *rewriter, LocalHistory *history) {
    Lowering *lowering = rewriter->lowering;
    const Local *local = history->local;
    LLVMPositionBuilderBefore(lowering->ir_builder, local->alloca);
    history->cell = LLVMBuildAlloca(lowering->ir_builder, LLVMGetAllocatedType(local->alloca), "");
    set_declaration(lowering, history->cell, local->declaration);
}

static LLVMValueRef build_uninitialised(const Lowering *lowering, LLVMTypeRef type) {
    return LLVMBuildCall2(lowering->ir_builder, LLVMFunctionType(type, NULL, 0, false),
                          lowering->markers.uninitialised, NULL, 0, "");
}

static void redirect_to_cell(const Lowering *lowering, LLVMValueRef instruction, LLVMValueRef cell) {
    LLVMBuilderRef builder = lowering->ir_builder;
    LLVMTypeRef type = LLVMGetAllocatedType(cell);
    LLVMOpcode opcode = LLVMGetInstructionOpcode(instruction);
    LLVMPositionBuilderBefore(builder, instruction);
    if (opcode == LLVMLoad)
        LLVMReplaceAllUsesWith(instruction, LLVMBuildLoad2(builder, type, cell, ""));
    else if (opcode == LLVMStore)
        LLVMBuildStore(builder, LLVMGetOperand(instruction, 0), cell);
    else if (opcode != LLVMAlloca)
        LLVMBuildStore(builder, build_uninitialised(lowering, type), cell);
}

static LLVMValueRef value_of(SsaRewriter *rewriter, SsaDefinition *definition) {
    if (definition->value)
        return definition->value;
    Lowering *lowering = rewriter->lowering;
    LLVMTypeRef type = LLVMGetAllocatedType(definition->local->alloca);
    if (definition->event) {
        LLVMPositionBuilderBefore(lowering->ir_builder, definition->event);
        definition->value = build_uninitialised(lowering, type);
    } else {
        // A phi must not come after a debug record.
        LLVMPositionBuilderBeforeInstrAndDbgRecords(
            lowering->ir_builder, LLVMGetFirstInstruction(rewriter->blocks[definition->block].source));
        definition->value = LLVMBuildPhi(lowering->ir_builder, type, "");
        VECTOR_PUSH(rewriter->arena, rewriter->unfinished_phis, definition);
    }
    set_declaration(lowering, definition->value, definition->local->declaration);
    return definition->value;
}

// The definition that reaches the block, dropping those of subtrees that the walk has left.
static SsaDefinition *current_definition(const SsaRewriter *rewriter, const Local *local, uint32_t block) {
    LocalHistory *history = &rewriter->histories[local->number];
    while (history->current && !dominates(&rewriter->dominators, history->current->block, block))
        history->current = history->current->hidden;
    return history->current;
}

static void define(const SsaRewriter *rewriter, SsaDefinition *definition) {
    definition->hidden = current_definition(rewriter, definition->local, definition->block);
    rewriter->histories[definition->local->number].current = definition;
}

static LLVMValueRef value_or_poison(SsaRewriter *rewriter, SsaDefinition *definition, LLVMValueRef reader) {
    return definition ? value_of(rewriter, definition) : LLVMGetPoison(LLVMTypeOf(reader));
}

static void rewrite_event(SsaRewriter *rewriter, const LocalEvent *event, uint32_t block) {
    LLVMValueRef instruction = event->instruction;
    LLVMOpcode opcode = LLVMGetInstructionOpcode(instruction);
    LLVMValueRef cell = rewriter->histories[event->local->number].cell;
    if (cell) {
        redirect_to_cell(rewriter->lowering, instruction, cell);
    } else if (opcode == LLVMLoad) {
        SsaDefinition *definition = current_definition(rewriter, event->local, block);
        LLVMReplaceAllUsesWith(instruction, value_or_poison(rewriter, definition, instruction));
    } else if (rewriter->dominators.nodes[block].rank != NO_NODE) {
        SsaDefinition definition = {.local = event->local, .event = instruction, .block = block};
        definition.value = opcode == LLVMStore ? LLVMGetOperand(instruction, 0) : NULL;
        define(rewriter, arena_copy(rewriter->arena, &definition, sizeof definition));
    }
}

static void rewrite_block(SsaRewriter *rewriter, uint32_t id) {
    const SsaBlock *block = &rewriter->blocks[id];
    for (SsaDefinition *phi = block->phis; phi; phi = phi->next_phi)
        define(rewriter, phi);
    for (size_t event = block->first_event; event < block->event_end; event++)
        rewrite_event(rewriter, &rewriter->events[event], id);
    for (uint32_t edge = rewriter->graph.first_edge[id]; edge < rewriter->graph.first_edge[id + 1]; edge++) {
        for (SsaDefinition *phi = rewriter->blocks[rewriter->graph.targets[edge]].phis; phi;
             phi = phi->next_phi) {
            Argument argument = {phi->arguments, id, current_definition(rewriter, phi->local, id)};
            phi->arguments = arena_copy(rewriter->arena, &argument, sizeof argument);
        }
    }
}

static void finish_phis(SsaRewriter *rewriter) {
    while (rewriter->unfinished_phis.count) {
        const SsaDefinition *phi = rewriter->unfinished_phis.items[--rewriter->unfinished_phis.count];
        for (const Argument *argument = phi->arguments; argument; argument = argument->next) {
            LLVMValueRef value = value_or_poison(rewriter, argument->definition, phi->value);
            LLVMAddIncoming(phi->value, &value, &rewriter->blocks[argument->source].source, 1);
        }
    }
}

void rewrite_as_ssa(Lowering *lowering, LLVMValueRef function, const Events *events, size_t local_count) {
    Arena *arena = lowering->temporary;
    SsaRewriter rewriter = {.lowering = lowering,
                            .arena = arena,
                            .events = events->items,
                            .histories = ARENA_NEW(arena, LocalHistory, local_count)};
    read_graph(&rewriter, function, events->count);
    Dominators dominators = rewriter.dominators = find_dominators(arena, &rewriter.graph);
    for (uint32_t rank = 0; rank < dominators.reachable_count; rank++) {
        const SsaBlock *block = &rewriter.blocks[dominators.by_rank[rank]];
        for (size_t event = block->first_event; event < block->event_end; event++)
            note_event(&rewriter, &events->items[event], dominators.by_rank[rank]);
    }
    uint64_t most_arguments = MOST_ARGUMENTS + (MOST_ARGUMENTS_PER_EVENT * (uint64_t)events->count);
    for (LocalHistory *history = rewriter.histories; history < rewriter.histories + local_count; history++) {
        if (rewriter.argument_count > most_arguments && may_need_phis(history))
            keep_in_memory(&rewriter, history);
        else
            place_phis(&rewriter, history);
    }
    for (uint32_t rank = 0; rank < dominators.reachable_count; rank++)
        rewrite_block(&rewriter, dominators.by_rank[rank]);
    for (uint32_t id = 0; id < rewriter.graph.node_count; id++)
        if (dominators.nodes[id].rank == NO_NODE)
            rewrite_block(&rewriter, id);
    finish_phis(&rewriter);
}
