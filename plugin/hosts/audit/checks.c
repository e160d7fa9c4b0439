// The claims about checks and loop heads. A check is evaluated anew from its operands, just before the
// instruction that it belongs to.
#include "plugin/hosts/audit/auditor.h"

static AuditTest test_of_arithmetic(Arithmetic arithmetic) {
    switch (arithmetic) {
    case ARITHMETIC_ADD:
        return TEST_SUM;
    case ARITHMETIC_SUB:
        return TEST_DIFFERENCE;
    case ARITHMETIC_MUL:
        return TEST_PRODUCT;
    case ARITHMETIC_SDIV:
    case ARITHMETIC_UDIV:
    case ARITHMETIC_SREM:
    case ARITHMETIC_UREM:
    case ARITHMETIC_SHL:
    case ARITHMETIC_LSHR:
    case ARITHMETIC_ASHR:
    case ARITHMETIC_AND:
    case ARITHMETIC_OR:
    case ARITHMETIC_XOR:
    case ARITHMETIC_SMIN:
    case ARITHMETIC_SMAX:
    case ARITHMETIC_UMIN:
    case ARITHMETIC_UMAX:
        return TEST_QUOTIENT;
    }
}

static Range range_of_view(unsigned bits, bool is_signed) {
    if (bits == 128)
        return (Range){is_signed ? INTEGER_MIN : 0, INTEGER_MAX};
    return range_of_type(bits, is_signed);
}

// Sets the test and the operands. Returns false if one of those has no value.
static bool pose_check(const Auditor *auditor, const Function *function, const Operation *check,
                       Claim *claim) {
    const char *roles[2] = {"value", NULL};
    bool is_signed[2] = {check->is_signed, check->is_signed};
    unsigned bits = function->variables[check->a].type.bits;
    switch ((CheckKind)check->variant) {
    case CHECK_INDEX:
        claim->test = check->allows_end ? TEST_INDEX_OR_END : TEST_INDEX;
        roles[0] = "index";
        roles[1] = "length";
        is_signed[1] = false;
        break;
    case CHECK_NOT_NULL:
        claim->test = TEST_NOT_NULL;
        roles[0] = "pointer";
        break;
    case CHECK_DIVISOR:
        claim->test = TEST_NOT_ZERO;
        roles[0] = "divisor";
        break;
    case CHECK_OVERFLOW:
        claim->test = test_of_arithmetic(check->arithmetic);
        claim->range = range_of_view(bits ? bits : 1, check->is_signed);
        roles[0] = "left";
        roles[1] = "right";
        break;
    case CHECK_SHIFT:
        claim->test = check->checks_base ? TEST_SHIFT : TEST_SHIFT_COUNT;
        claim->range = range_of_view(bits ? bits : 1, true);
        roles[1] = "count";
        is_signed[0] = check->checks_base;
        break;
    case CHECK_CONVERSION:
        claim->test = TEST_VALUE;
        claim->range = range_of_view(check->target.bits ? check->target.bits : 1, check->target.is_signed);
        break;
    case CHECK_ACCESS:
    case CHECK_FLOAT_TO_INT:
    case CHECK_NOT_REACHED:
        break;
    }
    claim->operands[0] = operand_for(auditor, function, check->a, is_signed[0], roles[0]);
    claim->operands[1] = operand_for(auditor, function, check->b, is_signed[1], roles[1]);
    return claim->operands[0].value && (!check->b || claim->operands[1].value);
}

static void test_check(const Auditor *auditor, const Operation *check, Claim *claim) {
    LLVMValueRef a = claim->operands[0].value;
    if (check->variant == CHECK_ACCESS) {
        test_access(auditor, claim, a, claim->operands[1].value);
    } else if (check->variant != CHECK_FLOAT_TO_INT) {
        test_integers(auditor, claim);
    } else if (check->target.kind == TYPE_INTEGER && ir_type_kind(a) != LLVMFP128TypeKind &&
               ir_type_kind(a) != LLVMIntegerTypeKind) {
        test_real(auditor, claim, a, check->target);
    }
}

void audit_check(const Auditor *auditor, const Function *function, const Operation *check) {
    Claim claim = claim_of_verdict(auditor, check->site, check->rule);
    LLVMPositionBuilderBefore(auditor->builder, auditor->program->sites[check->site].handle);
    if (check->variant == CHECK_NOT_REACHED ||
        auditor->verdicts[check->site][check->rule] == VERDICT_UNREACHABLE) {
        test_integers(auditor, &claim);
        return;
    }
    // These are well defined, so the other claims outlive them.
    if (check->rule == RULE_UNSIGNED_OVERFLOW || check->rule == RULE_LOSSY_CONVERSION) {
        if (claim.expectation == EXPECT_NOTHING)
            return;
        if (claim.expectation == EXPECT_FAULT)
            claim.expectation = EXPECT_HARMLESS_FAILURE;
    }
    if (pose_check(auditor, function, check, &claim))
        test_check(auditor, check, &claim);
}

void audit_dead_check(const Auditor *auditor, const DeadCheck *check) {
    Claim claim = claim_of_verdict(auditor, check->site, check->rule);
    LLVMPositionBuilderBefore(auditor->builder, auditor->program->sites[check->site].handle);
    test_integers(auditor, &claim);
}

static const char *bound_text(Integer bound, char text[static INTEGER_TEXT_SIZE]) {
    if (bound == INTEGER_MIN || bound == INTEGER_MAX)
        return bound < 0 ? "-inf" : "inf";
    return integer_format(bound, text);
}

static void audit_fact(const Auditor *auditor, const Function *function, SiteId site, const LoopFact *known) {
    const Fact *fact = &known->fact;
    Claim claim = {.site = site, .test = TEST_VALUE, .range = fact->range};
    claim.operands[0] = operand_for(auditor, function, fact->first, known->is_signed[0], NULL);
    claim.operands[1] = operand_for(auditor, function, fact->second, known->is_signed[1], NULL);
    if (!claim.operands[0].value || (fact->sign && !claim.operands[1].value))
        return;
    const char *subject = claim.operands[0].name;
    if (fact->sign) {
        claim.test = fact->sign < 0 ? TEST_DIFFERENCE : TEST_SUM;
        subject = arena_format(auditor->arena, "%s %c %s", subject, fact->sign < 0 ? '-' : '+',
                               claim.operands[1].name);
    }
    char low[INTEGER_TEXT_SIZE], high[INTEGER_TEXT_SIZE];
    claim.text = arena_format(auditor->arena, "the loop invariant '%s in [%s, %s]' is false", subject,
                              bound_text(fact->range.low, low), bound_text(fact->range.high, high));
    test_integers(auditor, &claim);
}

void audit_loop(const Auditor *auditor, const LoopClaim *loop) {
    const Function *function = &auditor->program->functions[loop->function];
    const Location *head = &function->locations[loop->head];
    move_to_start(auditor, head->handle);
    if (!loop->is_reachable)
        test_integers(auditor, &(Claim){.site = head->site,
                                        .text = "the loop is reached, but was called unreachable",
                                        .test = TEST_NEVER});
    for (size_t i = 0; i < loop->facts.count; i++)
        audit_fact(auditor, function, head->site, &loop->facts.items[i]);
}
