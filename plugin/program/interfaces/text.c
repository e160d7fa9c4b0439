#include "plugin/program/interfaces/text.h"

#include "plugin/program/interfaces/subject.h"

#include <string.h>

static const char *number_text(Arena *arena, Integer value) {
    return integer_format(value, arena_allocate(arena, INTEGER_TEXT_SIZE));
}

const char *parameter_text(Arena *arena, const Signature *signature, uint32_t index) {
    const char *name = signature->parameters[index - 1].name;
    return name && name[0] && strcmp(name, "result") != 0 ? name : arena_format(arena, "argument %u", index);
}

static const char *root_text(Arena *arena, const ClauseOwner *owner, const Subject *subject) {
    if (subject->kind == SUBJECT_MEMBER)
        return owner->layouts->members[subject->index].name;
    return subject->kind == SUBJECT_RESULT ? "result"
                                           : parameter_text(arena, owner->signature, subject->index);
}

static const char *with_hop(Arena *arena, const ClauseOwner *owner, const Subject *subject, uint32_t hop,
                            const char *text) {
    const Layouts *layouts = owner->layouts;
    const MemberPath *path = &subject->hops[hop];
    RecordId record = layouts->members[path->steps[0]].record;
    if (record != subject_type(owner, subject, hop)->record)
        text = arena_format(arena, "((%s *)%s)", layouts->records[record].name, text);
    const char *separator = "->";
    for (uint32_t i = 0; i < path->step_count; i++) {
        const char *name = layouts->members[path->steps[i]].name;
        if (name[0]) {
            text = arena_format(arena, "%s%s%s", text, separator, name);
            separator = ".";
        }
    }
    return text;
}

const char *subject_text(Arena *arena, const ClauseOwner *owner, const Subject *subject) {
    const char *text = root_text(arena, owner, subject);
    for (uint32_t hop = 0; hop < subject->hop_count; hop++)
        text = with_hop(arena, owner, subject, hop, text);
    return subject->is_pointee ? arena_format(arena, "*%s", text) : text;
}

static const char *plus(Arena *arena, const char *text, Integer addend) {
    if (addend == 0)
        return text;
    return arena_format(arena, "%s %c %s", text, addend < 0 ? '-' : '+',
                        number_text(arena, addend < 0 ? -addend : addend));
}

static bool has_declared_elements(const ClauseOwner *owner, const Clause *clause) {
    const SourceType *type = subject_type(owner, &clause->subject, clause->subject.hop_count);
    return clause->element_name && type->pointee_name && type->pointee_size == clause->element_size &&
           strcmp(type->pointee_name, clause->element_name) == 0;
}

// The elements' type, if a reader can tell their size from its name, and else NULL.
static const char *known_type(const ClauseOwner *owner, const Clause *clause) {
    if (!clause->element_name || has_declared_elements(owner, clause))
        return clause->element_name;
    RecordId record = record_named(owner->layouts, clause->element_name);
    return record && owner->layouts->records[record].size == clause->element_size ? clause->element_name
                                                                                  : NULL;
}

static bool reads_as_unit(const char *type) {
    return strcmp(type, "byte") == 0 || strcmp(type, "bytes") == 0 || strcmp(type, "element") == 0 ||
           strcmp(type, "elements") == 0;
}

static const char *unit_text(Arena *arena, const ClauseOwner *owner, const Clause *clause) {
    const char *type = known_type(owner, clause);
    bool is_fixed = clause->extent == EXTENT_FIXED;
    const char *plural = is_fixed && clause->count == 1 ? "" : "s";
    if (!type && clause->element_size <= 1)
        return arena_format(arena, "byte%s", plural);
    if (!type)
        return arena_format(arena, "element%s of %s bytes", plural, number_text(arena, clause->element_size));
    if (is_fixed && !reads_as_unit(type))
        return type;
    return has_declared_elements(owner, clause) ? "elements" : arena_format(arena, "elements of %s", type);
}

static const char *extent_text(Arena *arena, const ClauseOwner *owner, const Clause *clause) {
    if (clause->extent == EXTENT_SPAN)
        return arena_format(arena, "runs up to %s", subject_text(arena, owner, &clause->other));
    bool is_fixed = clause->extent == EXTENT_FIXED;
    if (is_fixed && clause->count == 1 && known_type(owner, clause))
        return arena_format(arena, "points to one %s", clause->element_name);
    const char *count = is_fixed ? number_text(arena, clause->count)
                                 : plus(arena, subject_text(arena, owner, &clause->other), clause->count);
    return arena_format(arena, "holds %s %s", count, unit_text(arena, owner, clause));
}

static const char *pointer_text(Arena *arena, const ClauseOwner *owner, const Clause *clause) {
    if (clause->extent == EXTENT_ANY)
        return clause->presence == PRESENCE_ALWAYS ? "is not null" : "may be null";
    if (clause->extent == EXTENT_STRING)
        return clause->presence == PRESENCE_ANY ? "is null or a string" : "is a string";
    bool may_be_empty = clause->extent != EXTENT_FIXED || clause->count == 0;
    const char *presence = clause->presence == PRESENCE_ANY                      ? "is null or "
                           : clause->presence == PRESENCE_ALWAYS && may_be_empty ? "is not null and "
                                                                                 : "";
    return arena_format(arena, "%s%s", presence, extent_text(arena, owner, clause));
}

static const char *range_text(Arena *arena, const char *subject, Range range) {
    const char *low = number_text(arena, range.low), *high = number_text(arena, range.high);
    if (range_equal(range, RANGE_ALL))
        return arena_format(arena, "%s is any number", subject);
    if (range_is_point(range))
        return arena_format(arena, "%s == %s", subject, low);
    if (range.low == INTEGER_MIN)
        return arena_format(arena, "%s <= %s", subject, high);
    if (range.high == INTEGER_MAX)
        return arena_format(arena, "%s >= %s", subject, low);
    return arena_format(arena, "%s <= %s <= %s", low, subject, high);
}

static const char *order_text(Arena *arena, const char *subject, const char *other, Integer most) {
    if (most == -1)
        return arena_format(arena, "%s < %s", subject, other);
    if (most < 0)
        return arena_format(arena, "%s <= %s", plus(arena, subject, -most), other);
    return arena_format(arena, "%s <= %s", subject, plus(arena, other, most));
}

static const char *calls_text(Arena *arena, const char *subject, const Clause *clause) {
    const char *text = arena_format(arena, "%s %sbehaves like %s", subject,
                                    clause->presence == PRESENCE_ALWAYS ? "is not null and " : "",
                                    clause->callee_count > 0 ? clause->callees[0] : "no function");
    for (uint32_t i = 1; i < clause->callee_count; i++)
        text = arena_format(arena, "%s%s%s", text, i + 1 < clause->callee_count ? ", " : " or ",
                            clause->callees[i]);
    return text;
}

static const char *statement_text(Arena *arena, const ClauseOwner *owner, const Clause *clause) {
    const char *subject = clause->kind == CLAUSE_SEPARATE ? "" : subject_text(arena, owner, &clause->subject);
    switch (clause->kind) {
    case CLAUSE_POINTER:
        return arena_format(arena, "%s %s", subject, pointer_text(arena, owner, clause));
    case CLAUSE_RANGE:
        return range_text(arena, subject, clause->range);
    case CLAUSE_ORDER:
        return order_text(arena, subject, subject_text(arena, owner, &clause->other), clause->range.high);
    case CLAUSE_CALLS:
        return calls_text(arena, subject, clause);
    case CLAUSE_SEPARATE:
        break;
    }
    return SEPARATION_TEXT;
}

static const char *occasion_text(const ClauseOwner *owner, const Clause *clause) {
    if (!owner->signature || !clause->is_guarantee)
        return "";
    if (clause->when == WHEN_ALWAYS)
        return clause_names_outcome(clause) ? "" : "on return, ";
    if (owner->signature->result.type.kind == SOURCE_POINTER)
        return clause->when == WHEN_ZERO ? "if result is null, " : "if result is not null, ";
    return clause->when == WHEN_ZERO ? "if result is 0, " : "if result is not 0, ";
}

const char *clause_text(Arena *arena, const ClauseOwner *owner, const Clause *clause) {
    return arena_format(arena, "%s%s", occasion_text(owner, clause), statement_text(arena, owner, clause));
}
