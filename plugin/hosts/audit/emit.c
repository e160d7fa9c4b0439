// Claims as constants, and the calls that test them.
#include "plugin/hosts/audit/auditor.h"

#include "plugin/program/rules.h"

#include <math.h>
#include <string.h>

enum { MOST_ARGUMENTS = 6, MOST_SOURCE_BYTES = 160 };

LLVMValueRef call_runtime(const Auditor *auditor, const char *name, bool has_result, LLVMValueRef *arguments,
                          unsigned count) {
    LLVMTypeRef parameters[MOST_ARGUMENTS];
    for (unsigned i = 0; i < count; i++)
        parameters[i] = LLVMTypeOf(arguments[i]);
    LLVMTypeRef result = has_result ? auditor->word : LLVMVoidTypeInContext(auditor->context);
    LLVMTypeRef type = LLVMFunctionType(result, parameters, count, false);
    LLVMValueRef function = LLVMGetNamedFunction(auditor->module, name);
    if (!function)
        function = LLVMAddFunction(auditor->module, name, type);
    return LLVMBuildCall2(auditor->builder, type, function, arguments, count, "");
}

LLVMValueRef word_of(const Auditor *auditor, uint64_t number) {
    return LLVMConstInt(auditor->word, number, false);
}

LLVMValueRef as_word(const Auditor *auditor, LLVMValueRef integer_or_pointer) {
    if (ir_type_kind(integer_or_pointer) == LLVMPointerTypeKind)
        return LLVMBuildPtrToInt(auditor->builder, integer_or_pointer, auditor->word, "");
    return LLVMBuildIntCast2(auditor->builder, integer_or_pointer, auditor->word, false, "");
}

static LLVMValueRef constant_address(const Auditor *auditor, const Variable *variable) {
    const Program *program = auditor->program;
    LLVMValueRef base = variable->object ? program->sites[program->objects[variable->object].site].handle
                                         : LLVMConstNull(LLVMPointerTypeInContext(auditor->context, 0));
    LLVMValueRef offset = word_of(auditor, (uint64_t)variable->integer);
    return base ? LLVMConstGEP2(LLVMInt8TypeInContext(auditor->context), base, &offset, 1) : NULL;
}

static LLVMValueRef constant_real(const Auditor *auditor, Real real) {
    if (!real.may_be_nan && real.low != real.high)
        return NULL;
    return LLVMConstReal(LLVMDoubleTypeInContext(auditor->context), real.may_be_nan ? NAN : real.low);
}

LLVMValueRef value_of_variable(const Auditor *auditor, const Function *function, VariableId id) {
    const Variable *variable = &function->variables[id];
    if (!id || variable->type.kind == TYPE_OPAQUE)
        return NULL;
    switch ((VariableKind)variable->kind) {
    case VARIABLE_INTEGER:
        return LLVMConstIntOfArbitraryPrecision(
            LLVMIntTypeInContext(auditor->context, variable->type.bits), 2,
            (uint64_t[]){(uint64_t)variable->integer, (uint64_t)(variable->integer >> 64)});
    case VARIABLE_FLOAT:
        return constant_real(auditor, variable->real);
    case VARIABLE_ADDRESS:
        return constant_address(auditor, variable);
    case VARIABLE_DEFINED:
        // The copy of a parameter that is passed by value has no instruction of its own.
        if (variable->definition && variable->definition->kind == OPERATION_ALLOCATE)
            return auditor->program->sites[variable->definition->site].handle;
        return variable->handle;
    case VARIABLE_ARBITRARY:
        return NULL;
    }
}

static bool is_extension(const Function *function, const Variable *variable) {
    const Operation *definition = variable->definition;
    return definition && definition->kind == OPERATION_ASSIGN && definition->variant == ASSIGN_RESIZE &&
           function->variables[definition->a].type.bits < variable->type.bits;
}

AuditOperand operand_for(const Auditor *auditor, const Function *function, VariableId id, bool is_signed,
                         const char *role) {
    const Variable *named = &function->variables[id];
    while (!named->name && is_extension(function, named))
        named = &function->variables[named->definition->a];
    LLVMValueRef value = value_of_variable(auditor, function, id);
    return value ? (AuditOperand){value, is_signed, named->name ? named->name : role} : (AuditOperand){0};
}

static const char *in_one_line(Arena *arena, const char *lines) {
    const char *end = strchr(lines, '\n');
    const char *first = printable(arena, end ? (Text){lines, (size_t)(end - lines)} : text_of(lines));
    return end ? arena_format(arena, "%s; %s", first, in_one_line(arena, end + 1)) : first;
}

Claim claim_of_verdict(const Auditor *auditor, SiteId site, Rule rule) {
    Claim claim = {.site = site, .rule = rule, .test = TEST_NEVER};
    const char *clauses = auditor->conditions[site][rule];
    if (clauses) {
        claim.text = arena_format(auditor->arena, "the %s check fails, but was proved if %s",
                                  rule_info(rule)->name, in_one_line(auditor->arena, clauses));
        return claim;
    }
    const char *statement = "is reached, but was called unreachable";
    switch ((Verdict)auditor->verdicts[site][rule]) {
    case VERDICT_UNREACHABLE:
        break;
    case VERDICT_PROVED:
        statement = "fails, but was proved";
        break;
    case VERDICT_ERROR:
        statement = "passes, but was called an error";
        claim.expectation = EXPECT_FAULT;
        break;
    case VERDICT_UNPROVED:
    case VERDICT_WARNING:
    case VERDICT_COUNT:
        claim.expectation = EXPECT_NOTHING;
        return claim;
    }
    claim.text = arena_format(auditor->arena, "the %s check %s", rule_info(rule)->name, statement);
    return claim;
}

void move_to_start(const Auditor *auditor, LLVMBasicBlockRef block) {
    LLVMValueRef first = LLVMGetFirstInstruction(block);
    while (LLVMIsAPHINode(first) || LLVMIsALandingPadInst(first))
        first = LLVMGetNextInstruction(first);
    LLVMPositionBuilderBefore(auditor->builder, first);
}

static const char *source_line(const Auditor *auditor, Position position) {
    Spot spot = auditor->sources.find(auditor->sources.context, position);
    if (!spot.file.bytes)
        return "";
    Text line = line_before(spot);
    line.size += line_after(spot).size;
    while (line.size && (*line.bytes == ' ' || *line.bytes == '\t'))
        line = (Text){line.bytes + 1, line.size - 1};
    line.size = line.size < MOST_SOURCE_BYTES ? line.size : MOST_SOURCE_BYTES;
    return printable(auditor->arena, line);
}

static unsigned width_of(LLVMValueRef value) {
    if (!value)
        return 0;
    return ir_type_kind(value) == LLVMIntegerTypeKind ? LLVMGetIntTypeWidth(LLVMTypeOf(value)) : 64;
}

static Text encode(const Auditor *auditor, const Claim *claim) {
    Position position = auditor->program->sites[claim->site].position;
    const char *texts[TEXT_COUNT] = {[TEXT_PLACE] =
                                         arena_format(auditor->arena, "%s:%u:%u",
                                                      printable(auditor->arena, text_of(position.file->path)),
                                                      position.line, position.column),
                                     [TEXT_RULE] = rule_info(claim->rule)->name,
                                     [TEXT_CLAIM] = claim->text,
                                     [TEXT_NAME_A] = claim->operands[0].name,
                                     [TEXT_NAME_B] = claim->operands[1].name,
                                     [TEXT_SOURCE] = source_line(auditor, position)};
    size_t size = sizeof(AuditClaim);
    for (size_t i = 0; i < TEXT_COUNT; i++) {
        texts[i] = texts[i] ? texts[i] : "";
        size += strlen(texts[i]) + 1;
    }
    AuditClaim *encoded = arena_zeroed(auditor->arena, 1, size);
    encoded->range = claim->range;
    encoded->test = (uint8_t)claim->test;
    encoded->expectation = (uint8_t)claim->expectation;
    for (size_t i = 0; i < 2; i++) {
        encoded->bits[i] = (uint8_t)width_of(claim->operands[i].value);
        encoded->is_signed[i] = claim->operands[i].is_signed;
    }
    char *next = encoded->texts;
    for (size_t i = 0; i < TEXT_COUNT; i++)
        next = stpcpy(next, texts[i]) + 1;
    return (Text){(const char *)encoded, size};
}

LLVMValueRef constant_of_bytes(const Auditor *auditor, Text encoded) {
    LLVMValueRef bytes = LLVMConstStringInContext2(auditor->context, encoded.bytes, encoded.size, true);
    LLVMValueRef global = LLVMAddGlobal(auditor->module, LLVMTypeOf(bytes), CLAIM_PREFIX);
    LLVMSetInitializer(global, bytes);
    LLVMSetGlobalConstant(global, true);
    LLVMSetLinkage(global, LLVMPrivateLinkage);
    LLVMSetAlignment(global, _Alignof(AuditClaim));
    return global;
}

LLVMValueRef constant_for(const Auditor *auditor, const Claim *claim) {
    return constant_of_bytes(auditor, encode(auditor, claim));
}

// Fills in the claim and the two halves of each operand.
static void pass_integers(const Auditor *auditor, const Claim *claim, LLVMValueRef *arguments) {
    *arguments++ = constant_for(auditor, claim);
    for (size_t i = 0; i < 2; i++) {
        LLVMValueRef value = claim->operands[i].value, high = word_of(auditor, 0);
        *arguments++ = value ? as_word(auditor, value) : high;
        if (width_of(value) > 64)
            high = LLVMBuildLShr(auditor->builder, value, LLVMConstInt(LLVMTypeOf(value), 64, false), "");
        *arguments++ = as_word(auditor, high);
    }
}

void test_integers(const Auditor *auditor, const Claim *claim) {
    LLVMValueRef arguments[5];
    pass_integers(auditor, claim, arguments);
    call_runtime(auditor, "__ai_audit_integers", false, arguments, COUNT_OF(arguments));
}

void test_branch(const Auditor *auditor, const Claim *claim, LLVMValueRef condition) {
    LLVMValueRef arguments[6];
    pass_integers(auditor, claim, arguments);
    arguments[5] = as_word(auditor, condition);
    call_runtime(auditor, "__ai_audit_branch", false, arguments, COUNT_OF(arguments));
}

void test_real(const Auditor *auditor, const Claim *claim, LLVMValueRef real, Type target) {
    LLVMBuilderRef builder = auditor->builder;
    LLVMTypeRef type = LLVMDoubleTypeInContext(auditor->context);
    Claim typed = *claim;
    typed.operands[1] =
        (AuditOperand){.value = LLVMConstNull(LLVMIntTypeInContext(auditor->context, target.bits)),
                       .is_signed = target.is_signed};
    // Two doubles hold an x87 number exactly.
    LLVMValueRef rounded = LLVMBuildFPCast(builder, real, type, "");
    LLVMValueRef rest =
        LLVMBuildFSub(builder, real, LLVMBuildFPCast(builder, rounded, LLVMTypeOf(real), ""), "");
    LLVMValueRef arguments[] = {constant_for(auditor, &typed), rounded,
                                LLVMBuildFPCast(builder, rest, type, "")};
    call_runtime(auditor, "__ai_audit_real", false, arguments, COUNT_OF(arguments));
}

// Fills in the claim, the address, its base, and the size of that.
static void pass_address(const Auditor *auditor, const Claim *claim, LLVMValueRef address,
                         LLVMValueRef *arguments) {
    LLVMValueRef base = address;
    // In unreachable code a GEP may be its own base.
    for (unsigned step = 0; step < 64 && ir_opcode(base) == LLVMGetElementPtr; step++)
        base = LLVMGetOperand(base, 0);
    LLVMValueRef size = size_of_storage(auditor, base);
    arguments[0] = constant_for(auditor, claim);
    arguments[1] = address;
    arguments[2] = base;
    arguments[3] = size ? size : word_of(auditor, AUDIT_UNKNOWN_SIZE);
}

void test_access(const Auditor *auditor, const Claim *claim, LLVMValueRef address, LLVMValueRef length) {
    LLVMValueRef arguments[5];
    pass_address(auditor, claim, address, arguments);
    arguments[4] = as_word(auditor, length);
    call_runtime(auditor, "__ai_audit_access", false, arguments, COUNT_OF(arguments));
}

LLVMValueRef test_string(const Auditor *auditor, const Claim *claim, LLVMValueRef address) {
    LLVMValueRef arguments[4];
    pass_address(auditor, claim, address, arguments);
    return call_runtime(auditor, "__ai_audit_string", true, arguments, COUNT_OF(arguments));
}
