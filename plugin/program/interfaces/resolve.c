#include "plugin/program/interfaces/resolve.h"

#include "plugin/program/interfaces/subject.h"
#include "plugin/program/interfaces/text.h"

#include <string.h>

typedef struct {
    Arena *arena;
    const ClauseOwner *owner;
    bool has_body;
    const WrittenOwner *heading;
    const char *problem;
} ClauseResolver;

// The functions below return false if the clause does not apply, with or without a problem.
__attribute__((format(printf, 2, 3))) static bool refuse(ClauseResolver *resolver, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    resolver->problem = arena_vformat(resolver->arena, format, arguments);
    va_end(arguments);
    return false;
}

static uint32_t declared_position(const Signature *signature, const char *name) {
    for (uint32_t i = 0; i < signature->parameter_count; i++)
        if (signature->parameters[i].name && strcmp(signature->parameters[i].name, name) == 0)
            return i + 1;
    return 0;
}

// Another target may pass a struct as more or fewer parameters, and then positions mean nothing.
static uint32_t listed_position(const ClauseResolver *resolver, const char *name) {
    const WrittenNames *names = &resolver->heading->parameters;
    for (uint32_t i = 0; names->count == resolver->owner->signature->parameter_count && i < names->count; i++)
        if (strcmp(names->items[i], name) == 0)
            return i + 1;
    return 0;
}

static bool resolve_parameter(ClauseResolver *resolver, const WrittenSubject *written, uint32_t *index) {
    const ClauseOwner *owner = resolver->owner;
    if (written->argument) {
        *index = written->argument;
        return *index <= owner->signature->parameter_count ||
               refuse(resolver, "'%s' has no argument %u", owner->name, *index);
    }
    uint32_t listed = listed_position(resolver, written->root);
    uint32_t declared = declared_position(owner->signature, written->root);
    if (resolver->has_body && listed && declared && listed != declared)
        return refuse(resolver, "'%s' is listed as parameter %u of '%s', but is parameter %u", written->root,
                      listed, owner->name, declared);
    *index = listed ? listed : declared;
    return *index || refuse(resolver, "'%s' has no parameter '%s'", owner->name, written->root);
}

// Appends the member, after the anonymous ones that hold it.
static bool select_member(const Layouts *layouts, RecordId id, const char *name, MemberPath *path) {
    const Record *record = &layouts->records[id];
    for (uint32_t i = 0; i < record->member_count && path->step_count < MOST_PATH_STEPS; i++) {
        const RecordMember *member = &layouts->members[record->first_member + i];
        MemberPath longer = *path;
        longer.steps[longer.step_count++] = record->first_member + i;
        longer.offset += member->offset;
        bool is_anonymous = !member->name[0] && member->type.kind == SOURCE_RECORD;
        if (is_anonymous ? select_member(layouts, member->type.record, name, &longer)
                         : strcmp(member->name, name) == 0) {
            *path = longer;
            return true;
        }
    }
    return false;
}

static bool resolve_root(ClauseResolver *resolver, const WrittenSubject *written, Subject *subject) {
    const ClauseOwner *owner = resolver->owner;
    if (!owner->signature) {
        MemberPath path = {0};
        if (!select_member(owner->layouts, owner->record, written->root, &path) || path.step_count > 1)
            return refuse(resolver, "'%s' has no member '%s'", owner->name, written->root);
        *subject = (Subject){.kind = SUBJECT_MEMBER, .index = path.steps[0]};
        return true;
    }
    *subject = (Subject){.kind = strcmp(written->root, "result") == 0 ? SUBJECT_RESULT : SUBJECT_PARAMETER};
    return subject->kind == SUBJECT_RESULT || resolve_parameter(resolver, written, &subject->index);
}

static const SourceType *type_of(const ClauseResolver *resolver, const Subject *subject) {
    return subject_type(resolver->owner, subject, subject->hop_count);
}

static bool is_scalar(const ClauseResolver *resolver, const Subject *subject, SourceKind kind) {
    const SourceType *type = type_of(resolver, subject);
    return subject->is_pointee ? kind == SOURCE_INTEGER : type->kind == kind && type->length == 0;
}

static bool refuse_type(ClauseResolver *resolver, const Subject *subject, const char *wanted) {
    return refuse(resolver, "'%s' is not %s", subject_text(resolver->arena, resolver->owner, subject),
                  wanted);
}

static bool require(ClauseResolver *resolver, const Subject *subject, SourceKind kind) {
    return is_scalar(resolver, subject, kind) ||
           refuse_type(resolver, subject,
                       kind == SOURCE_INTEGER   ? "an integer"
                       : kind == SOURCE_POINTER ? "a pointer to data"
                                                : "a pointer to a function");
}

static bool resolve_hop(ClauseResolver *resolver, const WrittenHop *hop, Subject *subject) {
    const Layouts *layouts = resolver->owner->layouts;
    if (!require(resolver, subject, SOURCE_POINTER))
        return false;
    const SourceType *type = type_of(resolver, subject);
    // Of several files, some may see the struct as incomplete while others define it.
    const char *named = hop->cast || type->record ? hop->cast : type->pointee_name;
    RecordId record = named ? record_named(layouts, named) : type->record;
    if (!record)
        return !hop->cast && type->pointee_size > 0 &&
               refuse_type(resolver, subject, "a pointer to a struct");
    MemberPath path = {0};
    for (size_t i = 0; i < hop->members.count; i++) {
        const char *name = hop->members.items[i];
        if (!select_member(layouts, record, name, &path))
            return refuse(resolver, "'%s' has no member '%s'", layouts->records[record].name, name);
        type = &layouts->members[path.steps[path.step_count - 1]].type;
        record = type->record;
        if (i + 1 < hop->members.count && (type->kind != SOURCE_RECORD || type->length != 0))
            return refuse(resolver, "'%s' is not a struct", name);
    }
    subject->hops[subject->hop_count++] = path;
    return true;
}

static bool points_to_integer(const SourceType *type) {
    return !type->record && type->pointee_size > 0 && type->pointee_size <= 8 &&
           !(type->pointee_name && strchr(type->pointee_name, '*'));
}

static bool resolve_subject(ClauseResolver *resolver, const WrittenSubject *written, Subject *subject) {
    if (!written->root)
        return true;
    if (!resolve_root(resolver, written, subject))
        return false;
    if (subject->kind != SUBJECT_PARAMETER && (written->hop_count || written->is_pointee))
        return refuse(resolver, "'->' and '*' apply only to parameters");
    if (written->hop_count && written->is_pointee)
        return refuse(resolver, "'*' applies only to a parameter itself");
    for (uint32_t i = 0; i < written->hop_count; i++)
        if (!resolve_hop(resolver, &written->hops[i], subject))
            return false;
    if (written->is_pointee &&
        !(is_scalar(resolver, subject, SOURCE_POINTER) && points_to_integer(type_of(resolver, subject))))
        return refuse_type(resolver, subject, "a pointer to an integer");
    subject->is_pointee = written->is_pointee;
    return true;
}

// Leaves the size 0 for a type that is incomplete here.
static bool resolve_elements(ClauseResolver *resolver, Clause *clause) {
    const Layouts *layouts = resolver->owner->layouts;
    const SourceType *type = type_of(resolver, &clause->subject);
    const char *name = clause->element_name, *declared = type->length ? NULL : type->pointee_name;
    if (!name && declared && strcmp(declared, "void") == 0)
        return refuse(resolver, "a pointer to void has no elements; count bytes, or name a type");
    if (!name || (declared && strcmp(name, declared) == 0)) {
        clause->element_name = name = declared;
        clause->element_size = type->length ? type->size : type->pointee_size;
        if (clause->element_size || !name)
            return true;
    }
    RecordId record = record_named(layouts, name);
    clause->element_size = record ? layouts->records[record].size : 0;
    bool may_be_hidden = !type->pointee_size || type->points_to_character ||
                         (resolver->owner->signature && !resolver->has_body);
    return record || may_be_hidden ||
           refuse(resolver, "'%s' is neither the declared type '%s' nor a struct", name, declared);
}

static bool resolve_size(ClauseResolver *resolver, Clause *clause) {
    if (!clause->element_size && !resolve_elements(resolver, clause))
        return false;
    int64_t bytes = 0;
    if (__builtin_mul_overflow(clause->count, clause->element_size, &bytes))
        return refuse(resolver, "no object is that large");
    if (clause->element_size)
        return true;
    *clause = (Clause){CLAUSE_POINTER, clause->subject, .is_guarantee = clause->is_guarantee,
                       .when = clause->when, .presence = clause->presence};
    return clause->presence == PRESENCE_ALWAYS;
}

static bool resolve_pointer(ClauseResolver *resolver, Clause *clause) {
    const Subject *subject = &clause->subject;
    switch (clause->extent) {
    case EXTENT_ANY:
        return is_scalar(resolver, subject, SOURCE_FUNCTION_POINTER) ||
               require(resolver, subject, SOURCE_POINTER);
    case EXTENT_STRING:
        return require(resolver, subject, SOURCE_POINTER);
    case EXTENT_SPAN:
        return require(resolver, subject, SOURCE_POINTER) &&
               require(resolver, &clause->other, SOURCE_POINTER);
    case EXTENT_COUNTED:
    case EXTENT_FIXED:
        break;
    }
    bool is_flexible = type_of(resolver, subject)->length < 0;
    return (is_flexible || require(resolver, subject, SOURCE_POINTER)) &&
           (clause->extent == EXTENT_FIXED || require(resolver, &clause->other, SOURCE_INTEGER)) &&
           resolve_size(resolver, clause);
}

static bool resolve_statement(ClauseResolver *resolver, Clause *clause) {
    switch (clause->kind) {
    case CLAUSE_POINTER:
        return resolve_pointer(resolver, clause);
    case CLAUSE_RANGE:
        return require(resolver, &clause->subject, SOURCE_INTEGER);
    case CLAUSE_ORDER:
        return require(resolver, &clause->subject, SOURCE_INTEGER) &&
               require(resolver, &clause->other, SOURCE_INTEGER);
    case CLAUSE_CALLS:
        return require(resolver, &clause->subject, SOURCE_FUNCTION_POINTER);
    case CLAUSE_SEPARATE:
        break;
    }
    return !resolver->owner->signature || refuse(resolver, "this can only be said of a struct");
}

static bool resolve_occasion(ClauseResolver *resolver, Clause *clause) {
    clause->is_guarantee |= clause_names_outcome(clause);
    if (clause->is_guarantee && !resolver->owner->signature)
        return refuse(resolver, "'%s' is not a function", resolver->owner->name);
    Subject result = {.kind = SUBJECT_RESULT};
    return clause->when == WHEN_ALWAYS || is_scalar(resolver, &result, SOURCE_INTEGER) ||
           is_scalar(resolver, &result, SOURCE_POINTER) ||
           refuse_type(resolver, &result, "an integer or a pointer");
}

ResolvedClause resolve_clause(Arena *arena, const ClauseOwner *owner, bool has_body,
                              const WrittenOwner *heading, const WrittenClause *written) {
    ClauseResolver resolver = {arena, owner, has_body, .heading = heading};
    Clause clause = written->clause;
    bool applies = resolve_subject(&resolver, &written->subject, &clause.subject) &&
                   resolve_subject(&resolver, &written->other, &clause.other) &&
                   resolve_occasion(&resolver, &clause) && resolve_statement(&resolver, &clause);
    return (ResolvedClause){clause, applies, resolver.problem};
}
