// Allocations, and accesses with their checks.
#include "plugin/frontend/lower/draft.h"

#include <string.h>

enum { MAX_GEP_STEPS = 64 };

static bool is_gep(LLVMValueRef value) {
    return ir_opcode(value) == LLVMGetElementPtr;
}

static LLVMTypeKind indexed_kind(LLVMValueRef gep) {
    return LLVMGetTypeKind(LLVMGetGEPSourceElementType(gep));
}

static bool is_field_gep(LLVMValueRef value) {
    return is_gep(value) && indexed_kind(value) == LLVMStructTypeKind && LLVMGetNumOperands(value) == 3;
}

static bool is_on_current_line(const Draft *draft, Position position) {
    return position.line && position.line == draft->position.line && position.file == draft->position.file;
}

bool is_count_load(LLVMValueRef value) {
    return LLVMIsALoadInst(value) && strstr(ir_name(value), "counted_by.load");
}

static bool is_in_checked_subscript(const Draft *draft, LLVMValueRef address) {
    for (unsigned step = 0;
         step < MAX_GEP_STEPS && LLVMIsAGetElementPtrInst(address) && is_field_gep(address); step++)
        address = LLVMGetOperand(address, 0);
    return address == draft->checked_subscript;
}

// That of the subscript, so that the checks of one `a[i].x` are in one place.
static Position position_of_access(Draft *draft, LLVMValueRef address) {
    // Clang gives the target of an assignment the position of its operator.
    if (is_in_checked_subscript(draft, address))
        return draft->last_index_check;
    Position position = draft->position;
    if (LLVMIsAConstantExpr(address) && is_on_current_line(draft, draft->last_index_check))
        return draft->last_index_check;
    for (unsigned step = 0; step < MAX_GEP_STEPS && LLVMIsAGetElementPtrInst(address); step++) {
        Position own = position_of_instruction(draft->lowering, address);
        if (!is_on_current_line(draft, own))
            break;
        position = own;
        if (!is_field_gep(address))
            break;
        address = LLVMGetOperand(address, 0);
    }
    return position;
}

static bool is_by_value(const Draft *draft, LLVMValueRef value) {
    return LLVMIsAArgument(value) &&
           table_get(&draft->variable_ids, value).number > draft->function->parameter_count;
}

static bool is_never_null(const Draft *draft, LLVMValueRef root) {
    return LLVMIsAAllocaInst(root) || is_by_value(draft, root) ||
           (LLVMIsAGlobalValue(root) && LLVMGetLinkage(root) != LLVMExternalWeakLinkage);
}

// The pointer that the source dereferences: `p` for `p->items[i]`.
static LLVMValueRef dereferenced_pointer(const Draft *draft, LLVMValueRef address) {
    for (unsigned step = 0; step < MAX_GEP_STEPS && LLVMIsAGetElementPtrInst(address); step++) {
        const Declaration *declaration = declaration_of(draft->lowering, address);
        LLVMValueRef base = LLVMGetOperand(address, 0);
        // Without inbounds, an offset from null is a way to make a pointer from an integer.
        if ((declaration && declaration->name) || (!LLVMIsInBounds(address) && LLVMIsNull(base)))
            break;
        address = base;
    }
    return address;
}

static bool is_array_storage(LLVMValueRef root) {
    LLVMTypeRef type = LLVMIsAAllocaInst(root) ? LLVMGetAllocatedType(root) : LLVMGlobalGetValueType(root);
    return LLVMGetTypeKind(type) == LLVMArrayTypeKind;
}

// Whether the access is within a variable by construction, and is no subscript that still lacks a check.
static bool needs_no_bounds_check(const Draft *draft, const Access *access) {
    const Lowering *lowering = draft->lowering;
    LLVMValueRef root = root_of_address(access->address);
    int64_t size = fixed_size_of(lowering, root);
    if (size == UNKNOWN_SIZE || access->size < 0 || access->function || !is_never_null(draft, root))
        return false;
    int64_t offset = 0;
    bool is_subscript_checked = lowering->is_instrumented && is_array_storage(root);
    for (LLVMValueRef address = access->address; address != root; address = LLVMGetOperand(address, 0)) {
        bool is_covered = is_field_gep(address) || ir_name_starts(address, "arrayinit") ||
                          (is_subscript_checked && indexed_kind(address) == LLVMArrayTypeKind);
        if (!is_covered || !add_gep_offset(lowering, address, &offset))
            return false;
    }
    bool is_folded_subscript =
        !lowering->is_instrumented && access->address == root && !access->length && is_array_storage(root);
    return !is_folded_subscript && 0 <= offset && offset <= size && access->size <= size - offset;
}

void check_access(Draft *draft, Access access) {
    Position position = draft->position;
    check_constant_indices(draft, access.address, !access.length);
    if (!access.function)
        draft->position = position_of_access(draft, access.address);
    VariableId length = access.length ? variable_of(draft, access.length) : size_constant(draft, access.size);
    if (access.length) {
        bool is_constant =
            ir_is_small_integer(access.length) && LLVMConstIntGetZExtValue(access.length) <= INT64_MAX;
        access.size = is_constant ? (int64_t)LLVMConstIntGetZExtValue(access.length) : UNKNOWN_SIZE;
    }
    // A length that may be 0 excuses a null pointer, unless the source spells out one of the two.
    bool is_spelled_out = access.function && (access.size == 0 || LLVMIsNull(access.address));
    if (!is_never_null(draft, root_of_address(access.address)))
        emit_check(draft, CHECK_NOT_NULL, RULE_NULL_DEREFERENCE,
                   (Operation){.is_fatal = true,
                               .a = variable_of(draft, dereferenced_pointer(draft, access.address)),
                               .b = access.length && !is_spelled_out ? length : 0,
                               .text = access.function});
    if (!needs_no_bounds_check(draft, &access) && !is_count_load(draft->instruction))
        emit_check(draft, CHECK_ACCESS, RULE_OUT_OF_BOUNDS,
                   (Operation){.is_fatal = true,
                               .is_write = access.is_write,
                               .is_counted = draft->is_subscript_counted && !access.function &&
                                             is_in_checked_subscript(draft, access.address),
                               .a = variable_of(draft, access.address),
                               .b = length,
                               .member = access.member,
                               .text = access.function});
    draft->position = position;
}

static bool is_modelled(Draft *draft, LLVMValueRef address, int64_t size) {
    return size >= 0 && type_of(draft, variable_of(draft, address)).kind == TYPE_POINTER;
}

RecordId record_of_local(const Draft *draft, LLVMValueRef storage) {
    const Signature *signature = draft->function->signature;
    for (uint32_t i = 0; signature && LLVMIsAArgument(storage) && i < signature->parameter_count; i++)
        if (LLVMGetParam(draft->source, i) == storage)
            return signature->parameters[i].type.record;
    return record_of(draft->lowering, storage, 0);
}

void lower_alloca(Draft *draft) {
    int64_t size = ir_size(draft->lowering->layout, LLVMGetAllocatedType(draft->instruction));
    Operation operation = {.kind = OPERATION_ALLOCATE, .result = current_result(draft), .size = size};
    operation.a = operand_of(draft, draft->instruction, 0);
    if (is_modelled(draft, draft->instruction, size) && type_of(draft, operation.a).kind == TYPE_INTEGER)
        emit(draft, operation);
    else
        emit_havoc(draft, (Operation){.result = operation.result});
}

void copy_parameter(Draft *draft, LLVMValueRef parameter, LLVMTypeRef type) {
    int64_t size = ir_size(draft->lowering->layout, type);
    if (!is_modelled(draft, parameter, size))
        return;
    VariableId original = variable_of(draft, parameter);
    VariableId copy = new_variable(draft, VARIABLE_DEFINED, type_of(draft, original));
    draft->instruction = parameter;
    emit(draft,
         (Operation){.kind = OPERATION_ALLOCATE, .result = copy, .a = size_constant(draft, 1), .size = size});
    RecordId record = record_of_local(draft, parameter);
    emit(draft, (Operation){.kind = OPERATION_COPY,
                            .a = copy,
                            .b = original,
                            .c = size_constant(draft, size),
                            .record = record,
                            .source_record = record});
    table_slot(draft->arena, &draft->variable_ids, parameter)->number = copy;
}

static bool is_volatile_or_atomic(LLVMValueRef access) {
    return LLVMGetVolatile(access) || LLVMGetOrdering(access) != LLVMAtomicOrderingNotAtomic;
}

// After synchronising with another thread, its writes may be read without a data race.
static void synchronise(Draft *draft, LLVMAtomicOrdering ordering) {
    if (ordering > LLVMAtomicOrderingMonotonic && ordering != LLVMAtomicOrderingRelease)
        emit(draft, (Operation){.kind = OPERATION_HAVOC, .writes_memory = true, .runs_code = true});
}

static bool releases(LLVMAtomicOrdering ordering) {
    return ordering >= LLVMAtomicOrderingRelease;
}

void lower_fence(Draft *draft) {
    emit(draft, (Operation){.kind = OPERATION_HAVOC,
                            .writes_memory = true,
                            .runs_code = true,
                            .releases = releases(LLVMGetOrdering(draft->instruction))});
}

void lower_load(Draft *draft) {
    LLVMValueRef load = draft->instruction;
    LLVMValueRef address = LLVMGetOperand(load, 0);
    int64_t size = ir_store_size(draft->lowering->layout, LLVMTypeOf(load));
    VariableId result = current_result(draft);
    const MemberPath *member = member_at(draft->lowering, load, 0);
    check_access(draft, (Access){.address = address, .size = size, .member = member});
    if (is_modelled(draft, address, size))
        emit(draft, (Operation){.kind = OPERATION_LOAD,
                                .is_volatile = is_volatile_or_atomic(load),
                                .result = result,
                                .a = variable_of(draft, address),
                                .size = size,
                                .member = member,
                                .record = record_of(draft->lowering, load, 0)});
    else
        emit_havoc(draft, (Operation){.result = result});
    synchronise(draft, LLVMGetOrdering(load));
}

void lower_store(Draft *draft) {
    LLVMValueRef store = draft->instruction;
    LLVMValueRef address = LLVMGetOperand(store, 1);
    int64_t size = ir_store_size(draft->lowering->layout, LLVMTypeOf(LLVMGetOperand(store, 0)));
    VariableId value = operand_of(draft, store, 0);
    const MemberPath *member = member_at(draft->lowering, store, 1);
    check_access(draft, (Access){.address = address, .size = size, .is_write = true, .member = member});
    if (is_modelled(draft, address, size))
        emit(draft, (Operation){.kind = OPERATION_STORE,
                                .is_volatile = is_volatile_or_atomic(store),
                                .releases = releases(LLVMGetOrdering(store)),
                                .a = variable_of(draft, address),
                                .b = value,
                                .size = size,
                                .member = member,
                                .record = record_of(draft->lowering, store, 0)});
    else
        emit_havoc(draft, (Operation){.writes_memory = true, .releases = releases(LLVMGetOrdering(store))});
}

static LLVMAtomicOrdering ordering_of_update(LLVMValueRef update) {
    return LLVMIsAAtomicRMWInst(update) ? LLVMGetOrdering(update) : LLVMGetCmpXchgSuccessOrdering(update);
}

// Reads the old value, and stores one that is unknown but may be made from that and from the operands.
static void emit_exchange(Draft *draft, VariableId address, int64_t size) {
    LLVMValueRef update = draft->instruction;
    const MemberPath *member = member_at(draft->lowering, update, 0);
    bool yields_pair = LLVMIsAAtomicCmpXchgInst(update) != NULL;
    VariableId *inputs = ARENA_NEW(draft->arena, VariableId, 2);
    inputs[0] = operand_of(draft, update, yields_pair ? 2 : 1);
    Type type = type_of(draft, inputs[0]);
    inputs[1] = yields_pair ? new_variable(draft, VARIABLE_DEFINED, type) : current_result(draft);
    emit(draft, (Operation){.kind = OPERATION_LOAD,
                            .is_volatile = true,
                            .result = inputs[1],
                            .a = address,
                            .size = size,
                            .member = member});
    VariableId stored = new_variable(draft, VARIABLE_DEFINED, type);
    emit(draft,
         (Operation){.kind = OPERATION_HAVOC, .result = stored, .arguments = inputs, .argument_count = 2});
    emit(draft, (Operation){.kind = OPERATION_STORE,
                            .is_volatile = true,
                            .releases = releases(ordering_of_update(update)),
                            .a = address,
                            .b = stored,
                            .size = size,
                            .member = member});
    if (yields_pair)
        emit(draft, (Operation){.kind = OPERATION_HAVOC, .result = current_result(draft)});
}

void lower_atomic_update(Draft *draft) {
    LLVMValueRef update = draft->instruction;
    LLVMValueRef address = LLVMGetOperand(update, 0);
    int64_t size = ir_store_size(draft->lowering->layout, LLVMTypeOf(LLVMGetOperand(update, 1)));
    check_access(draft, (Access){.address = address,
                                 .size = size,
                                 .is_write = true,
                                 .member = member_at(draft->lowering, update, 0)});
    if (is_modelled(draft, address, size))
        emit_exchange(draft, variable_of(draft, address), size);
    else
        emit_havoc(draft, (Operation){.result = current_result(draft),
                                      .writes_memory = true,
                                      .releases = releases(ordering_of_update(update))});
    synchronise(draft, LLVMIsAAtomicRMWInst(update) ? LLVMGetOrdering(update) : LLVMAtomicOrderingAcquire);
}

static bool is_byte_aligned(LLVMValueRef call, unsigned argument) {
    LLVMAttributeRef alignment = LLVMGetCallSiteEnumAttribute(call, argument + 1, ir_attribute_kind("align"));
    return !alignment || LLVMGetEnumAttributeValue(alignment) == 1;
}

static bool is_passed_as_buffer(LLVMValueRef call, unsigned argument) {
    return is_byte_aligned(call, argument) || ir_name_starts(LLVMGetOperand(call, argument), "arraydecay");
}

// Assignments and initialisations of aggregates use the same intrinsics. In doubt it is one of those,
// since a message without the function's name is still true.
static bool is_call_in_source(const Draft *draft, OperationKind kind, const char *function) {
    LLVMValueRef call = draft->instruction;
    LLVMValueRef target = LLVMGetOperand(call, 0);
    LLVMValueRef length = LLVMGetOperand(call, 2);
    if (!ir_is_small_integer(length) || strcmp(function, "memmove") == 0)
        return true;
    if (LLVMIsAAllocaInst(target) && ir_is_integer(length, fixed_size_of(draft->lowering, target)))
        return false;
    return kind == OPERATION_FILL || is_passed_as_buffer(call, 0) || is_passed_as_buffer(call, 1);
}

void lower_block_operation(Draft *draft, OperationKind kind, const char *function) {
    LLVMValueRef call = draft->instruction;
    LLVMValueRef target = LLVMGetOperand(call, 0);
    LLVMValueRef source = LLVMGetOperand(call, 1);
    Access access = {.length = LLVMGetOperand(call, 2),
                     .function = is_call_in_source(draft, kind, function) ? function : NULL};
    if (kind == OPERATION_COPY) {
        access.address = source;
        access.member = member_at(draft->lowering, call, 1);
        check_access(draft, access);
    }
    access.address = target;
    access.member = member_at(draft->lowering, call, 0);
    access.is_write = true;
    check_access(draft, access);
    // The last operand is the volatile flag, or the non-zero element size of the atomic forms.
    Operation operation = {.kind = (uint8_t)kind, .is_volatile = !LLVMIsNull(LLVMGetOperand(call, 3))};
    operation.member = access.member;
    operation.record = record_of(draft->lowering, call, 0);
    operation.source_record = record_of(draft->lowering, call, 1);
    operation.a = variable_of(draft, target);
    operation.b = variable_of(draft, source);
    operation.c = variable_of(draft, access.length);
    if (type_of(draft, operation.a).kind == TYPE_OPAQUE || type_of(draft, operation.b).kind == TYPE_OPAQUE ||
        type_of(draft, operation.c).kind == TYPE_OPAQUE)
        emit_havoc(draft, (Operation){.writes_memory = true});
    else
        emit(draft, operation);
}

void forget_bytes(Draft *draft, LLVMValueRef address, int64_t size, bool is_uninitialised) {
    if (!is_modelled(draft, address, size))
        return;
    Operation operation = {.kind = OPERATION_FORGET, .is_uninitialised = is_uninitialised};
    operation.a = variable_of(draft, address);
    operation.b = size_constant(draft, size);
    if (LLVMIsAAllocaInst(address))
        operation.record = record_of(draft->lowering, address, 0);
    emit(draft, operation);
}
