// Turns a hand-written offsetof, `(size_t)&((T *)0)->member`, into arithmetic on integers.
#include "plugin/frontend/lower/lowering.h"

enum { MAX_DEPTH = 16 };

// The sum of the steps from null. It has instructions, at the builder's position, only for variable indices.
static LLVMValueRef offset_from_null(const Lowering *lowering, LLVMValueRef address, LLVMTypeRef type) {
    LLVMBuilderRef builder = lowering->ir_builder;
    LLVMValueRef sum = LLVMConstNull(type);
    for (; ir_opcode(address) == LLVMGetElementPtr; address = LLVMGetOperand(address, 0)) {
        for (GepStep step = {.gep = address}; next_gep_step(&step);) {
            int64_t bytes = 0;
            bool is_constant = add_step_offset(lowering, &step, &bytes);
            if (!is_constant)
                bytes = ir_size(lowering->layout, step.selected);
            if (!is_constant && (bytes < 0 || selects_field(&step) || LLVMIsAConstant(step.index)))
                return NULL;
            LLVMValueRef term = LLVMConstInt(type, (unsigned long long)bytes, true);
            if (!is_constant)
                term =
                    LLVMBuildMul(builder, LLVMBuildIntCast2(builder, step.index, type, true, ""), term, "");
            sum = LLVMBuildAdd(builder, sum, term, "");
        }
    }
    return sum;
}

static LLVMValueRef fold_cast(const Lowering *lowering, LLVMValueRef cast) {
    LLVMValueRef address = LLVMGetOperand(cast, 0);
    if (ir_type_kind(address) != LLVMPointerTypeKind || LLVMGetPointerAddressSpace(LLVMTypeOf(address)) ||
        !LLVMIsAConstantPointerNull(root_of_address(address)))
        return cast;
    LLVMValueRef offset =
        offset_from_null(lowering, address, LLVMIntPtrTypeInContext(lowering->context, lowering->layout));
    return offset ? LLVMBuildIntCast2(lowering->ir_builder, offset, LLVMTypeOf(cast), false, "") : cast;
}

static LLVMValueRef fold_constant(const Lowering *lowering, LLVMValueRef constant, unsigned depth);

static LLVMValueRef fold_indices(const Lowering *lowering, LLVMValueRef gep, unsigned depth) {
    unsigned count = (unsigned)LLVMGetNumOperands(gep);
    LLVMValueRef *operands = ARENA_NEW(lowering->temporary, LLVMValueRef, count);
    bool has_changed = false;
    for (unsigned i = 0; i < count; i++) {
        operands[i] = fold_constant(lowering, LLVMGetOperand(gep, i), depth + 1);
        has_changed |= operands[i] != LLVMGetOperand(gep, i);
    }
    if (!has_changed)
        return gep;
    LLVMTypeRef type = LLVMGetGEPSourceElementType(gep);
    return LLVMIsInBounds(gep) ? LLVMConstInBoundsGEP2(type, operands[0], operands + 1, count - 1)
                               : LLVMConstGEP2(type, operands[0], operands + 1, count - 1);
}

static LLVMValueRef fold_constant(const Lowering *lowering, LLVMValueRef constant, unsigned depth) {
    if (!LLVMIsAConstantExpr(constant) || depth > MAX_DEPTH)
        return constant;
    LLVMOpcode opcode = ir_opcode(constant);
    if (opcode == LLVMGetElementPtr)
        return fold_indices(lowering, constant, depth);
    if (ir_type_kind(constant) != LLVMIntegerTypeKind)
        return constant;
    if (opcode == LLVMPtrToInt)
        return fold_cast(lowering, constant);
    LLVMValueRef left = fold_constant(lowering, LLVMGetOperand(constant, 0), depth + 1);
    if (!LLVMIsAConstantInt(left))
        return constant;
    if (opcode == LLVMTrunc)
        return LLVMConstTrunc(left, LLVMTypeOf(constant));
    LLVMValueRef right = LLVMGetNumOperands(constant) == 2
                             ? fold_constant(lowering, LLVMGetOperand(constant, 1), depth + 1)
                             : NULL;
    return LLVMIsAConstantInt(right) ? LLVMBuildBinOp(lowering->ir_builder, opcode, left, right, "")
                                     : constant;
}

void fold_offsets(Lowering *lowering, LLVMValueRef function) {
    EACH_BLOCK(block, function) {
        EACH_INSTRUCTION(instruction, block) {
            for (int i = 0; i < LLVMGetNumOperands(instruction); i++) {
                LLVMValueRef operand = LLVMGetOperand(instruction, (unsigned)i);
                if (LLVMIsAConstantExpr(operand))
                    LLVMSetOperand(instruction, (unsigned)i, fold_constant(lowering, operand, 0));
            }
            if (!LLVMIsAPtrToIntInst(instruction))
                continue;
            LLVMPositionBuilderBefore(lowering->ir_builder, instruction);
            LLVMValueRef offset = fold_cast(lowering, instruction);
            if (offset != instruction)
                LLVMReplaceAllUsesWith(instruction, offset);
        }
    }
}
