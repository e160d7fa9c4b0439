// The records of all files under one numbering. Records with the same name and layout are one.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_MODEL_CATALOGUE_H
#define AI_PLUGIN_ENGINE_INTERFACES_MODEL_CATALOGUE_H

#include "domains/support/table.h"
#include "plugin/program/cfa/layout.h"

typedef struct {
    Arena *arena;
    Layouts layouts;
    VECTOR(Record) records;
    VECTOR(RecordMember) members;
    Table by_name;
} Catalogue;

// From a file's own ids to the catalogue's.
typedef struct {
    RecordId *records;
    MemberId *members;
} LayoutMap;

LayoutMap catalogue_add(Catalogue *catalogue, const Layouts *layouts);
MemberPath map_path(const LayoutMap *map, const MemberPath *path);

static inline MemberId path_member(const MemberPath *path) {
    return path->steps[path->step_count - 1];
}
static inline RecordId path_record(const Layouts *layouts, const MemberPath *path) {
    return layouts->members[path->steps[0]].record;
}

// Appends the steps from `outer` to an `inner` that it embeds at the offset, not in an array or a union.
bool path_to_embedded(const Layouts *layouts, RecordId outer, int64_t offset, RecordId inner,
                      MemberPath *path);
// Whether the path enters no union, unless its last step does.
bool path_is_plain(const Layouts *layouts, const MemberPath *path);

bool record_has_record_arrays(const Layouts *layouts, RecordId id);

// `offset` is that of the member's first instance.
typedef void MemberVisitor(void *context, MemberId member, int64_t offset);

// Visits the members that are no records, at any depth, which overlap the bytes from `begin` up to `end`.
void each_member_within(const Layouts *layouts, RecordId record, int64_t begin, int64_t end,
                        MemberVisitor *visit, void *context);
// Visits the other members of each union that the path enters, if they are no records.
void each_overlaid_member(const Layouts *layouts, const MemberPath *path, MemberVisitor *visit,
                          void *context);

#endif
