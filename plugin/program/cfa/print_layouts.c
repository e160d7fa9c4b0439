// The source's types, and where the program uses them, as text.
#include "plugin/program/cfa/print.h"

#include <inttypes.h>

typedef struct {
    FILE *out;
    const Program *program;
    const Layouts *layouts;
} LayoutPrinter;

static void put_source_type(const LayoutPrinter *printer, const SourceType *type) {
    FILE *out = printer->out;
    const char *record = printer->layouts->records[type->record].name;
    switch ((SourceKind)type->kind) {
    case SOURCE_OTHER:
        (void)fputs("other", out);
        break;
    case SOURCE_INTEGER:
        (void)fprintf(out, "%c%" PRId64, type->is_signed ? 'i' : 'u', 8 * type->size);
        break;
    case SOURCE_POINTER:
        (void)fprintf(out, "pointer to %s%s (%" PRId64 " bytes%s%s%s)", type->points_to_const ? "const " : "",
                      type->pointee_name, type->pointee_size, type->points_to_character ? ", character" : "",
                      record ? ", " : "", record ? record : "");
        break;
    case SOURCE_FUNCTION_POINTER:
        (void)fputs("function pointer", out);
        break;
    case SOURCE_RECORD:
        (void)fputs(record, out);
        break;
    }
    if (type->length)
        (void)fprintf(out, type->length < 0 ? "[]" : "[%" PRId64 "]", type->length);
}

// `counter` is its name, or NULL to give its number.
static void put_stated_size(const LayoutPrinter *printer, const StatedSize *size, const char *counter) {
    FILE *out = printer->out;
    (void)fprintf(out, "%s%s", size->is_nonnull ? ", not null" : "", size->is_string ? ", string" : "");
    if (!size->counter && !size->count)
        return;
    if (counter)
        (void)fprintf(out, ", holds %s", counter);
    else if (size->counter)
        (void)fprintf(out, ", holds #%" PRIu32, size->counter);
    else
        (void)fprintf(out, ", holds %" PRId64, size->count);
    if (size->factor)
        (void)fprintf(out, " * #%" PRIu32, size->factor);
    (void)fprintf(out, " %s%s", size->counts_bytes ? "bytes" : "elements",
                  size->may_be_null ? " or is null" : "");
}

static const char *shown_name(const char *name) {
    return name && *name ? name : "_";
}

static void put_record(const LayoutPrinter *printer, const Record *record) {
    FILE *out = printer->out;
    (void)fprintf(out, "record %s: %" PRId64 " bytes%s%s\n", record->name, record->size,
                  record->is_union ? ", union" : "", record->is_from_system ? ", system" : "");
    for (MemberId id = record->first_member; id < record->first_member + record->member_count; id++) {
        const RecordMember *member = &printer->layouts->members[id];
        (void)fprintf(out, "  %s at %" PRId64 ": ", shown_name(member->name), member->offset);
        put_source_type(printer, &member->type);
        put_stated_size(printer, &member->stated, printer->layouts->members[member->stated.counter].name);
        (void)fputs(printer->program->is_addressed[id] ? ", addressed\n" : "\n", out);
    }
}

static void put_parameter(const LayoutPrinter *printer, const char *name, const SourceParameter *parameter) {
    (void)fprintf(printer->out, "  %s: ", name);
    put_source_type(printer, &parameter->type);
    put_stated_size(printer, &parameter->stated, NULL);
    (void)fputc('\n', printer->out);
}

static void put_path(const LayoutPrinter *printer, const MemberPath *path) {
    const RecordMember *members = printer->layouts->members;
    (void)fprintf(printer->out, " (%s)", printer->layouts->records[members[path->steps[0]].record].name);
    for (uint32_t i = 0; i < path->step_count; i++)
        (void)fprintf(printer->out, ".%s", shown_name(members[path->steps[i]].name));
    (void)fprintf(printer->out, " at %" PRId64 "%s", path->offset,
                  path->starts_in_union ? " in a union" : "");
}

static void put_access(const LayoutPrinter *printer, const Operation *operation) {
    static const char *const names[] = {
        [OPERATION_CHECK] = "check", [OPERATION_LOAD] = "load", [OPERATION_STORE] = "store",
        [OPERATION_COPY] = "copy",   [OPERATION_FILL] = "fill", [OPERATION_FORGET] = "forget",
        [OPERATION_CALL] = "call"};
    if (!operation->member && !operation->record && !operation->source_record)
        return;
    FILE *out = printer->out;
    (void)fprintf(out, "  line %" PRIu32 ": %s", printer->program->sites[operation->site].position.line,
                  names[operation->kind]);
    if (operation->member)
        put_path(printer, operation->member);
    if (operation->record)
        (void)fprintf(out, " of %s", printer->layouts->records[operation->record].name);
    if (operation->source_record)
        (void)fprintf(out, " from %s", printer->layouts->records[operation->source_record].name);
    (void)fputc('\n', out);
}

static void put_typed_function(const LayoutPrinter *printer, const Function *function) {
    const Signature *signature = function->signature;
    (void)fprintf(printer->out, "function %s\n", function->name);
    for (uint32_t i = 0; signature && i < signature->parameter_count; i++)
        put_parameter(printer, shown_name(signature->parameters[i].name), &signature->parameters[i]);
    if (signature && function->result_type.kind != TYPE_OPAQUE)
        put_parameter(printer, "return", &signature->result);
    for (EdgeId id = 0; id < function->edge_count; id++)
        for (uint32_t i = 0; i < function->edges[id].operation_count; i++)
            put_access(printer, &function->edges[id].operations[i]);
}

void print_layouts(FILE *out, const Program *program) {
    LayoutPrinter printer = {out, program, &program->layouts};
    if (program->has_strict_aliasing)
        (void)fputs("strict aliasing\n", out);
    for (RecordId id = 1; id < program->layouts.record_count; id++)
        put_record(&printer, &program->layouts.records[id]);
    for (const Object *object = program->objects; object < program->objects + program->object_count; object++)
        if (object->record)
            (void)fprintf(out, "object %s: %s\n", shown_name(object->name),
                          program->layouts.records[object->record].name);
    for (FunctionId id = 0; id < program->function_count; id++)
        put_typed_function(&printer, &program->functions[id]);
}
