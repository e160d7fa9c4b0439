// Reads the source's types from the metadata that marks.h describes.
#include "plugin/frontend/lower/lowering.h"
#include "plugin/frontend/lower/marks.h"

#include <string.h>

// What is absent reads as 0, NULL or the empty text.
typedef struct {
    Lowering *lowering;
    LLVMValueRef node;
    unsigned next;
} NodeReader;

static unsigned count_items(LLVMValueRef node) {
    return node ? LLVMGetMDNodeNumOperands(node) : 0;
}

static LLVMValueRef next_item(NodeReader *reader) {
    return reader->next < count_items(reader->node) ? LLVMGetOperand(reader->node, reader->next++) : NULL;
}

static NodeReader next_list(NodeReader *reader) {
    return (NodeReader){reader->lowering, next_item(reader), 0};
}

static int64_t next_number(NodeReader *reader) {
    LLVMValueRef item = next_item(reader);
    return item ? LLVMConstIntGetSExtValue(item) : 0;
}

static const char *next_text(NodeReader *reader) {
    LLVMValueRef item = next_item(reader);
    unsigned length = 0;
    const char *text = item ? LLVMGetMDString(item, &length) : NULL;
    return length ? arena_string(reader->lowering->arena, text, length) : "";
}

static RecordId next_record(NodeReader *reader) {
    return (RecordId)table_get_word(&reader->lowering->record_ids, (uintptr_t)next_number(reader)).number;
}

static SourceType next_type(NodeReader *outer) {
    NodeReader reader = next_list(outer);
    SourceType type = {.kind = (uint8_t)next_number(&reader)};
    type.is_signed = next_number(&reader);
    type.points_to_const = next_number(&reader);
    type.points_to_character = next_number(&reader);
    type.size = next_number(&reader);
    type.length = next_number(&reader);
    type.record = next_record(&reader);
    type.pointee_size = next_number(&reader);
    type.pointee_name = next_text(&reader);
    return type;
}

static StatedSize next_stated_size(NodeReader *outer) {
    NodeReader reader = next_list(outer);
    StatedSize size = {.is_nonnull = next_number(&reader)};
    size.is_string = next_number(&reader);
    size.counts_bytes = next_number(&reader);
    size.may_be_null = next_number(&reader);
    size.counter = (uint32_t)next_number(&reader);
    size.factor = (uint32_t)next_number(&reader);
    size.count = next_number(&reader);
    return size;
}

typedef struct {
    Record *records;
    RecordMember *members;
    bool *is_addressed;
    bool *is_disputed; // two files mean different records by the name of what the member points to
} LayoutTables;

// Returns the list of its members.
static NodeReader read_record(NodeReader *reader, Record *record) {
    record->name = next_text(reader);
    record->size = next_number(reader);
    record->is_union = next_number(reader);
    record->is_from_system = next_number(reader);
    NodeReader members = next_list(reader);
    record->member_count = count_items(members.node);
    record->file = next_text(reader);
    return members;
}

static void number_record(Lowering *lowering, Record *records, LLVMValueRef node) {
    Layouts *layouts = &lowering->program->layouts;
    NodeReader reader = {lowering, node, 0};
    TableValue *id =
        table_slot_word(lowering->scratch, &lowering->record_ids, (uintptr_t)next_number(&reader));
    if (id->number)
        return;
    id->number = layouts->record_count++;
    Record *record = &records[id->number];
    read_record(&reader, record);
    record->first_member = layouts->member_count;
    layouts->member_count += record->member_count;
}

// A file may not have seen the definition of what a member points to.
static void merge_member(const LayoutTables *tables, MemberId id, const RecordMember *member) {
    SourceType *known = &tables->members[id].type;
    if (!tables->members[id].name || !known->pointee_size)
        tables->members[id] = *member;
    else if (member->type.record && member->type.record != known->record)
        tables->is_disputed[id] = true;
    if (tables->is_disputed[id]) {
        known->record = 0;
        known->pointee_size = 0;
    }
}

static void read_members(Lowering *lowering, const LayoutTables *tables, LLVMValueRef node) {
    NodeReader reader = {lowering, node, 0};
    RecordId record = next_record(&reader);
    MemberId first = tables->records[record].first_member;
    NodeReader list = read_record(&reader, &(Record){0});
    for (MemberId id = first; id < first + tables->records[record].member_count; id++) {
        NodeReader item = next_list(&list);
        RecordMember member = {.name = next_text(&item), .record = record};
        member.offset = next_number(&item);
        member.type = next_type(&item);
        member.stated = next_stated_size(&item);
        if (member.stated.counter)
            member.stated.counter += first - 1;
        tables->is_addressed[id] |= next_number(&item) != 0;
        merge_member(tables, id, &member);
    }
}

static bool has_strict_aliasing(const Lowering *lowering) {
    LLVMMetadataRef flag =
        LLVMGetModuleFlag(lowering->module, LOWER_STRICT_ALIASING_FLAG, strlen(LOWER_STRICT_ALIASING_FLAG));
    NodeReader reader = {.node = flag ? LLVMMetadataAsValue(lowering->context, flag) : NULL};
    return next_number(&reader) != 0;
}

void read_layouts(Lowering *lowering) {
    if (!lowering->is_instrumented)
        return;
    Program *program = lowering->program;
    unsigned count = LLVMGetNamedMetadataNumOperands(lowering->module, LOWER_RECORDS_TABLE);
    LLVMValueRef *nodes = ARENA_NEW(lowering->scratch, LLVMValueRef, count);
    LLVMGetNamedMetadataOperands(lowering->module, LOWER_RECORDS_TABLE, nodes);
    LayoutTables tables = {.records = ARENA_NEW(lowering->arena, Record, count + 1)};
    program->layouts.record_count = program->layouts.member_count = 1;
    for (unsigned i = 0; i < count; i++)
        number_record(lowering, tables.records, nodes[i]);
    tables.members = ARENA_NEW(lowering->arena, RecordMember, program->layouts.member_count);
    tables.is_addressed = ARENA_NEW(lowering->arena, bool, program->layouts.member_count);
    tables.is_disputed = ARENA_NEW(lowering->scratch, bool, program->layouts.member_count);
    for (unsigned i = 0; i < count; i++)
        read_members(lowering, &tables, nodes[i]);
    program->layouts.records = tables.records;
    program->layouts.members = tables.members;
    program->is_addressed = lowering->is_addressed = tables.is_addressed;
    program->has_strict_aliasing = has_strict_aliasing(lowering);
}

static LLVMValueRef attachment_of_global(const Lowering *lowering, LLVMValueRef global, unsigned kind) {
    size_t count = 0;
    LLVMValueMetadataEntry *entries = LLVMGlobalCopyAllMetadata(global, &count);
    LLVMMetadataRef found = NULL;
    for (unsigned i = 0; i < count; i++)
        if (LLVMValueMetadataEntriesGetKind(entries, i) == kind)
            found = LLVMValueMetadataEntriesGetMetadata(entries, i);
    LLVMDisposeValueMetadataEntries(entries);
    return found ? LLVMMetadataAsValue(lowering->context, found) : NULL;
}

static NodeReader read_attachment(Lowering *lowering, LLVMValueRef value, unsigned kind) {
    NodeReader reader = {.lowering = lowering};
    if (lowering->is_instrumented && LLVMIsAInstruction(value))
        reader.node = LLVMGetMetadata(value, kind);
    else if (lowering->is_instrumented && LLVMIsAGlobalObject(value))
        reader.node = attachment_of_global(lowering, value, kind);
    return reader;
}

static SourceParameter next_parameter(NodeReader *outer) {
    NodeReader reader = next_list(outer);
    const char *name = next_text(&reader);
    SourceParameter parameter = {.name = *name ? name : NULL};
    parameter.type = next_type(&reader);
    parameter.stated = next_stated_size(&reader);
    return parameter;
}

const Signature *read_signature(Lowering *lowering, LLVMValueRef function) {
    NodeReader reader = read_attachment(lowering, function, lowering->metadata.signature);
    uint32_t count = LLVMCountParams(function);
    if (count_items(reader.node) != count + 1)
        return NULL;
    SourceParameter *parameters = ARENA_NEW(lowering->arena, SourceParameter, count);
    Signature signature = {parameters, count, next_parameter(&reader)};
    for (uint32_t i = 0; i < count; i++)
        parameters[i] = next_parameter(&reader);
    return arena_copy(lowering->arena, &signature, sizeof signature);
}

RecordId record_of(Lowering *lowering, LLVMValueRef value, unsigned index) {
    NodeReader reader = read_attachment(lowering, value, lowering->metadata.record);
    reader.next = index;
    return next_record(&reader);
}

static const MemberPath *read_path(NodeReader reader) {
    const Layouts *layouts = &reader.lowering->program->layouts;
    MemberPath *path = ARENA_NEW(reader.lowering->arena, MemberPath, 1);
    path->starts_in_union = next_number(&reader);
    while (reader.next < count_items(reader.node) && path->step_count < MOST_PATH_STEPS) {
        MemberId member = layouts->records[next_record(&reader)].first_member;
        member += (MemberId)next_number(&reader);
        path->steps[path->step_count++] = member;
        path->offset += layouts->members[member].offset;
    }
    return path;
}

const MemberPath *member_at(Lowering *lowering, LLVMValueRef instruction, unsigned operand) {
    NodeReader paths = read_attachment(lowering, instruction, lowering->metadata.members);
    paths.next = operand;
    NodeReader reader = next_list(&paths);
    if (!reader.node)
        return NULL;
    TableValue *known = table_slot(lowering->scratch, &lowering->member_paths, reader.node);
    if (!known->constant)
        known->constant = read_path(reader);
    return known->constant;
}
