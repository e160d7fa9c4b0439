#include "plugin/engine/interfaces/survey/conduct.h"

#include "plugin/engine/interfaces/model/conjectures.h"
#include "plugin/engine/interfaces/survey/leaves.h"
#include "plugin/program/contracts/contract.h"

#include <string.h>

typedef struct {
    Model *model;
    Routine *routine;
    bool may_return; // after the operation being read
} ConductScan;

const Contract *contract_for(const InferenceFile *file, const Routine *routine) {
    Contracts *contracts = file->input->settings->contracts;
    bool is_own = routine->has_body && routine->file == file && !routine->function->is_inline_copy;
    return contracts && !is_own ? contracts_find(contracts, routine->owner.name) : NULL;
}

static void note_history(const ConductScan *scan, uint32_t bit) {
    Conduct *conduct = &scan->routine->conduct;
    if (scan->may_return)
        conduct->history = bit_set_with(scan->model->arena, conduct->history, bit);
}

static void note_read(void *context, MemberId id, int64_t offset) {
    (void)offset;
    const ConductScan *scan = context;
    Conduct *conduct = &scan->routine->conduct;
    conduct->touches = bit_set_with(scan->model->arena, conduct->touches, id);
    routines_add(scan->model, &member_place(scan->model, id)->readers, scan->routine);
}

static void add_writer(Model *model, Place *member, Routine *routine) {
    MemberWriter writer = {.routine = routine};
    if (place_is_pointer(member))
        writer.bit = model->history_bits++;
    VECTOR_PUSH(model->arena, member->writers, writer);
}

static void note_write(void *context, MemberId id, int64_t offset) {
    const ConductScan *scan = context;
    Place *member = member_place(scan->model, id);
    Conduct *conduct = &scan->routine->conduct;
    note_read(context, id, offset);
    conduct->stores_members = true;
    // Routines are read one after the other.
    if (!member->writers.count || member->writers.items[member->writers.count - 1].routine != scan->routine)
        add_writer(scan->model, member, scan->routine);
    if (scan->may_return)
        conduct->writes = bit_set_with(scan->model->arena, conduct->writes, id);
    if (place_is_pointer(member))
        note_history(scan, member->writers.items[member->writers.count - 1].bit);
}

static void note_overlaid(void *context, MemberId id, int64_t offset) {
    const ConductScan *scan = context;
    Place *member = member_place(scan->model, id);
    note_write(context, id, offset);
    member->is_barred = member->writers.items[member->writers.count - 1].overlays = true;
}

static void bar_member(void *model, MemberId id, int64_t offset) {
    (void)offset;
    member_place(model, id)->is_barred = true;
}

// A store through a union also changes the structs that share those bytes.
static void bar_twins(Model *model, const MemberPath *path) {
    const Layouts *layouts = model->layouts;
    int64_t offset = 0;
    for (uint32_t i = path->step_count; i-- > 0;) {
        const RecordMember *step = &layouts->members[path->steps[i]];
        const SourceType *stored = &layouts->members[path_member(path)].type;
        const Record *record = &layouts->records[step->record];
        offset += step->offset;
        for (MemberId id = record->first_member;
             record->is_union && id < record->first_member + record->member_count; id++)
            if (id != path->steps[i] && layouts->members[id].type.kind == SOURCE_RECORD)
                each_member_within(layouts, layouts->members[id].type.record, offset,
                                   stored->length ? INT64_MAX : offset + stored->size, bar_member, model);
    }
}

static bool is_own_local(const FunctionReading *reading, VariableId pointer) {
    Lineage lineage = lineage_of(reading, pointer);
    for (uint32_t i = 0; i < lineage.leaves.count; i++) {
        const Operation *definition = reading->function->variables[lineage.leaves.items[i]].definition;
        if (!definition || definition->kind != OPERATION_ALLOCATE)
            return false;
    }
    return !lineage.is_cut;
}

static void note_raw_write(const ConductScan *scan, const FunctionReading *reading,
                           const Operation *operation) {
    Type type = reading->function->variables[operation->b].type;
    bool is_scalar = operation->kind == OPERATION_STORE;
    if (!is_scalar || type.kind != TYPE_FLOAT)
        note_history(
            scan, history_of_store(is_scalar && type.kind == TYPE_POINTER, is_scalar ? operation->size : 1));
}

static void read_write(ConductScan *scan, const FunctionReading *reading, const Operation *operation) {
    const Layouts *layouts = scan->model->layouts;
    const LayoutMap *map = &scan->routine->file->map;
    MemberPath path = operation->member ? map_path(map, operation->member) : (MemberPath){0};
    bool is_named = operation->member && operation->kind == OPERATION_STORE;
    if (is_named)
        note_write(scan, path_member(&path), 0);
    each_overlaid_member(layouts, &path, note_overlaid, scan);
    bar_twins(scan->model, &path);
    if (operation->kind != OPERATION_FORGET)
        each_member_within(layouts, map->records[operation->record], 0, INT64_MAX, note_write, scan);
    each_member_within(layouts, map->records[operation->source_record], 0, INT64_MAX, note_read, scan);
    if (is_own_local(reading, operation->a))
        return;
    scan->routine->conduct.is_impure = true;
    scan->routine->conduct.may_zero |= operation->kind == OPERATION_FILL && !operation->record;
    if (is_named ? !path_is_plain(layouts, &path) : !operation->record)
        note_raw_write(scan, reading, operation);
}

static void note_unknown_code(const ConductScan *scan) {
    scan->routine->conduct.runs_unknown_code = scan->routine->conduct.is_impure = true;
    note_history(scan, HISTORY_UNKNOWN_CODE);
}

// What a contract writes is found out by running it.
static void read_call(const ConductScan *scan, const Operation *call) {
    const Callees *callees = scan->routine->file->callees[call->site];
    Conduct *conduct = &scan->routine->conduct;
    if (callees->hook)
        conduct->hooks = bit_set_with(scan->model->arena, conduct->hooks, callees->hook->id);
    if (!callees->is_complete) {
        note_unknown_code(scan);
        return;
    }
    for (size_t i = 0; i < callees->routines.count; i++) {
        Routine *callee = callees->routines.items[i];
        const Contract *contract = contract_for(scan->routine->file, callee);
        conduct->is_impure |= contract != NULL;
        callee->conduct.may_zero |= contract && strcmp(contract->name, "calloc") == 0;
        if (!contract && (!callee->has_body || callee->function->is_replaceable))
            note_unknown_code(scan);
        else
            VECTOR_PUSH(scan->model->arena, scan->routine->certain_calls,
                        (CertainCall){callee, scan->may_return});
    }
}

static void read_operation(ConductScan *scan, const FunctionReading *reading, const Operation *operation) {
    const Place *member = member_of(reading, operation);
    if (operation->kind == OPERATION_LOAD && member)
        note_read(scan, member->id, 0);
    else if (operation->kind == OPERATION_CALL)
        read_call(scan, operation);
    else if (operation->kind == OPERATION_HAVOC && (operation->runs_code || operation->writes_memory))
        note_unknown_code(scan);
    else if (operation->kind >= OPERATION_STORE && operation->kind <= OPERATION_FORGET)
        read_write(scan, reading, operation);
}

static const bool *locations_that_return(Arena *scratch, const Function *function) {
    bool *returns = ARENA_NEW(scratch, bool, function->location_count);
    LocationId *stack = ARENA_NEW(scratch, LocationId, function->location_count);
    size_t count = 0;
    if (function->exit != NO_LOCATION)
        returns[stack[count++] = function->exit] = true;
    while (count > 0) {
        const Location *location = &function->locations[stack[--count]];
        for (uint32_t i = 0; i < location->incoming_count; i++) {
            LocationId source = function->edges[location->incoming[i]].source;
            if (!returns[source])
                returns[stack[count++] = source] = true;
        }
    }
    return returns;
}

static void read_function(Arena *scratch, Model *model, Routine *routine) {
    ArenaMark mark = arena_mark(scratch);
    const Function *function = routine->function;
    FunctionReading reading = reading_of(scratch, model, routine);
    const bool *returns = locations_that_return(scratch, function);
    for (const Edge *edge = function->edges; edge < function->edges + function->edge_count; edge++)
        for (uint32_t i = 0; i < edge->operation_count; i++)
            read_operation(&(ConductScan){model, routine, returns[edge->target]}, &reading,
                           &edge->operations[i]);
    arena_release(scratch, mark);
}

static void read_initialisers(Model *model, Routine *routine) {
    const Program *program = routine->file->program;
    for (const Object *object = program->objects + 1; object < program->objects + program->object_count;
         object++)
        if (object->kind == OBJECT_GLOBAL && !object->is_undefined)
            each_member_within(model->layouts, routine->file->map.records[object->record], 0, INT64_MAX,
                               note_write, &(ConductScan){model, routine, false});
}

void survey_conduct(Arena *scratch, Model *model) {
    for (size_t i = 0; i < model->order.count; i++) {
        if (model->order.items[i]->function)
            read_function(scratch, model, model->order.items[i]);
        else
            read_initialisers(model, model->order.items[i]);
    }
}

static bool conduct_add(Arena *arena, Conduct *conduct, const CertainCall *call) {
    const Conduct before = *conduct, *callee = &call->callee->conduct;
    if (call->may_return) {
        conduct->history = bit_set_union(arena, conduct->history, callee->history);
        conduct->writes = bit_set_union(arena, conduct->writes, callee->writes);
        conduct->hooks = bit_set_union(arena, conduct->hooks, callee->hooks);
    }
    conduct->touches = bit_set_union(arena, conduct->touches, callee->touches);
    conduct->tests = bit_set_union(arena, conduct->tests, callee->tests);
    conduct->runs_unknown_code |= callee->runs_unknown_code;
    conduct->is_impure |= callee->is_impure;
    conduct->stores_members |= callee->stores_members && call->may_return;
    conduct->may_zero |= callee->may_zero && !result_place(call->callee)->type.record &&
                         place_is_pointer(result_place(call->callee));
    return conduct->history != before.history || conduct->writes != before.writes ||
           conduct->hooks != before.hooks || conduct->touches != before.touches ||
           conduct->tests != before.tests || conduct->runs_unknown_code != before.runs_unknown_code ||
           conduct->stores_members != before.stores_members || conduct->is_impure != before.is_impure ||
           conduct->may_zero != before.may_zero;
}

void conduct_close(Model *model) {
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (size_t i = 0; i < model->order.count; i++) {
            Routine *routine = model->order.items[i];
            for (size_t j = 0; j < routine->certain_calls.count; j++)
                has_grown |= conduct_add(model->arena, &routine->conduct, &routine->certain_calls.items[j]);
        }
    }
}
