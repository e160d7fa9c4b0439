#include "plugin/program/interfaces/subject.h"

#include <string.h>

const SourceType *subject_type(const ClauseOwner *owner, const Subject *subject, uint32_t hop_count) {
    if (hop_count > 0) {
        const MemberPath *hop = &subject->hops[hop_count - 1];
        return &owner->layouts->members[hop->steps[hop->step_count - 1]].type;
    }
    if (subject->kind == SUBJECT_MEMBER)
        return &owner->layouts->members[subject->index].type;
    return subject->kind == SUBJECT_RESULT ? &owner->signature->result.type
                                           : &owner->signature->parameters[subject->index - 1].type;
}

static bool is_outcome(const Subject *subject) {
    return subject->kind == SUBJECT_RESULT || subject->is_pointee;
}

bool clause_names_outcome(const Clause *clause) {
    return is_outcome(&clause->subject) || is_outcome(&clause->other);
}

RecordId record_named(const Layouts *layouts, const char *name) {
    for (RecordId id = 1; layouts && id < layouts->record_count; id++)
        if (layouts->records[id].name && strcmp(layouts->records[id].name, name) == 0)
            return id;
    return 0;
}
