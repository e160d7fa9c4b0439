// Terminators as arcs with assumptions, and phis as arguments on arcs.
#include "plugin/frontend/lower/draft.h"
#include "plugin/frontend/lower/versions.h"

#include <stdlib.h>
#include <string.h>

static DraftBlock *current_block(const Draft *draft) {
    return &draft->blocks.items[draft->block];
}

static BlockId block_id(const Draft *draft, LLVMBasicBlockRef block) {
    return (BlockId)table_get(&draft->block_ids, block).number;
}

// What has been emitted so far lies in the block, and what follows on its arcs.
static void end_block(Draft *draft) {
    current_block(draft)->steps.end = (uint32_t)draft->steps.count;
    current_block(draft)->first_arc = (uint32_t)draft->arcs.count;
}

// The arc takes the operations that were emitted since the last one.
static Arc *add_arc(Draft *draft, BlockId target) {
    DraftBlock *block = current_block(draft);
    uint32_t first =
        block->arc_count++ ? draft->arcs.items[draft->arcs.count - 1].steps.end : block->steps.end;
    VECTOR_PUSH(draft->arena, draft->arcs,
                (Arc){.source = draft->block,
                      .target = target,
                      .steps = {first, (uint32_t)draft->steps.count},
                      .branch = draft->instruction});
    return &draft->arcs.items[draft->arcs.count - 1];
}

static Arc *add_arc_to_successor(Draft *draft, unsigned index) {
    return add_arc(draft, block_id(draft, LLVMGetSuccessor(draft->instruction, index)));
}

static void add_arcs_to_all_successors(Draft *draft) {
    for (unsigned i = 0; i < LLVMGetNumSuccessors(draft->instruction); i++)
        add_arc_to_successor(draft, i);
}

static void assume(Draft *draft, VariableId left, Comparison comparison, VariableId right) {
    emit(draft, (Operation){.kind = OPERATION_ASSUME,
                            .variant = ASSUME_COMPARE,
                            .comparison = (uint8_t)comparison,
                            .a = left,
                            .b = right});
}

static void lower_jump(Draft *draft) {
    Arc *arc = add_arc_to_successor(draft, 0);
    if (!table_get(&draft->lowering->failed_assertions, draft->instruction).number)
        return;
    arc->branch = LLVMGetPreviousInstruction(draft->instruction);
    const char *text = failed_assertion_text(draft->lowering, arc->branch);
    arc->failed_assertion = arena_string(draft->lowering->arena, text, strlen(text));
}

static void lower_branch(Draft *draft) {
    if (!LLVMIsConditional(draft->instruction)) {
        lower_jump(draft);
        return;
    }
    LLVMValueRef condition = LLVMGetCondition(draft->instruction);
    LLVMBasicBlockRef next = skip_instrumentation(draft, draft->instruction);
    if (next) {
        add_arc(draft, block_id(draft, next));
    } else if (LLVMIsAConstantInt(condition)) {
        add_arc_to_successor(draft, LLVMIsNull(condition) ? 1 : 0);
    } else {
        VariableId tested = variable_of(draft, condition);
        VariableId zero = variable_of(draft, LLVMConstNull(LLVMTypeOf(condition)));
        assume(draft, tested, COMPARE_NE, zero);
        add_arc_to_successor(draft, 0);
        assume(draft, tested, COMPARE_EQ, zero);
        add_arc_to_successor(draft, 1);
    }
}

typedef struct {
    Integer first, last;
    VariableId low, high;
    BlockId target;
} CaseRange;

static int compare_cases(const void *left, const void *right) {
    Integer a = ((const CaseRange *)left)->first;
    Integer b = ((const CaseRange *)right)->first;
    return (a > b) - (a < b);
}

// Ascending, with neighbours that share their target merged. Returns how many there are.
static size_t collect_cases(Draft *draft, CaseRange *cases, size_t count, bool may_merge) {
    for (unsigned i = 0; i < count; i++) {
        VariableId label = variable_of(draft, ir_case_value(draft->instruction, i + 1));
        Integer value = draft->values.items[label].variable.integer;
        cases[i] = (CaseRange){value, value, label, label,
                               block_id(draft, LLVMGetSuccessor(draft->instruction, i + 1))};
    }
    qsort(cases, count, sizeof *cases, compare_cases);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (may_merge && kept && cases[kept - 1].target == cases[i].target &&
            cases[kept - 1].last + 1 == cases[i].first) {
            cases[kept - 1].last = cases[i].last;
            cases[kept - 1].high = cases[i].high;
        } else {
            cases[kept++] = cases[i];
        }
    }
    return kept;
}

static void assume_outside(Draft *draft, VariableId tested, const CaseRange *range) {
    if (type_of(draft, tested).bits == 1)
        assume(draft, tested, COMPARE_NE, range->low);
    else
        emit(draft, (Operation){.kind = OPERATION_ASSUME,
                                .variant = ASSUME_OUTSIDE,
                                .a = tested,
                                .b = range->low,
                                .c = range->high});
}

static void lower_switch(Draft *draft) {
    VariableId tested = operand_of(draft, draft->instruction, 0);
    if (type_of(draft, tested).kind != TYPE_INTEGER) {
        add_arcs_to_all_successors(draft);
        return;
    }
    size_t count = LLVMGetNumSuccessors(draft->instruction) - 1;
    CaseRange *cases = ARENA_NEW(draft->arena, CaseRange, count);
    count = collect_cases(draft, cases, count, type_of(draft, tested).bits > 1);
    for (size_t i = 0; i < count; i++) {
        if (cases[i].first == cases[i].last) {
            assume(draft, tested, COMPARE_EQ, cases[i].low);
        } else {
            assume(draft, cases[i].low, COMPARE_SLE, tested);
            assume(draft, tested, COMPARE_SLE, cases[i].high);
        }
        add_arc(draft, cases[i].target);
    }
    // An interval shrinks only at its ends, so go through the cases from each of them.
    for (size_t i = 0; i < count; i++)
        assume_outside(draft, tested, &cases[i]);
    for (size_t i = count; i > 1; i--)
        assume_outside(draft, tested, &cases[i - 2]);
    add_arc_to_successor(draft, 0);
}

// The callee may unwind from anywhere, also if it never returns, so on that arc it is unknown code.
static void lower_invoke(Draft *draft) {
    check_call(draft);
    end_block(draft);
    emit_call(draft);
    add_arc_to_successor(draft, 0);
    emit_havoc(draft, (Operation){.writes_memory = true, .runs_code = true});
    add_arc_to_successor(draft, 1);
}

static void lower_return(Draft *draft) {
    Arc *arc = add_arc(draft, (BlockId)draft->blocks.count - 1);
    arc->arguments = ARENA_NEW(draft->arena, VariableId, 1);
    if (LLVMGetNumOperands(draft->instruction))
        arc->arguments[0] = operand_of(draft, draft->instruction, 0);
}

void lower_terminator(Draft *draft) {
    LLVMOpcode opcode = LLVMGetInstructionOpcode(draft->instruction);
    end_block(draft);
    switch (opcode) {
    case LLVMBr:
        lower_branch(draft);
        break;
    case LLVMSwitch:
        lower_switch(draft);
        break;
    case LLVMInvoke:
        lower_invoke(draft);
        break;
    case LLVMRet:
        lower_return(draft);
        break;
    case LLVMUnreachable:
    case LLVMIndirectBr:
        add_arcs_to_all_successors(draft);
        break;
    default: // callbr, and the exits of exception handlers
        emit_havoc(draft,
                   (Operation){.result = current_result(draft), .writes_memory = true, .runs_code = true});
        end_block(draft);
        add_arcs_to_all_successors(draft);
    }
}

static void find_reachable_blocks(Draft *draft) {
    BlockId *pending = ARENA_NEW(draft->arena, BlockId, draft->blocks.count);
    draft->blocks.items[0].is_reachable = true;
    for (size_t count = 1; count;) {
        const DraftBlock *block = &draft->blocks.items[pending[--count]];
        for (uint32_t arc = block->first_arc; arc < block->first_arc + block->arc_count; arc++) {
            DraftBlock *target = &draft->blocks.items[draft->arcs.items[arc].target];
            VECTOR_PUSH(draft->arena, target->incoming, arc);
            if (!target->is_reachable)
                pending[count++] = draft->arcs.items[arc].target;
            target->is_reachable = true;
        }
    }
}

// `from_block` is scratch space with an entry for each block.
static void pass_arguments(Draft *draft, const DraftBlock *block, LLVMValueRef *from_block) {
    for (size_t i = 0; i < block->incoming.count; i++)
        draft->arcs.items[block->incoming.items[i]].arguments =
            ARENA_NEW(draft->arena, VariableId, block->phis.count);
    for (size_t index = 0; index < block->phis.count; index++) {
        LLVMValueRef phi = draft->values.items[block->phis.items[index]].variable.handle;
        for (unsigned i = 0; i < LLVMCountIncoming(phi); i++)
            from_block[block_id(draft, LLVMGetIncomingBlock(phi, i))] = LLVMGetIncomingValue(phi, i);
        for (size_t i = 0; i < block->incoming.count; i++) {
            Arc *arc = &draft->arcs.items[block->incoming.items[i]];
            arc->arguments[index] = variable_of(draft, from_block[arc->source]);
        }
    }
}

void connect_blocks(Draft *draft) {
    find_reachable_blocks(draft);
    LLVMValueRef *from_block = ARENA_NEW(draft->arena, LLVMValueRef, draft->blocks.count);
    for (size_t id = 0; id + 1 < draft->blocks.count; id++)
        if (draft->blocks.items[id].phis.count)
            pass_arguments(draft, &draft->blocks.items[id], from_block);
}
