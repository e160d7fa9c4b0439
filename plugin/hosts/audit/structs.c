// The clauses of structs. They are tested where the analysis relies on them, which is where a member is read
// from a struct as a caller outside left it, and again in the structs that such a caller gets back.
#include "plugin/hosts/audit/auditor.h"

#include <string.h>

typedef struct {
    const ClauseOwner *owner;
    const Clause *clause;
    LLVMValueRef encoded;
} StructClause;

typedef VECTOR(StructClause) StructClauses;

// An owner has layouts of its own, in which equal records of all files are one.
static bool is_owner(const Layouts *layouts, const Record *record, const ClauseOwner *owner) {
    const Record *owned = &owner->layouts->records[owner->record];
    bool is_same = strcmp(record->name, owned->name) == 0 && record->size == owned->size &&
                   record->member_count == owned->member_count;
    for (uint32_t i = 0; is_same && i < record->member_count; i++)
        is_same = strcmp(layouts->members[record->first_member + i].name,
                         owner->layouts->members[owned->first_member + i].name) == 0;
    return is_same;
}

static void add_clauses(const Auditor *auditor, const Interface *interface, StructClauses *list) {
    const ClauseOwner *owner = &interface->owner;
    for (size_t i = 0; i < interface->clauses.count; i++) {
        const Clause *clause = &interface->clauses.items[i];
        if (is_testable(clause))
            VECTOR_PUSH(auditor->arena, *list,
                        (StructClause){owner, clause, constant_for_clause(auditor, owner, clause)});
    }
}

// One list for each record of the program; NULL if no record of any file has an interface.
static StructClauses *index_clauses(const Auditor *auditor, const Interfaces *interfaces) {
    const Layouts *layouts = &auditor->program->layouts;
    StructClauses *lists = NULL;
    for (size_t i = 0; i < interfaces->count; i++) {
        const Interface *interface = &interfaces->items[i];
        if (interface->owner.signature)
            continue;
        lists = lists ? lists : ARENA_NEW(auditor->arena, StructClauses, layouts->record_count + 1);
        for (RecordId id = 1; id < layouts->record_count; id++)
            if (is_owner(layouts, &layouts->records[id], &interface->owner))
                add_clauses(auditor, interface, &lists[id]);
    }
    return lists;
}

// A count may be read for its own sake, while its pointer is not yet set.
static bool bears_on(const StructClause *known, uint32_t position) {
    MemberId member = known->owner->layouts->records[known->owner->record].first_member + position;
    const Clause *clause = known->clause;
    bool is_array = known->owner->layouts->members[clause->subject.index].type.length != 0;
    return clause->subject.index == member ||
           ((clause->kind == CLAUSE_ORDER || is_array) && clause->other.index == member);
}

static void test_load(const Auditor *auditor, const StructClauses *lists, const Operation *load) {
    LLVMValueRef instruction = auditor->program->sites[load->site].handle;
    if (!load->member || load->member->starts_in_union || !LLVMIsALoadInst(instruction))
        return;
    MemberId id = load->member->steps[load->member->step_count - 1];
    const RecordMember *member = &auditor->program->layouts.members[id];
    const StructClauses *list = &lists[member->record];
    LLVMPositionBuilderBefore(auditor->builder, instruction);
    for (size_t i = 0; i < list->count; i++) {
        const StructClause *known = &list->items[i];
        if (!bears_on(known, id - auditor->program->layouts.records[member->record].first_member))
            continue;
        LLVMValueRef arguments[] = {
            claim_of_clause(auditor, known->owner, known->clause, load->site, "is false when it is read"),
            known->encoded,
            LLVMBuildSub(auditor->builder, as_word(auditor, LLVMGetOperand(instruction, 0)),
                         word_of(auditor, (uint64_t)member->offset), "")};
        call_runtime(auditor, "__ai_audit_found_struct", false, arguments, COUNT_OF(arguments));
    }
}

static bool fills_memory(LLVMValueRef call) {
    static const char *const NAMES[] = {"llvm.memcpy", "llvm.memmove", "llvm.memset",
                                        "memcpy",      "memmove",      "memset"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (ir_calls(call, NAMES[i]))
            return LLVMGetNumArgOperands(call) >= 3 &&
                   ir_type_kind(LLVMGetOperand(call, 2)) == LLVMIntegerTypeKind;
    return false;
}

static void note_write(const Auditor *auditor, LLVMValueRef instruction) {
    bool is_store = LLVMIsAStoreInst(instruction) != NULL;
    if (!is_store && !fills_memory(instruction))
        return;
    LLVMPositionBuilderBefore(auditor->builder, instruction);
    LLVMValueRef length =
        is_store ? word_of(auditor, (uint64_t)ir_store_size(auditor->layout,
                                                            LLVMTypeOf(LLVMGetOperand(instruction, 0))))
                 : as_word(auditor, LLVMGetOperand(instruction, 2));
    call_runtime(auditor, "__ai_audit_write", false,
                 (LLVMValueRef[]){LLVMGetOperand(instruction, is_store), length}, 2);
}

static void test_handed_back(const Auditor *auditor, const StructClauses *lists, const Function *function,
                             const SourceType *type, LLVMValueRef pointer, LLVMValueRef is_from_outside) {
    if (type->kind != SOURCE_POINTER || type->points_to_const || ir_type_kind(pointer) != LLVMPointerTypeKind)
        return;
    for (size_t i = 0; i < lists[type->record].count; i++) {
        const StructClause *known = &lists[type->record].items[i];
        LLVMValueRef arguments[] = {
            claim_of_clause(auditor, known->owner, known->clause, function->site, "is false on return"),
            known->encoded, as_word(auditor, pointer), is_from_outside};
        call_runtime(auditor, "__ai_audit_left_struct", false, arguments, COUNT_OF(arguments));
    }
}

static void mark_boundary(const Auditor *auditor, const StructClauses *lists, const Function *function) {
    LLVMValueRef code = code_of(auditor, function);
    const Signature *signature = function->signature;
    move_to_start(auditor, LLVMGetEntryBasicBlock(code));
    LLVMValueRef caller = return_address(auditor);
    LLVMValueRef is_from_outside = call_runtime(auditor, "__ai_audit_call", true, &caller, 1);
    EACH_BLOCK(block, code) {
        if (!move_to_return(auditor, block))
            continue;
        for (uint32_t i = 0; signature && i < signature->parameter_count && i < LLVMCountParams(code); i++)
            test_handed_back(auditor, lists, function, &signature->parameters[i].type, LLVMGetParam(code, i),
                             is_from_outside);
        call_runtime(auditor, "__ai_audit_return", false, &is_from_outside, 1);
    }
}

// All of a run is within `main`, which thus tells nothing apart.
static bool is_boundary(const Auditor *auditor, const Function *function) {
    const Object *object = &auditor->program->objects[function->object];
    return (object->is_visible || object->is_address_taken) && strcmp(function->name, "main") != 0;
}

static void instrument(const Auditor *auditor, const StructClauses *lists, const Function *function) {
    for (const Edge *edge = function->edges; edge < function->edges + function->edge_count; edge++)
        for (uint32_t i = 0; i < edge->operation_count; i++)
            if (edge->operations[i].kind == OPERATION_LOAD)
                test_load(auditor, lists, &edge->operations[i]);
    EACH_BLOCK(block, code_of(auditor, function)) {
        EACH_INSTRUCTION(instruction, block) {
            note_write(auditor, instruction);
        }
    }
    if (is_boundary(auditor, function))
        mark_boundary(auditor, lists, function);
}

void audit_struct_clauses(const Auditor *auditor, const Interfaces *interfaces) {
    const StructClauses *lists = index_clauses(auditor, interfaces);
    for (FunctionId id = 0; lists && id < auditor->program->function_count; id++)
        if (is_audited(&auditor->program->functions[id]))
            instrument(auditor, lists, &auditor->program->functions[id]);
}
