// GEPs as chains of offsets, and the index checks that they give in IR without instrumentation.
#include "plugin/frontend/lower/draft.h"

enum { MAX_CHAIN_DEPTH = 16 };

const char *array_name(Draft *draft, LLVMValueRef address) {
    Lowering *lowering = draft->lowering;
    for (unsigned depth = 0; depth < MAX_CHAIN_DEPTH; depth++) {
        if (LLVMIsAGlobalVariable(address)) {
            ObjectId object = object_of_global(lowering, address);
            return lowering->objects.items[object].name;
        }
        const char *field = table_get(&lowering->field_names, address).constant;
        const Declaration *declaration = declaration_of(lowering, address);
        if (field || (declaration && declaration->name))
            return field ? field : declaration->name;
        if (ir_opcode(address) != LLVMGetElementPtr ||
            (LLVMGetTypeKind(LLVMGetGEPSourceElementType(address)) == LLVMStructTypeKind &&
             LLVMGetNumOperands(address) > 2))
            break;
        address = LLVMGetOperand(address, 0);
    }
    return NULL;
}

// Whether the address, or an element or field of what it points to, is accessed within its block.
static bool is_accessed_at_once(LLVMValueRef address, unsigned depth) {
    EACH_USE(use, address) {
        LLVMValueRef user = LLVMGetUser(use);
        if (LLVMGetInstructionParent(user) != LLVMGetInstructionParent(address))
            continue;
        if (LLVMIsALoadInst(user) || (LLVMIsAStoreInst(user) && LLVMGetOperand(user, 1) == address))
            return true;
        if (depth < MAX_CHAIN_DEPTH && LLVMIsAGetElementPtrInst(user) && LLVMGetNumOperands(user) > 2 &&
            LLVMIsNull(LLVMGetOperand(user, 1)) && is_accessed_at_once(user, depth + 1))
            return true;
    }
    return false;
}

static bool points_to_last_field(LLVMValueRef address) {
    if (ir_opcode(address) != LLVMGetElementPtr || ir_type_kind(address) != LLVMPointerTypeKind)
        return false;
    bool is_last = false;
    for (GepStep step = {.gep = address}; next_gep_step(&step);)
        is_last = selects_field(&step) && selects_last_field(&step);
    return is_last;
}

static LLVMTypeRef type_of_storage(LLVMValueRef address) {
    if (LLVMIsAAllocaInst(address))
        return LLVMGetAllocatedType(address);
    return LLVMIsAGlobalVariable(address) ? LLVMGlobalGetValueType(address) : NULL;
}

// The optimiser keeps the meaning of an address but not that of its parts, and moves it out of its guards.
static bool has_shape_of_source(const Draft *draft, LLVMValueRef gep, bool is_accessed) {
    if (LLVMGetNumOperands(gep) < 3)
        return false;
    return draft->is_unoptimised ||
           (is_accessed && LLVMIsAInstruction(gep) && LLVMIsNull(LLVMGetOperand(gep, 1)) &&
            type_of_storage(LLVMGetOperand(gep, 0)) == LLVMGetGEPSourceElementType(gep));
}

// An index below 64 bits has been extended, and its own type is what the source has.
static void check_index(Draft *draft, const GepStep *step, bool is_accessed, const char *name) {
    Operation check = {
        .is_signed = true, .is_fatal = draft->is_unoptimised, .allows_end = !is_accessed, .text = name};
    LLVMValueRef index = step->index;
    if (LLVMIsASExtInst(index) || LLVMIsAZExtInst(index)) {
        check.is_signed = LLVMIsASExtInst(index) != NULL;
        index = LLVMGetOperand(index, 0);
    }
    uint64_t length = LLVMGetArrayLength2(step->container);
    check.a = variable_of(draft, index);
    check.b = size_constant(draft, length <= INT64_MAX ? (int64_t)length : UNKNOWN_SIZE);
    emit_check(draft, CHECK_INDEX, RULE_OUT_OF_BOUNDS, check);
    draft->last_index_check = draft->position;
}

static void check_indices(Draft *draft, LLVMValueRef gep, bool is_accessed) {
    if (ir_type_kind(gep) != LLVMPointerTypeKind || !has_shape_of_source(draft, gep, is_accessed))
        return;
    LLVMValueRef base = LLVMGetOperand(gep, 0);
    const char *name = array_name(draft, base);
    // An array of one element behind a pointer may be a flexible member of a union.
    bool is_flexible = points_to_last_field(base);
    bool is_direct = type_of_storage(root_of_address(base)) != NULL;
    for (GepStep step = {.gep = gep}; next_gep_step(&step);) {
        if (!step.container)
            continue;
        if (LLVMGetTypeKind(step.container) == LLVMArrayTypeKind && !is_flexible &&
            LLVMGetArrayLength2(step.container) > (is_direct ? 0 : 1) &&
            (is_accessed || !LLVMIsNull(step.index)))
            check_index(draft, &step, is_accessed, name);
        is_flexible = selects_field(&step) && selects_last_field(&step);
        name = selects_field(&step) ? NULL : name;
    }
}

void check_constant_indices(Draft *draft, LLVMValueRef address, bool is_accessed) {
    if (draft->lowering->is_instrumented)
        return;
    for (; LLVMIsAConstantExpr(address) && ir_opcode(address) == LLVMGetElementPtr;
         address = LLVMGetOperand(address, 0)) {
        check_indices(draft, address, is_accessed);
        is_accessed =
            is_accessed && LLVMGetNumOperands(address) > 2 && LLVMIsNull(LLVMGetOperand(address, 1));
    }
}

// The OFFSET that is being put together; `a` is the address so far.
typedef struct {
    Draft *draft;
    Operation pending;
    bool is_needed;
} Chain;

static void extend_chain(Chain *chain, AssignKind kind, Operation operation) {
    operation.result = new_variable(chain->draft, VARIABLE_DEFINED, type_of(chain->draft, operation.a));
    emit_assignment(chain->draft, kind, operation);
    *chain = (Chain){chain->draft, {.a = operation.result}, false};
}

static void flush(Chain *chain) {
    if (chain->is_needed)
        extend_chain(chain, ASSIGN_OFFSET, chain->pending);
}

// As the GEP reads it: signed, and of at most the width of a pointer.
static VariableId index_variable(Draft *draft, LLVMValueRef index) {
    VariableId variable = variable_of(draft, index);
    unsigned bits = type_of(draft, variable).bits;
    unsigned pointer_bits = draft->lowering->program->pointer_bits;
    if (1 < bits && bits <= pointer_bits)
        return variable;
    if (!bits)
        return new_variable(draft, VARIABLE_ARBITRARY, integer_type(pointer_bits, true));
    VariableId resized = new_variable(draft, VARIABLE_DEFINED, integer_type(pointer_bits, true));
    emit_assignment(draft, ASSIGN_RESIZE, (Operation){.is_signed = true, .result = resized, .a = variable});
    return resized;
}

// The optimiser merges accesses across fields, and literal structs only serve calling conventions.
static bool selects_bounded_array(const Draft *draft, const GepStep *step) {
    return draft->is_unoptimised && selects_field(step) && !LLVMIsLiteralStruct(step->container) &&
           LLVMGetTypeKind(step->selected) == LLVMArrayTypeKind &&
           LLVMGetArrayLength2(step->selected) > (selects_last_field(step) ? 1 : 0);
}

void note_constant_field(const Draft *draft, LLVMValueRef constant, Variable *address) {
    for (unsigned depth = 0;
         depth < MAX_CHAIN_DEPTH && !address->field_size && ir_opcode(constant) == LLVMGetElementPtr;
         depth++) {
        LLVMValueRef base = LLVMGetOperand(constant, 0);
        int64_t offset = 0;
        if (!resolve_address(draft->lowering, base, &offset))
            return;
        for (GepStep step = {.gep = constant};
             next_gep_step(&step) && add_step_offset(draft->lowering, &step, &offset);) {
            if (selects_bounded_array(draft, &step)) {
                address->field_offset = offset;
                address->field_size = ir_size(draft->lowering->layout, step.selected);
            }
        }
        constant = base;
    }
}

static void add_step(Chain *chain, const GepStep *step) {
    Draft *draft = chain->draft;
    int64_t stride = ir_size(draft->lowering->layout, step->selected);
    if (!add_step_offset(draft->lowering, step, &chain->pending.offset)) {
        if (chain->pending.b)
            flush(chain);
        bool is_known = stride >= 0 && !selects_field(step);
        chain->pending.b = is_known ? index_variable(draft, step->index) : size_constant(draft, UNKNOWN_SIZE);
        chain->pending.size = is_known ? stride : 1;
    } else if (!chain->pending.b) {
        chain->pending.size = selects_field(step) || stride < 0 ? 0 : stride;
    }
    chain->is_needed = true;
    if (selects_field(step))
        chain->pending.text = table_get(&draft->lowering->field_names, step->gep).constant;
    if (selects_bounded_array(draft, step) && stride > 0) {
        const char *name = chain->pending.text;
        flush(chain);
        extend_chain(chain, ASSIGN_FIELD, (Operation){.a = chain->pending.a, .size = stride, .text = name});
    }
}

static int64_t leading_array_size(const Draft *draft, LLVMTypeRef type) {
    while (LLVMGetTypeKind(type) == LLVMStructTypeKind && LLVMCountStructElementTypes(type) > 0)
        type = LLVMStructGetTypeAtIndex(type, 0);
    return LLVMGetTypeKind(type) == LLVMArrayTypeKind ? ir_size(draft->lowering->layout, type) : 0;
}

static Operation first_link(Draft *draft, LLVMValueRef gep) {
    LLVMTypeRef type = LLVMGetGEPSourceElementType(gep);
    Operation link = {.a = operand_of(draft, gep, 0)};
    if (LLVMGetTypeKind(type) != LLVMStructTypeKind)
        return link;
    link.selects_member = true;
    int64_t leading = leading_array_size(draft, type);
    bool stays_inside = LLVMGetNumOperands(gep) > 2 && LLVMIsNull(LLVMGetOperand(gep, 1));
    // A struct that is nothing but its array may also be the one element of a field of that size.
    if (stays_inside || leading < ir_size(draft->lowering->layout, type))
        link.leading_array_size = leading;
    return link;
}

void lower_gep(Draft *draft) {
    LLVMValueRef gep = draft->instruction;
    VariableId result = current_result(draft);
    if (!draft->lowering->is_instrumented && LLVMGetNumOperands(gep) > 2) {
        bool is_accessed = is_accessed_at_once(gep, 0);
        check_constant_indices(draft, LLVMGetOperand(gep, 0),
                               is_accessed && LLVMIsNull(LLVMGetOperand(gep, 1)));
        check_indices(draft, gep, is_accessed);
    }
    if (type_of(draft, result).kind != TYPE_POINTER) {
        emit_havoc(draft, (Operation){.result = result});
        return;
    }
    Chain chain = {draft, first_link(draft, gep), true};
    for (GepStep step = {.gep = gep}; next_gep_step(&step);)
        add_step(&chain, &step);
    flush(&chain);
    // The chain's last link is the instruction's value.
    draft->steps.items[draft->steps.count - 1].operation.result = result;
    draft->values.items[result].step = (uint32_t)draft->steps.count;
}
