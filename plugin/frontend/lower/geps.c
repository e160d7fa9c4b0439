// The structure of getelementptr, as an instruction or as a constant expression.
#include "plugin/frontend/lower/lowering.h"

enum { MAX_ROOT_STEPS = 64 };

bool next_gep_step(GepStep *step) {
    if (++step->operand >= (unsigned)LLVMGetNumOperands(step->gep))
        return false;
    step->index = LLVMGetOperand(step->gep, step->operand);
    step->container = step->selected;
    if (!step->container)
        step->selected = LLVMGetGEPSourceElementType(step->gep);
    else if (selects_field(step))
        step->selected =
            LLVMStructGetTypeAtIndex(step->container, (unsigned)LLVMConstIntGetZExtValue(step->index));
    else
        step->selected = LLVMGetElementType(step->container);
    return true;
}

bool selects_field(const GepStep *step) {
    return step->container && LLVMGetTypeKind(step->container) == LLVMStructTypeKind;
}

static bool could_be_padding(LLVMTypeRef type) {
    if (LLVMGetTypeKind(type) == LLVMArrayTypeKind)
        type = LLVMGetElementType(type);
    return LLVMGetTypeKind(type) == LLVMIntegerTypeKind && LLVMGetIntTypeWidth(type) == 8;
}

// Tail padding looks like a char field. It is taken for padding only after an array of at most one element,
// which is how a flexible one is declared.
bool selects_last_field(const GepStep *step) {
    unsigned last = LLVMCountStructElementTypes(step->container) - 1;
    unsigned field = (unsigned)LLVMConstIntGetZExtValue(step->index);
    if (field + 1 != last)
        return field == last;
    return LLVMGetTypeKind(step->selected) == LLVMArrayTypeKind && LLVMGetArrayLength2(step->selected) <= 1 &&
           could_be_padding(LLVMStructGetTypeAtIndex(step->container, last));
}

bool add_step_offset(const Lowering *lowering, const GepStep *step, int64_t *offset) {
    if (!ir_is_small_integer(step->index))
        return false;
    Integer index = LLVMConstIntGetSExtValue(step->index);
    Integer sum = *offset;
    if (index && selects_field(step)) {
        if (ir_size(lowering->layout, step->container) < 0)
            return false;
        sum += LLVMOffsetOfElement(lowering->layout, step->container, (unsigned)index);
    } else if (index) {
        int64_t stride = ir_size(lowering->layout, step->selected);
        if (stride < 0)
            return false;
        sum += index * stride;
    }
    if (!integer_fits_64(sum) || !range_contains(range_of_type(lowering->program->pointer_bits, true), sum))
        return false;
    *offset = (int64_t)sum;
    return true;
}

bool add_gep_offset(const Lowering *lowering, LLVMValueRef gep, int64_t *offset) {
    if (ir_type_kind(gep) != LLVMPointerTypeKind)
        return false;
    for (GepStep step = {.gep = gep}; next_gep_step(&step);)
        if (!add_step_offset(lowering, &step, offset))
            return false;
    return true;
}

LLVMValueRef root_of_address(LLVMValueRef address) {
    for (unsigned step = 0; step < MAX_ROOT_STEPS && ir_opcode(address) == LLVMGetElementPtr; step++)
        address = LLVMGetOperand(address, 0);
    return address;
}
