#include "plugin/hosts/clang/intrinsics.h"

#include <llvm/IR/Constants.h>
#include <llvm/IR/DebugInfo.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Instructions.h>
#include <llvm/Transforms/Utils/Cloning.h>

using namespace llvm;

// UBSan's data begins with a position. Without one, the check takes that of its code.
static void forget_position(const CallInst &handler) {
    auto *data = dyn_cast<GlobalVariable>(handler.getArgOperand(0));
    auto *fields = data ? dyn_cast<ConstantStruct>(data->getInitializer()) : nullptr;
    if (!fields)
        return;
    SmallVector<Constant *> values;
    for (Value *field : fields->operand_values())
        values.push_back(cast<Constant>(field));
    values[0] = Constant::getNullValue(values[0]->getType());
    data->setInitializer(ConstantStruct::get(fields->getType(), values));
}

static void forget_positions(Function &function) {
    stripDebugInfo(function);
    for (const Instruction &instruction : instructions(function))
        if (const auto *call = dyn_cast<CallInst>(&instruction);
            call && call->getCalledOperand()->getName().starts_with("__ubsan_handle_"))
            forget_position(*call);
}

// Inlining appends `.i` to names, and the lowering takes `add.i` for the imaginary part of a sum.
static void rename_arithmetic(Function &function) {
    for (Instruction &instruction : instructions(function))
        if (is_contained({"add", "sub", "mul", "neg"}, instruction.getName()))
            instruction.setName(instruction.getName().str() + "_");
}

static void inline_calls(Function &function) {
    SmallVector<CallInst *> calls;
    for (Use &use : function.uses())
        if (auto *call = dyn_cast<CallInst>(use.getUser());
            call && call->isCallee(&use) && call->getCalledFunction() && call->getFunction() != &function)
            calls.push_back(call);
    for (CallInst *call : calls) {
        InlineFunctionInfo information;
        InlineFunction(*call, information, /*MergeAttributes=*/false, /*CalleeAAR=*/nullptr,
                       /*InsertLifetime=*/false);
    }
}

void inline_intrinsics(ArrayRef<Function *> functions) {
    // One that is called through a pointer needs positions of its own.
    SmallVector<Function *> called;
    copy_if(functions, std::back_inserter(called), [](Function *each) { return !each->hasAddressTaken(); });
    for (Function *function : called) {
        forget_positions(*function);
        rename_arithmetic(*function);
    }
    for (Function *function : called) {
        inline_calls(*function);
        if (function->use_empty())
            function->eraseFromParent();
    }
}
