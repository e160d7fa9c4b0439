// The claims about assertions, the annotations of ai.h, and calls of the C library.
#include "plugin/hosts/audit/auditor.h"

#include <string.h>

typedef enum {
    USE_NONE,
    USE_BYTES,  // as many as the third argument says
    USE_STRING, // up to its terminator
    USE_COPY,   // room for the string in the second argument
    USE_APPEND, // the same, after its own string
} PointerUse;

typedef struct {
    const char *name;
    PointerUse uses[2]; // of the first two arguments
} LibraryFunction;

static const LibraryFunction LIBRARY[] = {
    {"memcpy", {USE_BYTES, USE_BYTES}},   {"memmove", {USE_BYTES, USE_BYTES}},
    {"memcmp", {USE_BYTES, USE_BYTES}},   {"memset", {USE_BYTES, USE_NONE}},
    {"strncpy", {USE_BYTES, USE_NONE}},   {"strcpy", {USE_COPY, USE_STRING}},
    {"stpcpy", {USE_COPY, USE_STRING}},   {"strcat", {USE_APPEND, USE_STRING}},
    {"strcmp", {USE_STRING, USE_STRING}}, {"strstr", {USE_STRING, USE_STRING}},
    {"strlen", {USE_STRING, USE_NONE}},   {"strchr", {USE_STRING, USE_NONE}},
    {"strrchr", {USE_STRING, USE_NONE}},  {"strdup", {USE_STRING, USE_NONE}},
    {"puts", {USE_STRING, USE_NONE}},     {"fputs", {USE_STRING, USE_NONE}},
};

// Whether the edge's operations from `first` up to `end` do nothing. Passing `__LINE__` is a conversion.
static bool are_inert(const Edge *edge, uint32_t first, uint32_t end) {
    for (uint32_t i = first; i < end; i++)
        if (edge->operations[i].kind != OPERATION_CHECK || edge->operations[i].variant != CHECK_CONVERSION)
            return false;
    return true;
}

// NULL unless the edge's first `count` operations are just the outcome of a two-way branch.
static const Operation *lone_branch(const Auditor *auditor, const Edge *edge, uint32_t count) {
    if (!count || edge->operations->kind != OPERATION_ASSUME || !are_inert(edge, 1, count))
        return NULL;
    return ir_is_conditional_branch(auditor->program->sites[edge->operations->site].handle) ? edge->operations
                                                                                            : NULL;
}

// Fails the claim at the branch already, where the operands of the comparison are at hand.
static void fail_at_branch(const Auditor *auditor, const Function *function, const Operation *branch,
                           Claim claim) {
    const Operation *comparison = branch ? function->variables[branch->a].definition : NULL;
    if (!comparison || comparison->kind != OPERATION_ASSIGN || comparison->variant != ASSIGN_COMPARE)
        return;
    const VariableId ids[] = {comparison->a, comparison->b};
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        const Variable *variable = &function->variables[ids[i]];
        if (variable->kind == VARIABLE_DEFINED)
            claim.operands[i] = operand_for(auditor, function, ids[i], variable->type.is_signed, "value");
    }
    LLVMValueRef instruction = auditor->program->sites[branch->site].handle;
    LLVMValueRef condition = LLVMGetCondition(instruction);
    LLVMPositionBuilderBefore(auditor->builder, instruction);
    test_branch(auditor, &claim,
                branch->comparison == COMPARE_NE ? condition : LLVMBuildNot(auditor->builder, condition, ""));
}

// The claim fails at its site, which comes after the edge's first `count` operations.
static void fail_on_edge(const Auditor *auditor, const Function *function, const Edge *edge, uint32_t count,
                         const Claim *claim) {
    const Location *source = &function->locations[edge->source];
    fail_at_branch(auditor, function, lone_branch(auditor, edge, count), *claim);
    bool only_joins = source->edge_count == 1 && are_inert(edge, 0, count);
    for (uint32_t i = 0; only_joins && i < source->incoming_count; i++) {
        const Edge *earlier = &function->edges[source->incoming[i]];
        fail_at_branch(auditor, function, lone_branch(auditor, earlier, earlier->operation_count), *claim);
    }
    LLVMPositionBuilderBefore(auditor->builder, auditor->program->sites[claim->site].handle);
    test_integers(auditor, claim);
}

void audit_assertion(const Auditor *auditor, const Function *function, const Edge *failure) {
    Claim claim = claim_of_verdict(auditor, failure->site, RULE_ASSERTION);
    fail_on_edge(auditor, function, failure, failure->operation_count, &claim);
    Verdict verdict = auditor->verdicts[failure->site][RULE_ASSERTION];
    if (verdict != VERDICT_UNREACHABLE && verdict != VERDICT_ERROR)
        return;
    claim.expectation = EXPECT_PASS;
    move_to_start(auditor, function->locations[failure->target].handle);
    test_integers(auditor, &claim);
}

// One verdict covers all that a call does under a rule, so an `error` says nothing about each part.
static Claim claim_of_call(const Auditor *auditor, SiteId site, Rule rule) {
    Claim claim = claim_of_verdict(auditor, site, rule);
    if (claim.expectation == EXPECT_FAULT)
        claim.expectation = EXPECT_NOTHING;
    return claim;
}

static bool has_argument(const Function *function, const Operation *call, uint32_t index, TypeKind kind) {
    return index < call->argument_count && function->variables[call->arguments[index]].type.kind == kind;
}

static bool fits_call(const LibraryFunction *known, const Function *function, const Operation *call) {
    return has_argument(function, call, 0, TYPE_POINTER) &&
           (known->uses[1] == USE_NONE || has_argument(function, call, 1, TYPE_POINTER)) &&
           (known->uses[0] != USE_BYTES || has_argument(function, call, 2, TYPE_INTEGER));
}

static void audit_presence(const Auditor *auditor, SiteId site, const LibraryFunction *known) {
    LLVMValueRef call = auditor->program->sites[site].handle;
    Claim claim = claim_of_call(auditor, site, RULE_NULL_DEREFERENCE);
    claim.test = TEST_NOT_NULL;
    for (unsigned i = 0; i < 2 && known->uses[i] != USE_NONE; i++) {
        claim.operands[0] = (AuditOperand){LLVMGetOperand(call, i), false, i ? "argument 2" : "argument 1"};
        claim.operands[1].value = known->uses[i] == USE_BYTES ? LLVMGetOperand(call, 2) : NULL;
        test_integers(auditor, &claim);
    }
}

static void audit_bounds(const Auditor *auditor, SiteId site, const LibraryFunction *known) {
    LLVMValueRef call = auditor->program->sites[site].handle;
    Claim claim = claim_of_call(auditor, site, RULE_OUT_OF_BOUNDS);
    LLVMValueRef room = word_of(auditor, 1);
    for (unsigned i = 2; i-- > 0;) {
        PointerUse use = known->uses[i];
        if (use == USE_BYTES)
            test_access(auditor, &claim, LLVMGetOperand(call, i), LLVMGetOperand(call, 2));
        if (use == USE_STRING || use == USE_APPEND)
            room = LLVMBuildAdd(auditor->builder, room, test_string(auditor, &claim, LLVMGetOperand(call, i)),
                                "");
        if (use == USE_COPY || use == USE_APPEND)
            test_access(auditor, &claim, LLVMGetOperand(call, i), room);
    }
}

static void audit_library_call(const Auditor *auditor, const Function *function, const Operation *call,
                               const char *name) {
    for (const LibraryFunction *known = LIBRARY; known < LIBRARY + COUNT_OF(LIBRARY); known++) {
        if (strcmp(name, known->name) != 0 || !fits_call(known, function, call))
            continue;
        if (auditor->verdicts[call->site][RULE_NULL_DEREFERENCE] != NO_VERDICT)
            audit_presence(auditor, call->site, known);
        if (auditor->verdicts[call->site][RULE_OUT_OF_BOUNDS] != NO_VERDICT)
            audit_bounds(auditor, call->site, known);
    }
}

void audit_call(const Auditor *auditor, const Function *function, const Edge *edge, uint32_t index) {
    const Operation *call = &edge->operations[index];
    LLVMValueRef instruction = auditor->program->sites[call->site].handle;
    LLVMValueRef callee = ir_callee(instruction);
    if (!callee || !LLVMIsDeclaration(callee))
        return;
    const char *name = ir_name(callee);
    Claim claim = {.site = call->site, .rule = RULE_ASSERTION, .test = TEST_NEVER};
    LLVMPositionBuilderBefore(auditor->builder, instruction);
    if (strcmp(name, "__ai_assume") == 0 && call->argument_count == 1 &&
        LLVMIsNull(LLVMGetOperand(instruction, 0))) {
        claim.text = "ai_assume is false";
        fail_on_edge(auditor, function, edge, index, &claim);
    } else if (strcmp(name, "__ai_buffer") == 0 && call->argument_count == 2) {
        claim.text = "ai_buffer is false";
        test_access(auditor, &claim, LLVMGetOperand(instruction, 0), LLVMGetOperand(instruction, 1));
    } else if (strcmp(name, "__ai_assert_fail") == 0) {
        // The rule is off, but the call still cannot return.
        claim.expectation = EXPECT_NOTHING;
        fail_on_edge(auditor, function, edge, index, &claim);
    } else {
        audit_library_call(auditor, function, call, name);
    }
}
