#include "plugin/engine/interfaces/run/characters.h"

#include "plugin/program/cfa/shape.h"
#include "plugin/program/contracts/traits.h"
#include "plugin/state/memory/merge_states.h"
#include "plugin/state/numbers/assume.h"

#include <string.h>

static const Operation *definition_of(const Function *function, VariableId id, OperationKind kind) {
    const Operation *definition = function->variables[id].definition;
    while (definition && definition->kind == OPERATION_ASSIGN && definition->variant == ASSIGN_RESIZE)
        definition = function->variables[definition->a].definition;
    return definition && definition->kind == kind ? definition : NULL;
}

static bool calls_library(const Frame *frame, const Operation *call, const char *names) {
    const Function *callee =
        call ? function_named_by(frame->analyzer->program, &frame->function->variables[call->a]) : NULL;
    return callee && function_info(frame->analyzer, callee)->contract && is_among(callee->name, names);
}

// `(*__ctype_b_loc())[c] & mask`, where the class of control characters is bit 9 in big-endian order.
static VariableId character_in_lookup(const Frame *frame, const Operation *masking) {
    const Function *function = frame->function;
    const Variable *mask = &function->variables[masking->b];
    Integer control = frame->analyzer->program->is_big_endian ? 0x200 : 0x2;
    const Operation *entry = mask->kind == VARIABLE_INTEGER && !(mask->integer & control)
                                 ? definition_of(function, masking->a, OPERATION_LOAD)
                                 : NULL;
    const Operation *address =
        entry && entry->size == 2 ? definition_of(function, entry->a, OPERATION_ASSIGN) : NULL;
    if (!address || address->variant != ASSIGN_OFFSET || address->size != 2 || address->offset)
        return 0;
    const Operation *table = definition_of(function, address->a, OPERATION_LOAD);
    return table && calls_library(frame, definition_of(function, table->a, OPERATION_CALL), "__ctype_b_loc")
               ? address->b
               : 0;
}

static VariableId tested_character(const Frame *frame, const Operation *operation) {
    if (operation->kind == OPERATION_ASSIGN)
        return operation->variant == ASSIGN_ARITHMETIC && operation->arithmetic == ARITHMETIC_AND
                   ? character_in_lookup(frame, operation)
                   : 0;
    bool is_test =
        operation->argument_count == 1 &&
        calls_library(
            frame, operation,
            "isalnum isalpha isblank isdigit isgraph islower isprint ispunct isspace isupper isxdigit");
    return is_test ? operation->arguments[0] : 0;
}

Value tie_to_character(const Frame *frame, State *state, const Operation *operation, Value result) {
    VariableId tested = result.type.kind == TYPE_INTEGER && state_is_reachable(state)
                            ? tested_character(frame, operation)
                            : 0;
    Value character = frame_read(frame, state, tested);
    if (character.type.kind != TYPE_INTEGER)
        return result;
    Value results[] = {value_of_term(term_constant(0), result.type), result};
    Path paths[] = {{*state, &results[0], 0}, {*state, &results[1], 0}};
    assume_comparison(&paths[1].state.numbers, COMPARE_NE, character.term, term_constant(0),
                      character.type.bits);
    merge_paths(&(PathMerge){.value_count = 1}, &paths[0], &paths[1]);
    *state = paths[0].state;
    return results[0];
}
