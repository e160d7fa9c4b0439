// The claims that interfaces make. Those of functions are tested at entries and returns, or else at calls.
#include "plugin/hosts/audit/auditor.h"
#include "plugin/program/interfaces/subject.h"
#include "plugin/program/interfaces/text.h"

#include <string.h>

static AuditSubject encode_subject(const ClauseOwner *owner, const Subject *subject) {
    if (subject->kind == SUBJECT_NONE)
        return (AuditSubject){0};
    const SourceType *type = subject_type(owner, subject, subject->hop_count);
    bool is_integer = subject->is_pointee || (type->kind == SOURCE_INTEGER && !type->length);
    AuditSubject encoded = {.size = (uint8_t)(subject->is_pointee ? type->pointee_size
                                              : is_integer        ? type->size
                                                                  : (int64_t)sizeof(void *)),
                            .is_signed = is_integer && type->is_signed,
                            .is_array = type->length != 0};
    if (subject->kind == SUBJECT_MEMBER)
        encoded.offsets[encoded.step_count++] = (size_t)owner->layouts->members[subject->index].offset;
    for (uint32_t i = 0; i < subject->hop_count; i++)
        encoded.offsets[encoded.step_count++] = (size_t)subject->hops[i].offset;
    encoded.step_count += subject->is_pointee;
    return encoded;
}

static AuditForm form_of(const Clause *clause) {
    if (clause->kind == CLAUSE_RANGE || clause->kind == CLAUSE_ORDER)
        return FORM_NUMBERS;
    return clause->extent == EXTENT_SPAN     ? FORM_SPAN
           : clause->extent == EXTENT_STRING ? FORM_STRING
                                             : FORM_ELEMENTS;
}

static bool has_other(const Clause *clause) {
    return clause->kind == CLAUSE_ORDER || clause->extent == EXTENT_COUNTED || clause->extent == EXTENT_SPAN;
}

LLVMValueRef constant_for_clause(const Auditor *auditor, const ClauseOwner *owner, const Clause *clause) {
    bool is_string = clause->extent == EXTENT_STRING;
    AuditClause *encoded = ARENA_NEW(auditor->arena, AuditClause, 1);
    encoded->subject = encode_subject(owner, &clause->subject);
    if (has_other(clause))
        encoded->other = encode_subject(owner, &clause->other);
    encoded->count = is_string ? 1 : clause->count;
    encoded->element_size = is_string ? 1 : clause->extent == EXTENT_ANY ? 0 : clause->element_size;
    encoded->form = (uint8_t)form_of(clause);
    encoded->may_be_null = clause->presence == PRESENCE_ANY;
    encoded->may_be_null_if_empty = clause->presence == PRESENCE_UNLESS_EMPTY;
    return constant_of_bytes(auditor, (Text){(const char *)encoded, sizeof *encoded});
}

LLVMValueRef claim_of_clause(const Auditor *auditor, const ClauseOwner *owner, const Clause *clause,
                             SiteId site, const char *outcome) {
    Arena *arena = auditor->arena;
    Claim claim = {.site = site,
                   .text = arena_format(arena, "the clause '%s' of %s %s", clause_text(arena, owner, clause),
                                        owner->name, outcome),
                   .range = clause->range};
    claim.text = printable(arena, text_of(claim.text));
    claim.operands[0].name = subject_text(arena, owner, &clause->subject);
    if (has_other(clause))
        claim.operands[1].name = subject_text(arena, owner, &clause->other);
    if (clause->kind == CLAUSE_ORDER)
        claim.range.low = INTEGER_MIN;
    return constant_for(auditor, &claim);
}

bool is_testable(const Clause *clause) {
    return clause->kind != CLAUSE_SEPARATE &&
           (clause->kind != CLAUSE_CALLS || clause->presence == PRESENCE_ALWAYS);
}

LLVMValueRef return_address(const Auditor *auditor) {
    static const char NAME[] = "llvm.returnaddress";
    LLVMValueRef intrinsic =
        LLVMGetIntrinsicDeclaration(auditor->module, LLVMLookupIntrinsicID(NAME, strlen(NAME)), NULL, 0);
    LLVMValueRef level = LLVMConstNull(LLVMInt32TypeInContext(auditor->context));
    return LLVMBuildCall2(auditor->builder, LLVMGlobalGetValueType(intrinsic), intrinsic, &level, 1, "");
}

// A function's definition or a call of it, at one moment.
typedef struct {
    const Interface *interface;
    LLVMValueRef holder; // of the arguments: the function or the call
    SiteId site;
    bool has_returned;
    LLVMValueRef result;
} CallView;

// NULL if the code has no such integer or pointer.
static LLVMValueRef root_of(const Auditor *auditor, const CallView *view, const Subject *subject) {
    LLVMValueRef value = view->result;
    if (subject->kind == SUBJECT_PARAMETER) {
        bool is_call = LLVMIsACallInst(view->holder) != NULL;
        if (subject->index > (is_call ? LLVMGetNumArgOperands(view->holder) : LLVMCountParams(view->holder)))
            return NULL;
        value = (is_call ? LLVMGetOperand : LLVMGetParam)(view->holder, subject->index - 1);
    }
    if (!value || (ir_type_kind(value) != LLVMIntegerTypeKind && ir_type_kind(value) != LLVMPointerTypeKind))
        return NULL;
    return as_word(auditor, value);
}

static LLVMValueRef condition_of(const Auditor *auditor, const CallView *view, ResultCase when) {
    if (when == WHEN_ALWAYS)
        return word_of(auditor, 1);
    LLVMValueRef result = root_of(auditor, view, &(Subject){.kind = SUBJECT_RESULT});
    return result && when == WHEN_ZERO ? as_word(auditor, LLVMBuildIsNull(auditor->builder, result, ""))
                                       : result;
}

static void test_clauses(const Auditor *auditor, const CallView *view) {
    const ClauseOwner *owner = &view->interface->owner;
    for (size_t i = 0; i < view->interface->clauses.count; i++) {
        const Clause *clause = &view->interface->clauses.items[i];
        if (!is_testable(clause) || clause->is_guarantee != view->has_returned)
            continue;
        LLVMValueRef subject = root_of(auditor, view, &clause->subject);
        LLVMValueRef other = has_other(clause) ? root_of(auditor, view, &clause->other) : subject;
        LLVMValueRef applies = condition_of(auditor, view, clause->when);
        if (!subject || !other || !applies)
            continue;
        const char *outcome = view->has_returned ? "is false on return" : "is false on entry";
        LLVMValueRef caller = LLVMIsACallInst(view->holder)
                                  ? LLVMConstNull(LLVMPointerTypeInContext(auditor->context, 0))
                                  : return_address(auditor);
        LLVMValueRef arguments[] = {claim_of_clause(auditor, owner, clause, view->site, outcome),
                                    constant_for_clause(auditor, owner, clause),
                                    subject,
                                    other,
                                    applies,
                                    caller};
        call_runtime(auditor, "__ai_audit_clause", false, arguments, COUNT_OF(arguments));
    }
}

bool move_to_return(const Auditor *auditor, LLVMBasicBlockRef block) {
    LLVMValueRef end = LLVMGetBasicBlockTerminator(block), last = LLVMGetPreviousInstruction(end);
    LLVMPositionBuilderBefore(auditor->builder, end);
    return LLVMIsAReturnInst(end) &&
           !(LLVMIsACallInst(last) && LLVMGetTailCallKind(last) == LLVMTailCallKindMustTail);
}

static void test_definition(const Auditor *auditor, const Interface *interface, const Function *function) {
    LLVMValueRef code = code_of(auditor, function);
    move_to_start(auditor, LLVMGetEntryBasicBlock(code));
    test_clauses(auditor, &(CallView){interface, code, .site = function->site});
    EACH_BLOCK(block, code) {
        LLVMValueRef end = LLVMGetBasicBlockTerminator(block);
        if (move_to_return(auditor, block))
            test_clauses(auditor, &(CallView){interface, code, function->site, true,
                                              LLVMGetNumOperands(end) ? LLVMGetOperand(end, 0) : NULL});
    }
}

static void test_calls(const Auditor *auditor, const Interface *interface, const Function *callee) {
    const Program *program = auditor->program;
    for (SiteId site = 0; site < program->site_count; site++) {
        const Operation *operation = program->sites[site].operation;
        LLVMValueRef call = program->sites[site].handle;
        if (!operation || operation->kind != OPERATION_CALL || !LLVMIsACallInst(call) ||
            ir_callee(call) != code_of(auditor, callee))
            continue;
        LLVMPositionBuilderBefore(auditor->builder, call);
        test_clauses(auditor, &(CallView){interface, call, .site = site});
        LLVMPositionBuilderBefore(auditor->builder, LLVMGetNextInstruction(call));
        if (LLVMGetTailCallKind(call) != LLVMTailCallKindMustTail)
            test_clauses(auditor, &(CallView){interface, call, site, true, call});
    }
}

static bool is_owner(const Program *program, const Function *function, const ClauseOwner *owner) {
    if (strcmp(function->name, owner->name) != 0)
        return false;
    if (!function->is_defined || program->objects[function->object].is_visible)
        return !owner->file;
    return owner->file && strcmp(owner->file, program->sites[function->site].position.file->path) == 0;
}

void audit_function_clauses(const Auditor *auditor, const Interface *interface) {
    const Program *program = auditor->program;
    for (FunctionId id = 0; id < program->function_count; id++) {
        const Function *function = &program->functions[id];
        if (!is_owner(program, function, &interface->owner))
            continue;
        if (is_audited(function))
            test_definition(auditor, interface, function);
        else
            test_calls(auditor, interface, function);
    }
}
