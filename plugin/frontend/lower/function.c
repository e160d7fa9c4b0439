// Lowers one function, step by step.
#include "plugin/frontend/lower/draft.h"

static Promise promise_of(const Lowering *lowering, LLVMValueRef function, unsigned parameter) {
    LLVMAttributeRef bytes = ir_attribute(function, parameter + 1, lowering->attributes.dereferenceable);
    LLVMAttributeRef object = ir_attribute(function, parameter + 1, lowering->attributes.by_value);
    bool is_copied = object != NULL;
    if (!object)
        object = ir_attribute(function, parameter + 1, lowering->attributes.struct_return);
    int64_t size = bytes ? (int64_t)LLVMGetEnumAttributeValue(bytes) : 0;
    if (object)
        size = ir_size(lowering->layout, LLVMGetTypeAttributeValue(object));
    return (Promise){.is_nonnull = bytes || object ||
                                   ir_attribute(function, parameter + 1, lowering->attributes.nonnull),
                     .is_copied = is_copied,
                     .valid_bytes = size > 0 ? size : 0};
}

static void lower_signature(Lowering *lowering, LLVMValueRef source, Function *function) {
    LLVMTypeRef type = LLVMGlobalGetValueType(source);
    // A naked function returns from within its assembly.
    function->is_defined = !LLVMIsDeclaration(source) &&
                           !ir_attribute(source, LLVMAttributeFunctionIndex, lowering->attributes.naked);
    function->is_replaceable = is_replaceable(source);
    function->is_inline_copy = LLVMGetLinkage(source) == LLVMAvailableExternallyLinkage;
    function->is_variadic = LLVMIsFunctionVarArg(type);
    function->result_type = lower_type(lowering, LLVMGetReturnType(type));
    function->returns_unsigned = sign_of_result(lowering, source) == SIGN_UNSIGNED;
    function->parameter_count = LLVMCountParams(source);
    function->exit = NO_LOCATION;
    Promise *promises = ARENA_NEW(lowering->arena, Promise, function->parameter_count);
    for (unsigned i = 0; i < function->parameter_count; i++)
        promises[i] = promise_of(lowering, source, i);
    function->promises = promises;
    function->signature = read_signature(lowering, source);
}

static void list_blocks(Draft *draft) {
    size_t count = (size_t)LLVMCountBasicBlocks(draft->source) + 1;
    draft->blocks.items = ARENA_NEW(draft->arena, DraftBlock, count);
    draft->blocks.count = draft->blocks.capacity = count;
    BlockId id = 0;
    EACH_BLOCK(source, draft->source) {
        table_slot(draft->arena, &draft->block_ids, source)->number = id;
        draft->blocks.items[id].source = source;
        draft->blocks.items[id++].handler =
            handler_of_branch(draft->lowering, LLVMGetBasicBlockTerminator(source));
    }
    for (id = 0; id < count; id++) {
        const Handler *handler = &draft->blocks.items[id].handler;
        if (handler->kind != HANDLER_NONE) {
            size_t target = table_get(&draft->block_ids, LLVMGetInstructionParent(handler->call)).number;
            draft->blocks.items[target].is_handler = true;
        }
    }
}

// Growing these vectors step by step would copy them, and touch twice the memory.
static void reserve_space(Draft *draft) {
    size_t count = 0;
    EACH_BLOCK(block, draft->source) {
        EACH_INSTRUCTION(instruction, block) {
            count++;
        }
    }
    draft->steps.capacity = draft->values.capacity = count + count / 2;
    draft->arcs.capacity = 2 * draft->blocks.count;
    draft->steps.items = arena_allocate(draft->arena, draft->steps.capacity * sizeof(DraftStep));
    draft->values.items = arena_allocate(draft->arena, draft->values.capacity * sizeof(DraftValue));
    draft->arcs.items = arena_allocate(draft->arena, draft->arcs.capacity * sizeof(Arc));
}

static void add_phi(Draft *draft, BlockId id, VariableId phi) {
    DraftBlock *block = &draft->blocks.items[id];
    VECTOR_PUSH(draft->arena, block->phis, phi);
    draft->values.items[phi].block = id;
    draft->values.items[phi].phi = (uint32_t)block->phis.count;
}

static void lower_parameters(Draft *draft) {
    const Lowering *lowering = draft->lowering;
    new_variable(draft, VARIABLE_ARBITRARY, (Type){.kind = TYPE_OPAQUE});
    for (unsigned i = 0; i < draft->function->parameter_count; i++)
        variable_of(draft, LLVMGetParam(draft->source, i));
    for (unsigned i = 0; i < draft->function->parameter_count; i++) {
        LLVMAttributeRef by_value = ir_attribute(draft->source, i + 1, lowering->attributes.by_value);
        if (by_value)
            copy_parameter(draft, LLVMGetParam(draft->source, i), LLVMGetTypeAttributeValue(by_value));
    }
}

// Code without a position of its own has the one before it in the block, or else the function's.
static void move_to(Draft *draft, LLVMValueRef instruction) {
    Position position = position_of_instruction(draft->lowering, instruction);
    draft->instruction = instruction;
    if (position.line)
        draft->position = position;
}

// Nothing runs after an assertion's failure, unless that was rerouted.
static bool ends_path(const Draft *draft, LLVMValueRef instruction) {
    return failed_assertion_text(draft->lowering, instruction) &&
           !table_get(&draft->lowering->failed_assertions, LLVMGetNextInstruction(instruction)).number;
}

static void lower_block(Draft *draft, DraftBlock *block) {
    LLVMValueRef terminator = LLVMGetBasicBlockTerminator(block->source);
    bool has_ended = false;
    draft->is_handler_lowered = false;
    for (LLVMValueRef each = LLVMGetFirstInstruction(block->source); each != terminator;
         each = LLVMGetNextInstruction(each)) {
        move_to(draft, each);
        if (LLVMIsAPHINode(each))
            add_phi(draft, draft->block, variable_of(draft, each));
        else
            lower_instruction(draft);
        if (!has_ended && ends_path(draft, each)) {
            has_ended = true;
            block->steps.end = (uint32_t)draft->steps.count;
        }
    }
    move_to(draft, terminator);
    lower_handler(draft);
    if (!has_ended)
        lower_terminator(draft);
}

static void lower_blocks(Draft *draft) {
    Position start = draft->position;
    BlockId exit = (BlockId)draft->blocks.count - 1;
    for (draft->block = 0; draft->block < exit; draft->block++) {
        DraftBlock *block = &draft->blocks.items[draft->block];
        // The entry's steps start with the copies of parameters.
        block->steps.first = block->steps.end = draft->block ? (uint32_t)draft->steps.count : 0;
        draft->position = start;
        if (!block->is_handler)
            lower_block(draft, block);
    }
    if (LLVMGetTypeKind(LLVMGetReturnType(LLVMGlobalGetValueType(draft->source))) != LLVMVoidTypeKind)
        add_phi(draft, exit, new_variable(draft, VARIABLE_DEFINED, draft->function->result_type));
}

void lower_function(Lowering *lowering, LLVMValueRef source, FunctionId id) {
    Function *function = &lowering->program->functions[id];
    lower_signature(lowering, source, function);
    if (!function->is_defined)
        return;
    Draft draft = {
        .lowering = lowering,
        .arena = lowering->temporary,
        .source = source,
        .id = id,
        .function = function,
        .is_unoptimised = table_get(&lowering->unoptimised_functions, source).number != 0,
        .position = lowering->sites.items[function->site].position,
    };
    list_blocks(&draft);
    reserve_space(&draft);
    lower_parameters(&draft);
    lower_blocks(&draft);
    connect_blocks(&draft);
    mark_live_code(&draft);
    infer_signs(&draft);
    build_automaton(&draft);
}
