#include "plugin/engine/interfaces/survey/routines.h"

#include "domains/support/hash.h"
#include "plugin/engine/interfaces/model/conjectures.h"

#include <string.h>

// A store to an array or a bit field does not name its member.
static bool is_union_of_aggregates(const Layouts *layouts, const Record *record) {
    for (MemberId id = record->first_member;
         record->is_union && id < record->first_member + record->member_count; id++) {
        const SourceType *type = &layouts->members[id].type;
        if (type->length || type->kind == SOURCE_RECORD || type->size == 0)
            return true;
    }
    return false;
}

static void add_uses_of_members(const Model *model, const InferenceFile *file) {
    for (MemberId id = 1; id < file->program->layouts.member_count; id++) {
        Place *member = member_place(model, file->map.members[id]);
        member->is_addressed |= file->program->is_addressed[id];
        member->is_opaque |= !file->program->layouts.members[id].type.pointee_size;
    }
}

static void add_members(Model *model) {
    const Layouts *layouts = model->layouts;
    for (MemberId id = 0; id < layouts->member_count; id++) {
        const RecordMember *member = &layouts->members[id];
        const Record *record = &layouts->records[member->record];
        Place *place = place_create(model, &(Place){.subject = {.kind = SUBJECT_MEMBER, .index = id},
                                                    .type = member->type,
                                                    .name = member->name,
                                                    .record = member->record,
                                                    .group = ARENA_NEW(model->arena, MemberGroup, 1),
                                                    .is_addressed = record->is_from_system ||
                                                                    is_union_of_aggregates(layouts, record)});
        *place->group = (MemberGroup){{place}, 1};
    }
    for (const InferenceFile *file = model->files; file < model->files + model->file_count; file++)
        add_uses_of_members(model, file);
    for (MemberId id = 0; id < layouts->member_count; id++)
        member_place(model, id)->is_barred = member_place(model, id)->is_addressed;
    model->records = ARENA_NEW(model->arena, RecordFacts, layouts->record_count);
    for (RecordId id = 1; id < layouts->record_count; id++)
        model->records[id].separate =
            conjecture_create(model, &(Conjecture){.kind = CONJECTURE_SEPARATE, .record = id});
}

// `type` is that of the IR, or NULL.
static SourceParameter map_parameter(const InferenceFile *file, SourceParameter parameter, const Type *type) {
    parameter.type.record = file->map.records[parameter.type.record];
    if (!type)
        return parameter;
    bool is_pointer = parameter.type.kind == SOURCE_POINTER || parameter.type.kind == SOURCE_FUNCTION_POINTER;
    bool is_integer = parameter.type.kind == SOURCE_INTEGER && type->bits <= 64;
    if (!(type->kind == TYPE_POINTER && is_pointer) && !(type->kind == TYPE_INTEGER && is_integer))
        parameter.type = (SourceType){0};
    return parameter;
}

static const Signature *map_signature(Model *model, const InferenceFile *file, const Function *function) {
    const Signature *own = function->signature;
    SourceParameter *parameters = ARENA_NEW(model->arena, SourceParameter, function->parameter_count);
    for (uint32_t i = 0; own && i < function->parameter_count && i < own->parameter_count; i++)
        parameters[i] = map_parameter(file, own->parameters[i],
                                      function->is_defined ? &function->variables[i + 1].type : NULL);
    Signature joint = {parameters, function->parameter_count,
                       map_parameter(file, own ? own->result : (SourceParameter){0}, &function->result_type)};
    return arena_copy(model->arena, &joint, sizeof joint);
}

static void add_places(Model *model, Routine *routine) {
    const Signature *signature = routine->owner.signature;
    routine->places = ARENA_NEW(model->arena, Place *, routine->parameter_count + 1);
    for (uint32_t i = 0; i <= routine->parameter_count; i++) {
        bool is_result = i == routine->parameter_count;
        const SourceParameter *source = is_result ? &signature->result : &signature->parameters[i];
        Subject subject = {.kind = is_result ? SUBJECT_RESULT : SUBJECT_PARAMETER,
                           .index = is_result ? 0 : i + 1};
        routine->places[i] = place_create(model, &(Place){.index = i,
                                                          .subject = subject,
                                                          .type = source->type,
                                                          .name = source->name,
                                                          .routine = routine});
    }
}

static Routine *add_routine(Model *model, InferenceFile *file, const Function *function, bool has_body) {
    const Object *object = &file->program->objects[function->object];
    Routine *routine = ARENA_NEW(model->arena, Routine, 1);
    *routine = (Routine){
        .file = file,
        .function = function,
        .owner = {model->layouts, function->name, map_signature(model, file, function), 0, NULL},
        .parameter_count = function->parameter_count,
        .has_body = has_body,
        .is_visible = (object->is_visible && !function->is_inline_copy) || function->is_started_by_runtime};
    if (has_body && !object->is_visible)
        routine->owner.file = file->program->sites[function->site].position.file->path;
    add_places(model, routine);
    // The linker may choose another body, which owes callers nothing.
    result_place(routine)->is_barred = function->is_replaceable;
    VECTOR_PUSH(model->arena, model->routines, routine);
    return routine;
}

static uint64_t hash_name(const char *name) {
    uint64_t hash = 0;
    for (; *name; name++)
        hash = hash_mix(hash, (uint8_t)*name);
    return hash;
}

// The definitions of one external name.
typedef struct {
    const char *name;
    Routine *routine; // NULL if several files define it alike, as the programs of one build do
    bool is_included;
} Definitions;

static bool has_name(const void *item, const void *name) {
    return strcmp(((const Definitions *)item)->name, name) == 0;
}

// An amalgamation includes the other files, and is linked instead of them.
static void add_definition(Model *model, Table *names, Routine *routine) {
    const Site *sites = routine->file->program->sites;
    Definitions own = {routine->owner.name, routine,
                       sites[routine->function->site].position.file != sites[0].position.file};
    Definitions *known = table_find(names, hash_name(own.name), has_name, own.name);
    if (!known)
        table_insert(model->arena, names, hash_name(own.name), arena_copy(model->arena, &own, sizeof own));
    else if (known->is_included == own.is_included)
        known->routine = NULL;
    else if (known->is_included)
        *known = own;
}

static void add_definitions(Model *model, Table *names, InferenceFile *file) {
    for (FunctionId id = 0; id < file->program->function_count; id++) {
        const Function *function = &file->program->functions[id];
        if (!function->is_defined)
            continue;
        file->routines[id] = add_routine(model, file, function, true);
        if (file->program->objects[function->object].is_visible && !function->is_inline_copy)
            add_definition(model, names, file->routines[id]);
    }
}

static void add_declarations(Model *model, const Table *names, InferenceFile *file) {
    for (FunctionId id = 0; id < file->program->function_count; id++) {
        const Function *function = &file->program->functions[id];
        const Definitions *elsewhere =
            file->routines[id] ? NULL
                               : table_find(names, hash_name(function->name), has_name, function->name);
        if (elsewhere)
            file->routines[id] = elsewhere->routine;
        if (!file->routines[id])
            file->routines[id] = add_routine(model, file, function, false);
        file->routines[id]->is_address_taken |= file->program->objects[function->object].is_address_taken;
    }
}

static InferenceFile file_for(Model *model, const InferenceInput *input) {
    const Program *program = input->program;
    InferenceFile file = {.input = input,
                          .program = program,
                          .map = catalogue_add(&model->catalogue, &program->layouts),
                          .routines = ARENA_NEW(model->arena, Routine *, program->function_count),
                          .callees = ARENA_NEW(model->arena, const Callees *, program->site_count),
                          .open_rules = ARENA_NEW(model->arena, uint16_t, program->site_count)};
    for (const OpenCheck *check = input->open; check && check < input->open + input->open_count; check++)
        if (check->verdict == VERDICT_UNPROVED || check->rule == RULE_ASSERTION)
            file.open_rules[check->site] |= (uint16_t)(1U << check->rule);
    return file;
}

void model_build(Model *model, const InferenceInput *inputs, size_t count) {
    model->catalogue.arena = model->arena;
    model->layouts = &model->catalogue.layouts;
    model->history_bits = HISTORY_FIRST_WRITER;
    model->files = ARENA_NEW(model->arena, InferenceFile, count);
    model->file_count = count;
    for (size_t i = 0; i < count; i++)
        model->files[i] = file_for(model, &inputs[i]);
    VECTOR_PUSH(model->arena, model->conjectures, ARENA_NEW(model->arena, Conjecture, 1));
    add_members(model);
    Table names = {0};
    for (size_t i = 0; i < count; i++)
        add_definitions(model, &names, &model->files[i]);
    for (size_t i = 0; i < count; i++) {
        add_declarations(model, &names, &model->files[i]);
        Routine initialisers = {.file = &model->files[i], .has_body = true, .is_visible = true};
        VECTOR_PUSH(model->arena, model->routines,
                    arena_copy(model->arena, &initialisers, sizeof initialisers));
    }
}
