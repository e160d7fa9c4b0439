// Pads the program's locals and globals, and enters them in the library's table of live objects.
#include "plugin/hosts/audit/auditor.h"

#include <llvm-c/Comdat.h>
#include <string.h>

typedef VECTOR(LLVMValueRef) Values;

// The linker may choose another definition, or lay a section's globals out as one array.
static bool has_own_storage(LLVMValueRef global) {
    LLVMLinkage linkage = LLVMGetLinkage(global);
    const char *section = LLVMGetSection(global);
    return !LLVMIsDeclaration(global) && !(section && *section) && !LLVMGetComdat(global) &&
           (linkage == LLVMExternalLinkage || linkage == LLVMInternalLinkage ||
            linkage == LLVMPrivateLinkage);
}

LLVMValueRef size_of_storage(const Auditor *auditor, LLVMValueRef value) {
    if (ir_calls(value, "llvm.threadlocal.address"))
        value = LLVMGetOperand(value, 0);
    bool is_local = LLVMIsAAllocaInst(value) != NULL;
    if (!is_local && !(LLVMIsAGlobalVariable(value) && has_own_storage(value)))
        return NULL;
    int64_t size =
        ir_size(auditor->layout, is_local ? LLVMGetAllocatedType(value) : LLVMGlobalGetValueType(value));
    if (size < 0)
        return NULL;
    LLVMValueRef count = is_local ? as_word(auditor, LLVMGetOperand(value, 0)) : word_of(auditor, 1);
    return LLVMBuildMul(auditor->builder, count, word_of(auditor, (uint64_t)size), "");
}

static bool is_address_taken(LLVMValueRef alloca) {
    EACH_USE(use, alloca) {
        LLVMValueRef user = LLVMGetUser(use);
        if (!LLVMIsALoadInst(user) && !(LLVMIsAStoreInst(user) && LLVMGetOperand(user, 0) != alloca))
            return true;
    }
    return false;
}

static void track_local(const Auditor *auditor, LLVMValueRef alloca) {
    LLVMBuilderRef builder = auditor->builder;
    LLVMPositionBuilderBefore(builder, alloca);
    LLVMValueRef size = size_of_storage(auditor, alloca);
    if (!size)
        return;
    LLVMValueRef padded =
        LLVMBuildArrayAlloca(builder, LLVMInt8TypeInContext(auditor->context),
                             LLVMBuildAdd(builder, size, word_of(auditor, AUDIT_PADDING), ""), "");
    LLVMSetAlignment(padded, LLVMGetAlignment(alloca));
    call_runtime(auditor, "__ai_audit_local", false, (LLVMValueRef[]){padded, size}, 2);
    LLVMReplaceAllUsesWith(alloca, padded);
    LLVMInstructionEraseFromParent(alloca);
}

static void leave_at_returns(const Auditor *auditor, LLVMValueRef function) {
    move_to_start(auditor, LLVMGetEntryBasicBlock(function));
    LLVMValueRef depth = call_runtime(auditor, "__ai_audit_enter", true, NULL, 0);
    EACH_BLOCK(block, function) {
        LLVMValueRef end = LLVMGetBasicBlockTerminator(block), last = LLVMGetPreviousInstruction(end);
        if (!LLVMIsAReturnInst(end) && !LLVMIsAResumeInst(end))
            continue;
        bool is_tail_call = LLVMIsACallInst(last) && LLVMGetTailCallKind(last) == LLVMTailCallKindMustTail;
        LLVMPositionBuilderBefore(auditor->builder, is_tail_call ? last : end);
        call_runtime(auditor, "__ai_audit_leave", false, &depth, 1);
    }
}

static bool may_shrink_stack(LLVMValueRef instruction) {
    LLVMValueRef callee = ir_callee(instruction);
    return callee &&
           (ir_name_starts(callee, "llvm.stackrestore") || strstr(ir_name(callee), "setjmp") ||
            ir_attribute(instruction, LLVMAttributeFunctionIndex, ir_attribute_kind("returns_twice")));
}

static void unwind_after(const Auditor *auditor, LLVMValueRef call) {
    static const char NAME[] = "llvm.stacksave";
    LLVMTypeRef pointer = LLVMPointerTypeInContext(auditor->context, 0);
    LLVMValueRef save =
        LLVMGetIntrinsicDeclaration(auditor->module, LLVMLookupIntrinsicID(NAME, strlen(NAME)), &pointer, 1);
    LLVMPositionBuilderBefore(auditor->builder, LLVMGetNextInstruction(call));
    LLVMValueRef top = LLVMBuildCall2(auditor->builder, LLVMGlobalGetValueType(save), save, NULL, 0, "");
    call_runtime(auditor, "__ai_audit_unwind", false, &top, 1);
}

void track_locals(const Auditor *auditor, LLVMValueRef function) {
    Values locals = {0};
    EACH_BLOCK(block, function) {
        EACH_INSTRUCTION(instruction, block) {
            if (LLVMIsAAllocaInst(instruction) && is_address_taken(instruction))
                VECTOR_PUSH(auditor->arena, locals, instruction);
            else if (may_shrink_stack(instruction))
                unwind_after(auditor, instruction);
        }
    }
    for (size_t i = 0; i < locals.count; i++)
        track_local(auditor, locals.items[i]);
    if (locals.count)
        leave_at_returns(auditor, function);
}

static LLVMValueRef pad_global(const Auditor *auditor, LLVMValueRef global) {
    LLVMValueRef parts[] = {
        LLVMGetInitializer(global),
        LLVMConstNull(LLVMArrayType2(LLVMInt8TypeInContext(auditor->context), AUDIT_PADDING))};
    LLVMValueRef contents = LLVMConstStructInContext(auditor->context, parts, COUNT_OF(parts), false);
    const char *name = arena_format(auditor->arena, "%s", ir_name(global));
    LLVMSetValueName2(global, "", 0);
    LLVMValueRef padded = LLVMAddGlobal(auditor->module, LLVMTypeOf(contents), name);
    LLVMSetInitializer(padded, contents);
    LLVMSetLinkage(padded, LLVMGetLinkage(global));
    LLVMSetVisibility(padded, LLVMGetVisibility(global));
    LLVMSetGlobalConstant(padded, LLVMIsGlobalConstant(global));
    LLVMSetAlignment(padded, LLVMGetAlignment(global));
    LLVMReplaceAllUsesWith(global, padded);
    LLVMDeleteGlobal(global);
    return padded;
}

static bool is_trackable(LLVMValueRef global) {
    return has_own_storage(global) && !LLVMIsThreadLocal(global) &&
           !LLVMGetPointerAddressSpace(LLVMTypeOf(global)) && !ir_name_starts(global, CLAIM_PREFIX);
}

void track_globals(const Auditor *auditor) {
    Values globals = {0};
    for (LLVMValueRef each = LLVMGetFirstGlobal(auditor->module); each; each = LLVMGetNextGlobal(each))
        if (is_trackable(each))
            VECTOR_PUSH(auditor->arena, globals, each);
    LLVMValueRef *words = ARENA_NEW(auditor->arena, LLVMValueRef, 2 * globals.count + 2), *next = words;
    for (size_t i = 0; i < globals.count; i++) {
        LLVMValueRef size = size_of_storage(auditor, globals.items[i]);
        *next++ = LLVMConstPtrToInt(pad_global(auditor, globals.items[i]), auditor->word);
        *next++ = size;
    }
    next[0] = next[1] = word_of(auditor, 0);
    LLVMValueRef extents = LLVMConstArray2(auditor->word, words, 2 * globals.count + 2);
    LLVMSetInitializer(LLVMAddGlobal(auditor->module, LLVMTypeOf(extents), "__ai_audit_globals"), extents);
}
