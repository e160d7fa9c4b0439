#include "plugin/engine/interfaces/survey/zeroed.h"

#include "plugin/engine/interfaces/survey/leaves.h"

static void mark_zeroed(void *model, MemberId id, int64_t offset) {
    (void)offset;
    member_place(model, id)->is_zeroed = true;
}

static void note_zeroed(const FunctionReading *reading, VariableId pointer, RecordId record) {
    Lineage lineage = record ? lineage_of(reading, pointer) : (Lineage){0};
    for (uint32_t i = 0; i < lineage.leaves.count; i++) {
        const Operation *call = reading->function->variables[lineage.leaves.items[i]].definition;
        const Callees *callees =
            call && call->kind == OPERATION_CALL ? reading->routine->file->callees[call->site] : NULL;
        for (size_t j = 0; callees && j < callees->routines.count; j++)
            if (callees->routines.items[j]->conduct.may_zero &&
                !result_place(callees->routines.items[j])->type.record)
                each_member_within(reading->model->layouts, record, 0, INT64_MAX, mark_zeroed,
                                   reading->model);
    }
}

static void read_zeroed(const FunctionReading *reading, const Operation *operation) {
    const InferenceFile *file = reading->routine->file;
    const Place *member = member_of(reading, operation);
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
