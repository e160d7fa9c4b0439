// Recognises assertions, and gives the failure of each an edge to where it continues. This happens before
// locals are promoted, so that the edge gets its phis like any other.
#include "plugin/frontend/lower/lowering.h"

#include <llvm-c/DebugInfo.h>
#include <string.h>

// Bounds the search for the blocks of one assertion's test.
enum { MAX_TEST_BLOCKS = 4096 };
// An index that no argument has.
enum { NO_TEXT = 255 };

typedef VECTOR(LLVMValueRef) Instructions;

typedef struct {
    LLVMBasicBlockRef block;
    LLVMValueRef test; // the failure call of the last assertion whose test it was found to be part of
} AssertionBlock;

typedef struct {
    Lowering *lowering;
    VECTOR(AssertionBlock) blocks; // in layout order, from 1; those added here are missing
    WordTable numbers;
} Layout;

static const char *text_argument(LLVMValueRef call, unsigned index) {
    const char *text = index < LLVMGetNumArgOperands(call) ? ir_string(LLVMGetOperand(call, index)) : NULL;
    return text ? text : "";
}

const char *failed_assertion_text(const Lowering *lowering, LLVMValueRef instruction) {
    static const struct {
        const char *name;
        unsigned text_index;
        bool never_returns;
    } reporters[] = {
        {"__assert_fail", 0, true},
        {"__ai_assert_fail", 0, true},
        {"__assert_rtn", 3, true},
        {"__assert_func", 3, true},
        {"__assert2", 3, false},
        {"__assert13", 3, false},
        {"__assert_perror_fail", NO_TEXT, true},
        {"__assert_no_args", NO_TEXT, true},
        {"__aeabi_assert", 0, true},
        {"__assert_c99", 0, true},
        {"__dj_assert", 0, true},
        {"_Assert", 0, false},
        {"__ai_assert_abort", NO_TEXT, true},
        {"__assert", 0, false},
        {"_assert", 0, false},
        {"_wassert", 0, false},
    };
    LLVMValueRef callee = is_rule_on(lowering, RULE_ASSERTION) ? ir_callee(instruction) : NULL;
    const char *name = callee ? ir_name(callee) : "";
    for (size_t i = 0; *name == '_' && i < COUNT_OF(reporters); i++) {
        if (strcmp(name, reporters[i].name) != 0)
            continue;
        LLVMValueRef next = LLVMGetNextInstruction(instruction);
        if (!LLVMIsAUnreachableInst(next) && !table_get(&lowering->failed_assertions, next).number &&
            !(reporters[i].never_returns && LLVMIsDeclaration(callee)))
            return NULL;
        // glibc's __assert takes the text first and the line last; those of other libraries end in the text.
        unsigned last = LLVMGetNumArgOperands(instruction) - 1;
        bool ends_in_text = strcmp(name, "__assert") == 0 && *text_argument(instruction, last);
        return text_argument(instruction, ends_in_text ? last : reporters[i].text_index);
    }
    return NULL;
}

static size_t number_of(const Layout *layout, LLVMValueRef instruction) {
    return LLVMIsAInstruction(instruction)
               ? table_get(&layout->numbers, LLVMGetInstructionParent(instruction)).number
               : 0;
}

// The terminators that lead to the block, and any constants that hold its address.
static Instructions branches_to(const Layout *layout, LLVMBasicBlockRef block) {
    Instructions branches = {0};
    EACH_USE(use, LLVMBasicBlockAsValue(block)) {
        VECTOR_PUSH(layout->lowering->temporary, branches, LLVMGetUser(use));
    }
    return branches;
}

// Checks of the call's own arguments split the failing block.
static LLVMBasicBlockRef start_of_failure(const Layout *layout, LLVMBasicBlockRef block) {
    for (unsigned step = 0; layout->lowering->is_instrumented && step < MAX_TEST_BLOCKS; step++) {
        LLVMBasicBlockRef earlier = NULL;
        EACH_USE(use, LLVMBasicBlockAsValue(block)) {
            LLVMValueRef branch = LLVMGetUser(use);
            if (ir_is_conditional_branch(branch) &&
                LLVMGetMetadata(branch, layout->lowering->metadata.no_sanitize))
                earlier = LLVMGetInstructionParent(branch);
        }
        if (!earlier)
            break;
        block = earlier;
    }
    return block;
}

// The code of a macro has the position of its use, or in Clang 22 that of its argument, which follows in the
// source but runs first. Without debug information all positions are equal.
static bool is_own_branch(const Layout *layout, LLVMValueRef branch, LLVMValueRef call) {
    if (!ir_is_conditional_branch(branch) || !number_of(layout, branch))
        return false;
    Position left = position_of_instruction(layout->lowering, branch);
    Position right = position_of_instruction(layout->lowering, call);
    bool is_same = left.line == right.line && left.column == right.column;
    bool follows = left.line > right.line || (left.line == right.line && left.column > right.column);
    bool is_argument = follows && right.line && number_of(layout, branch) < number_of(layout, call);
    return left.file == right.file && (is_same || is_argument);
}

// The test's last branch, which chooses between failing and continuing; NULL if there is no test.
static LLVMValueRef find_last_branch(const Layout *layout, const Instructions *failing, LLVMValueRef call) {
    LLVMValueRef last = NULL;
    for (size_t i = 0; i < failing->count; i++) {
        if (!is_own_branch(layout, failing->items[i], call))
            return NULL;
        if (number_of(layout, failing->items[i]) > number_of(layout, last))
            last = failing->items[i];
    }
    return last;
}

static Instructions find_passing_branches(const Layout *layout, LLVMBasicBlockRef next, LLVMValueRef last,
                                          LLVMValueRef call) {
    Instructions passing = {0};
    EACH_USE(use, LLVMBasicBlockAsValue(next)) {
        LLVMValueRef branch = LLVMGetUser(use);
        if (is_own_branch(layout, branch, call) && number_of(layout, branch) <= number_of(layout, last))
            VECTOR_PUSH(layout->lowering->temporary, passing, branch);
    }
    return passing;
}

// Adds the branches' blocks to the test. Fails unless they all come before the block `limit`.
static bool add_to_test(Layout *layout, const Instructions *branches, size_t limit, LLVMValueRef call,
                        size_t *open_count) {
    for (size_t i = 0; i < branches->count; i++) {
        size_t number = number_of(layout, branches->items[i]);
        if (!number || number >= limit)
            return false;
        *open_count += layout->blocks.items[number].test != call;
        layout->blocks.items[number].test = call;
    }
    return true;
}

// Whether all that the block defines is used only by the test, or by the failure.
static bool keeps_its_values(const Layout *layout, LLVMBasicBlockRef block, LLVMValueRef call) {
    EACH_INSTRUCTION(instruction, block) {
        EACH_USE(use, instruction) {
            size_t number = number_of(layout, LLVMGetUser(use));
            if (number != number_of(layout, call) && layout->blocks.items[number].test != call)
                return false;
        }
    }
    return true;
}

// The new edge skips parts of the test, so no later code may use their values. Walks back in layout order
// until one block is left open, which then dominates the others.
static bool can_skip_test(Layout *layout, const Instructions *failing, const Instructions *passing,
                          size_t last, LLVMValueRef call) {
    size_t open_count = 0;
    if (!add_to_test(layout, failing, last + 1, call, &open_count) ||
        !add_to_test(layout, passing, last + 1, call, &open_count))
        return false;
    for (size_t number = last; open_count > 1; number--) {
        if (last - number > MAX_TEST_BLOCKS)
            return false;
        const AssertionBlock *block = &layout->blocks.items[number];
        if (block->test != call)
            continue;
        open_count--;
        Instructions earlier = branches_to(layout, block->block);
        if (!keeps_its_values(layout, block->block, call) ||
            !add_to_test(layout, &earlier, number, call, &open_count))
            return false;
    }
    return true;
}

// `(void)(test || fail())` leaves a phi and its extension, which nothing uses.
// Returns whether none is left.
static bool remove_unused_phis(LLVMBasicBlockRef block) {
    while (LLVMIsAPHINode(LLVMGetFirstInstruction(block))) {
        LLVMValueRef phi = LLVMGetFirstInstruction(block);
        LLVMValueRef user = LLVMGetFirstUse(phi) ? LLVMGetUser(LLVMGetFirstUse(phi)) : NULL;
        if (LLVMIsAZExtInst(user) && !LLVMGetFirstUse(user))
            LLVMInstructionEraseFromParent(user);
        if (LLVMGetFirstUse(phi))
            return false;
        LLVMInstructionEraseFromParent(phi);
    }
    return true;
}

static void insert_continuation(Lowering *lowering, LLVMValueRef call, const Instructions *passing,
                                LLVMBasicBlockRef next) {
    LLVMBasicBlockRef continuation = LLVMInsertBasicBlockInContext(lowering->context, next, "");
    for (size_t i = 0; i < passing->count; i++)
        for (unsigned side = 0; side < 2; side++)
            if (LLVMGetSuccessor(passing->items[i], side) == next)
                LLVMSetSuccessor(passing->items[i], side, continuation);
    LLVMPositionBuilderAtEnd(lowering->ir_builder, continuation);
    LLVMSetCurrentDebugLocation2(lowering->ir_builder, LLVMInstructionGetDebugLoc(call));
    LLVMBuildBr(lowering->ir_builder, next);
    LLVMInstructionEraseFromParent(LLVMGetNextInstruction(call));
    LLVMPositionBuilderAtEnd(lowering->ir_builder, LLVMGetInstructionParent(call));
    LLVMValueRef branch = LLVMBuildBr(lowering->ir_builder, continuation);
    table_slot(lowering->scratch, &lowering->failed_assertions, branch)->number = 1;
}

// With no positions to go by, a block that has effects is more than an assertion's failure.
static bool does_more_than_fail(const Layout *layout, LLVMBasicBlockRef failure, LLVMValueRef call) {
    if (LLVMIsAPHINode(LLVMGetFirstInstruction(failure)))
        return true;
    return !position_of_instruction(layout->lowering, call).line &&
           LLVMGetFirstInstruction(failure) != call && LLVMGetInstructionParent(call) == failure;
}

static void reroute(Layout *layout, LLVMValueRef call) {
    LLVMBasicBlockRef failure = start_of_failure(layout, LLVMGetInstructionParent(call));
    Instructions failing = branches_to(layout, failure);
    LLVMValueRef last = find_last_branch(layout, &failing, call);
    if (!last || does_more_than_fail(layout, failure, call))
        return;
    LLVMBasicBlockRef next = LLVMGetSuccessor(last, LLVMGetSuccessor(last, 0) == failure);
    Instructions passing = find_passing_branches(layout, next, last, call);
    if (next != failure && can_skip_test(layout, &failing, &passing, number_of(layout, last), call) &&
        remove_unused_phis(next))
        insert_continuation(layout->lowering, call, &passing, next);
}

static void number_blocks(Layout *layout, LLVMValueRef function) {
    Arena *arena = layout->lowering->temporary;
    VECTOR_PUSH(arena, layout->blocks, (AssertionBlock){0});
    EACH_BLOCK(block, function) {
        table_slot(arena, &layout->numbers, block)->number = layout->blocks.count;
        VECTOR_PUSH(arena, layout->blocks, (AssertionBlock){.block = block});
    }
}

void reroute_assertions(Lowering *lowering, LLVMValueRef function) {
    Layout layout = {.lowering = lowering};
    EACH_BLOCK(block, function) {
        LLVMValueRef end = LLVMGetBasicBlockTerminator(block);
        if (!LLVMIsAUnreachableInst(end) || !failed_assertion_text(lowering, LLVMGetPreviousInstruction(end)))
            continue;
        if (!layout.blocks.count)
            number_blocks(&layout, function);
        reroute(&layout, LLVMGetPreviousInstruction(end));
    }
}
