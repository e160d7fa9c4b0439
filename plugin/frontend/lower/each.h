// Loops over LLVM's lists.
#ifndef AI_PLUGIN_FRONTEND_LOWER_EACH_H
#define AI_PLUGIN_FRONTEND_LOWER_EACH_H

#include <llvm-c/Core.h>

#define EACH_BLOCK(block, function)                                                                          \
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); (block);                                \
         (block) = LLVMGetNextBasicBlock(block))
#define EACH_INSTRUCTION(instruction, block)                                                                 \
    for (LLVMValueRef instruction = LLVMGetFirstInstruction(block); (instruction);                           \
         (instruction) = LLVMGetNextInstruction(instruction))
#define EACH_USE(use, value) for (LLVMUseRef use = LLVMGetFirstUse(value); (use); (use) = LLVMGetNextUse(use))

#endif
