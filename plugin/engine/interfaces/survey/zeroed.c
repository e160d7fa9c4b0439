#include "plugin/engine/interfaces/survey/zeroed.h"

#include "plugin/engine/interfaces/survey/leaves.h"
#include "plugin/program/cfa/operands.h"

static void mark_zeroed(void *model, MemberId id, int64_t offset) {
    (void)offset;
    member_place(model, id)->is_zeroed = true;
}

static void mark_records_of_size(Model *model, Integer size) {
    for (RecordId id = 1; size > 1 && id < model->layouts->record_count; id++)
        if (model->layouts->records[id].size == size)
            each_member_within(model->layouts, id, 0, INT64_MAX, mark_zeroed, model);
}

// The `sizeof` in a size tells the type, wherever the result goes.
static void note_constants(const FunctionReading *reading, VariableId size) {
    const Variable *variables = reading->function->variables;
    Lineage lineage = lineage_of(reading, size);
    if (variables[size].kind == VARIABLE_INTEGER)
        mark_records_of_size(reading->model, variables[size].integer);
    for (uint32_t i = 0; i < lineage.passed.count; i++) {
        const Operation *definition = variables[lineage.passed.items[i]].definition;
        for (uint32_t j = 0; definition && definition->kind == OPERATION_ASSIGN && j < 2; j++)
            if (variables[operand_at(definition, j)].kind == VARIABLE_INTEGER)
                mark_records_of_size(reading->model, variables[operand_at(definition, j)].integer);
    }
}

static bool may_return_zeros(const FunctionReading *reading, const Operation *call) {
    const Callees *callees =
        call && call->kind == OPERATION_CALL ? reading->routine->file->callees[call->site] : NULL;
    for (size_t i = 0; callees && i < callees->routines.count; i++)
        if (callees->routines.items[i]->conduct.may_zero &&
            !result_place(callees->routines.items[i])->type.record &&
            place_is_pointer(result_place(callees->routines.items[i])))
            return true;
    return false;
}

static void note_zeroed(const FunctionReading *reading, VariableId pointer, RecordId record) {
    Lineage lineage = record ? lineage_of(reading, pointer) : (Lineage){0};
    for (uint32_t i = 0; i < lineage.leaves.count; i++)
        if (may_return_zeros(reading, reading->function->variables[lineage.leaves.items[i]].definition))
            each_member_within(reading->model->layouts, record, 0, INT64_MAX, mark_zeroed, reading->model);
}

static void read_zeroed(const FunctionReading *reading, const Operation *operation) {
    const InferenceFile *file = reading->routine->file;
    const Place *member = member_of(reading, operation);
    for (uint32_t i = 0; may_return_zeros(reading, operation) && i < operation->argument_count; i++)
        note_constants(reading, operation->arguments[i]);
    if (operation->kind == OPERATION_COPY)
        note_zeroed(reading, operation->b, file->map.records[operation->record]);
    if (member)
        note_zeroed(reading, operation->a,
                    member_place(reading->model, file->map.members[operation->member->steps[0]])->record);
    if (member && operation->kind == OPERATION_STORE && place_is_pointer(member))
        note_zeroed(
            reading, operation->b,
            file->map.records[file->program->layouts.members[path_member(operation->member)].type.record]);
    const Callees *callees = operation->kind == OPERATION_CALL ? file->callees[operation->site] : NULL;
    const Routine *callee = callees && callees->routines.count ? callees->routines.items[0] : NULL;
    for (uint32_t i = 0; callee && i < callee->parameter_count && i < operation->argument_count; i++)
        note_zeroed(reading, operation->arguments[i], callee->places[i]->type.record);
}

void survey_zeroed(Arena *scratch, Model *model) {
    for (size_t i = 0; i < model->order.count; i++) {
        Routine *routine = model->order.items[i];
        const Function *function = routine->function;
        if (!function)
            continue;
        ArenaMark mark = arena_mark(scratch);
        FunctionReading reading = reading_of(scratch, model, routine);
        for (size_t j = 0; j < reading.operations.count; j++)
            read_zeroed(&reading, reading.operations.items[j]);
        if (function->exit != NO_LOCATION && function->locations[function->exit].phi_count)
            note_zeroed(&reading, function->locations[function->exit].phis[0],
                        result_place(routine)->type.record);
        arena_release(scratch, mark);
    }
}
