#include "plugin/engine/interfaces/survey/callees.h"

#include "plugin/engine/interfaces/model/conjectures.h"
#include "plugin/engine/interfaces/survey/leaves.h"
#include "plugin/program/cfa/shape.h"

enum { MOST_HOOKED = 4, MOST_CHECKED_IN_DEPTH = 8, MOST_GUESSED = 400 };

// Places between which function pointers are copied.
typedef struct PointerClass {
    struct PointerClass *parent;
    Routines targets;
    bool is_open; // it may also hold pointers that are not traced
} PointerClass;

typedef struct {
    Model *model;
    Arena *scratch;
    PointerClass *classes; // by place
    Routines address_taken;
} CallSurvey;

static PointerClass *class_of(const CallSurvey *survey, const Place *place) {
    PointerClass *class = &survey->classes[place->id];
    while (class->parent) {
        if (class->parent->parent)
            class->parent = class->parent->parent;
        class = class->parent;
    }
    return class;
}

static void add_target(const CallSurvey *survey, PointerClass *class, Routine *routine) {
    for (size_t i = 0; i < class->targets.count; i++)
        if (class->targets.items[i] == routine)
            return;
    VECTOR_PUSH(survey->model->arena, class->targets, routine);
}

static void unite(const CallSurvey *survey, PointerClass *class, PointerClass *other) {
    if (class == other)
        return;
    other->parent = class;
    class->is_open |= other->is_open;
    for (size_t i = 0; i < other->targets.count; i++)
        add_target(survey, class, other->targets.items[i]);
}

static Routine *routine_named_by(const InferenceFile *file, const Variable *variable) {
    const Function *function = function_named_by(file->program, variable);
    return function ? file->routines[function - file->program->functions] : NULL;
}

static void note_flow(const CallSurvey *survey, const FunctionReading *reading, VariableId value,
                      const Place *target) {
    if (!target || target->type.kind != SOURCE_FUNCTION_POINTER)
        return;
    Lineage lineage = lineage_of(reading, value);
    class_of(survey, target)->is_open |= lineage.is_cut;
    for (uint32_t i = 0; i < lineage.leaves.count; i++) {
        const Variable *leaf = &reading->function->variables[lineage.leaves.items[i]];
        Routine *named = routine_named_by(reading->routine->file, leaf);
        const Place *source = place_of_leaf(reading, lineage.leaves.items[i]);
        PointerClass *class = class_of(survey, target);
        if (named)
            add_target(survey, class, named);
        else if (source && source->type.kind == SOURCE_FUNCTION_POINTER)
            unite(survey, class, class_of(survey, source));
        else
            class->is_open |= leaf->kind != VARIABLE_ADDRESS || leaf->object;
    }
}

static void note_flows(const CallSurvey *survey, const FunctionReading *reading) {
    for (size_t i = 0; i < reading->operations.count; i++) {
        const Operation *operation = reading->operations.items[i];
        if (operation->kind == OPERATION_STORE)
            note_flow(survey, reading, operation->b, member_of(reading, operation));
        const Routine *callee =
            operation->kind == OPERATION_CALL
                ? routine_named_by(reading->routine->file, &reading->function->variables[operation->a])
                : NULL;
        for (uint32_t j = 0; callee && j < callee->parameter_count && j < operation->argument_count; j++)
            note_flow(survey, reading, operation->arguments[j], callee->places[j]);
    }
}

typedef struct {
    const CallSurvey *survey;
    Routine *target; // NULL if the patch is no function
} PatchFlow;

static void note_patch(void *context, MemberId id, int64_t offset) {
    (void)offset;
    const PatchFlow *flow = context;
    const Place *member = member_place(flow->survey->model, id);
    if (member->type.kind == SOURCE_FUNCTION_POINTER && flow->target)
        add_target(flow->survey, class_of(flow->survey, member), flow->target);
    else
        class_of(flow->survey, member)->is_open |= member->type.kind == SOURCE_FUNCTION_POINTER;
}

// The copy that initialises a local has no record of its own, so the members that it fills are not known.
static void note_initialisers(const CallSurvey *survey, const InferenceFile *file) {
    const Program *program = file->program;
    for (const Object *object = program->objects + 1; object < program->objects + program->object_count;
         object++) {
        RecordId record = file->map.records[object->record];
        int64_t size = survey->model->layouts->records[record].size;
        for (uint32_t i = 0; size > 0 && i < object->patch_count; i++) {
            const Object *target = &program->objects[object->patches[i].target];
            bool is_function = object->patches[i].target && target->kind == OBJECT_FUNCTION;
            int64_t offset = object->patches[i].offset % size;
            each_member_within(survey->model->layouts, record, offset, offset + 1, note_patch,
                               &(PatchFlow){survey, is_function ? file->routines[target->function] : NULL});
        }
    }
}

static void open_member(void *survey, MemberId id, int64_t offset) {
    (void)offset;
    class_of(survey, member_place(((CallSurvey *)survey)->model, id))->is_open = true;
}

// Bytes that are copied in from something other than the same record may be any pointers.
static void note_copies(CallSurvey *survey, const FunctionReading *reading) {
    const InferenceFile *file = reading->routine->file;
    for (size_t i = 0; i < reading->operations.count; i++) {
        const Operation *operation = reading->operations.items[i];
        const Variable *source = &reading->function->variables[operation->b];
        const Object *object =
            source->kind == VARIABLE_ADDRESS ? &file->program->objects[source->object] : NULL;
        bool is_traced = operation->kind == OPERATION_FILL || operation->kind == OPERATION_FORGET ||
                         (object ? object->record || (object->is_constant && !object->patch_count)
                                 : operation->source_record == operation->record);
        if (operation->record && !is_traced)
            each_member_within(survey->model->layouts, file->map.records[operation->record], 0, INT64_MAX,
                               open_member, survey);
    }
}

static bool may_be_called_by(const Routine *routine, const FunctionReading *reading, const Operation *call) {
    const Function *function = routine->function;
    if (function->parameter_count != call->argument_count &&
        !(function->is_variadic && function->parameter_count < call->argument_count))
        return false;
    for (uint32_t i = 0; i < function->parameter_count; i++)
        if (parameter_type(routine, i).kind != TYPE_OPAQUE &&
            !types_match(parameter_type(routine, i), reading->function->variables[call->arguments[i]].type))
            return false;
    return !call->result ||
           types_match(function->result_type, reading->function->variables[call->result].type);
}

static Callees indirect_callees(const CallSurvey *survey, const FunctionReading *reading,
                                const Operation *call) {
    Lineage lineage = lineage_of(reading, call->a);
    Place *place =
        lineage.leaves.count == 1 && !lineage.is_cut ? place_of_leaf(reading, lineage.leaves.items[0]) : NULL;
    const PointerClass *class =
        place && place->type.kind == SOURCE_FUNCTION_POINTER ? class_of(survey, place) : NULL;
    bool is_traced = class && !class->is_open;
    Routines candidates = is_traced ? class->targets : survey->address_taken;
    Callees callees = {0};
    for (size_t i = 0; i < candidates.count; i++)
        if (may_be_called_by(candidates.items[i], reading, call))
            VECTOR_PUSH(survey->model->arena, callees.routines, candidates.items[i]);
    callees.is_complete = is_traced && !place->routine && candidates.count > 0 &&
                          candidates.count <= MOST_HOOKED && callees.routines.count == candidates.count;
    callees.hook = callees.is_complete ? place : NULL;
    return callees;
}

static void note_hook(Model *model, const Callees *callees) {
    Place *hook = callees->hook;
    if (!hook || hook->calls)
        return;
    hook->calls = conjecture_create(model, &(Conjecture){.kind = CONJECTURE_CALLS, .place = hook});
    hook->hooked = callees->routines;
    VECTOR_PUSH(model->arena, model->hooks, hook);
}

static void link_callees(Model *model, Routine *caller, Callees *callees) {
    for (size_t i = 0; i < callees->routines.count; i++) {
        Routine *callee = callees->routines.items[i];
        routines_add(model, &callee->callers, caller);
        routines_add(model, &caller->callees, callee);
        callee->has_loose_callers |= callees->routines.count > MOST_CHECKED_IN_DEPTH;
        callee->has_unchecked_callers |= callees->routines.count > MOST_GUESSED;
    }
    if (callees->routines.count > MOST_GUESSED)
        callees->routines.count = 0;
}

static void resolve_calls(const CallSurvey *survey, const FunctionReading *reading) {
    Model *model = survey->model;
    InferenceFile *file = reading->routine->file;
    for (size_t i = 0; i < reading->operations.count; i++) {
        const Operation *call = reading->operations.items[i];
        if (call->kind != OPERATION_CALL)
            continue;
        Routine *named = routine_named_by(file, &reading->function->variables[call->a]);
        Callees callees = {.is_complete = true};
        if (named)
            VECTOR_PUSH(model->arena, callees.routines, named);
        else
            callees = indirect_callees(survey, reading, call);
        note_hook(model, &callees);
        link_callees(model, reading->routine, &callees);
        file->callees[call->site] = arena_copy(model->arena, &callees, sizeof callees);
    }
}

static void open_untraced_places(CallSurvey *survey) {
    const Model *model = survey->model;
    for (size_t i = 0; i < model->places.count; i++) {
        const Place *place = model->places.items[i];
        survey->classes[i].is_open =
            place->routine ? place->routine->is_address_taken
                           : place->is_addressed || model->layouts->records[place->record].is_union;
    }
    for (size_t i = 0; i < model->routines.count; i++)
        if (model->routines.items[i]->is_address_taken)
            VECTOR_PUSH(survey->scratch, survey->address_taken, model->routines.items[i]);
}

typedef struct {
    Routine *routine;
    size_t next_callee;
} OrderStep;

// A routine that nothing leads to is left out, as it never runs.
static void order_from(Arena *scratch, Model *model, Routine *root) {
    VECTOR(OrderStep) stack = {0};
    schedule(root);
    VECTOR_PUSH(scratch, stack, (OrderStep){root, 0});
    while (stack.count > 0) {
        OrderStep *top = &stack.items[stack.count - 1];
        if (top->next_callee == top->routine->callees.count) {
            VECTOR_PUSH(model->arena, model->order, top->routine);
            stack.count--;
            continue;
        }
        Routine *callee = top->routine->callees.items[top->next_callee++];
        if (callee->has_body && !callee->is_scheduled) {
            schedule(callee);
            VECTOR_PUSH(scratch, stack, (OrderStep){callee, 0});
        }
    }
}

void survey_callees(Arena *scratch, Model *model) {
    CallSurvey survey = {model, scratch, ARENA_NEW(scratch, PointerClass, model->places.count), {0}};
    open_untraced_places(&survey);
    for (size_t i = 0; i < model->file_count; i++)
        note_initialisers(&survey, &model->files[i]);
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < model->routines.count; i++) {
            Routine *routine = model->routines.items[i];
            if (!routine->has_body || !routine->function)
                continue;
            ArenaMark mark = arena_mark(scratch);
            FunctionReading reading = reading_of(scratch, model, routine);
            if (pass == 0) {
                note_flows(&survey, &reading);
                note_copies(&survey, &reading);
            } else {
                resolve_calls(&survey, &reading);
            }
            arena_release(scratch, mark);
        }
    }
    for (size_t i = 0; i < model->routines.count; i++) {
        Routine *routine = model->routines.items[i];
        if (routine->has_body && !routine_is_internal(routine) && !routine->is_scheduled)
            order_from(scratch, model, routine);
    }
}
