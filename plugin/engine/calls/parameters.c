#include "plugin/engine/calls/parameters.h"

#include "plugin/state/memory/extent.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/numbers/assume.h"

#include <string.h>

static bool is_main_with_arguments(const Context *context) {
    const Function *function = context->function;
    return context->kind == CONTEXT_START && strcmp(function->name, "main") == 0 &&
           function->parameter_count >= 2 && function->variables[1].type.kind == TYPE_INTEGER &&
           function->variables[1].type.bits <= 32 && function->variables[2].type.kind == TYPE_POINTER;
}

// argv has argc strings and a null pointer. argc may be 0.
static void pass_command_line(State *state, const Function *main, Value *arguments) {
    World *world = state->world;
    Bounds counts = {.range = {0, range_of_type(main->variables[1].type.bits, true).high},
                     .low = origin_here(&world->symbols, EVIDENCE_INPUT)};
    arguments[0].term = term_fresh(&state->numbers, &counts);
    ObjectId strings = object_for_site(world, REGION_HEAP, main->site, 0, "argv[]");
    ObjectId vector = object_for_site(world, REGION_ARGUMENT_VECTOR, main->site, 1, "argv");
    Value string = memory_allocate_input_string(state, strings);
    string = pointer_fresh(state, string.targets, true, NO_ORIGIN);
    int64_t unit = world->program->pointer_bits / 8;
    Block block = {
        .size = stored_from_size(state, term_times(&state->numbers, term_plus(arguments[0].term, 1), unit))};
    Run cells = {.end = block_limit(&block) / unit * unit,
                 .stored = stored_unlink(state, stored_from_value(state, &string)),
                 .kind = RUN_CELLS,
                 .unit = (uint8_t)unit};
    block.contents = contents_of_run(state, cells);
    block_set(state, vector, &block);
    arguments[1] = pointer_to(world, vector, 0);
}

// Each call that the analysis sees is checked against the promise.
void parameter_rely_on_promise(State *state, const Promise *promise, const Value *argument) {
    if (argument->type.kind != TYPE_POINTER || !targets_have_unknown(argument->targets))
        return;
    if (promise->is_nonnull || promise->valid_bytes > 0)
        assume_not_zero(&state->numbers, pointer_presence(argument));
    if (promise->valid_bytes > 0)
        extent_declare(state, argument, term_constant(promise->valid_bytes));
}

Value *parameters_of_context(State *state, const Context *context) {
    const Function *function = context->function;
    Value *arguments = ARENA_NEW(state_arena(state), Value, function->parameter_count);
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        arguments[i] = stored_to_value(state, context->arguments[i], function->variables[i + 1].type);
        parameter_rely_on_promise(state, &function->promises[i], &arguments[i]);
    }
    if (is_main_with_arguments(context))
        pass_command_line(state, function, arguments);
    return arguments;
}
