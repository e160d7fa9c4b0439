#include "plugin/engine/interfaces/model/catalogue.h"

#include "domains/support/hash.h"

#include <string.h>

typedef struct {
    const Catalogue *catalogue;
    const Layouts *layouts;
    const Record *record;
} RecordKey;

static bool is_same_record(const void *item, const void *key) {
    const RecordKey *sought = key;
    const Record *a = &sought->catalogue->records.items[*(const RecordId *)item], *b = sought->record;
    if (strcmp(a->name, b->name) != 0 || a->size != b->size || a->member_count != b->member_count)
        return false;
    for (uint32_t i = 0; i < a->member_count; i++) {
        const RecordMember *x = &sought->catalogue->members.items[a->first_member + i],
                           *y = &sought->layouts->members[b->first_member + i];
        if (x->offset != y->offset || x->type.kind != y->type.kind || x->type.size != y->type.size ||
            strcmp(x->name, y->name) != 0)
            return false;
    }
    return true;
}

static RecordId intern_record(Catalogue *catalogue, const Layouts *layouts, const Record *record) {
    uint64_t hash = (uint64_t)record->size;
    for (const char *name = record->name; *name; name++)
        hash = hash_mix(hash, (uint8_t)*name);
    const RecordId *known =
        table_find(&catalogue->by_name, hash, is_same_record, &(RecordKey){catalogue, layouts, record});
    if (known)
        return *known;
    RecordId id = (RecordId)catalogue->records.count;
    VECTOR_PUSH(catalogue->arena, catalogue->records, *record);
    catalogue->records.items[id].first_member = (MemberId)catalogue->members.count;
    for (uint32_t i = 0; i < record->member_count; i++) {
        RecordMember member = layouts->members[record->first_member + i];
        member.record = 0;
        VECTOR_PUSH(catalogue->arena, catalogue->members, member);
    }
    table_insert(catalogue->arena, &catalogue->by_name, hash, arena_copy(catalogue->arena, &id, sizeof id));
    return id;
}

// A pointee may be complete in some files only.
static void join_member(RecordMember *joint, const RecordMember *own, const LayoutMap *map) {
    if (!joint->record) {
        joint->record = map->records[own->record];
        joint->stated.counter = map->members[own->stated.counter];
    } else if (joint->type.pointee_size || !own->type.pointee_size) {
        return;
    }
    joint->type = own->type;
    joint->type.record = map->records[own->type.record];
}

LayoutMap catalogue_add(Catalogue *catalogue, const Layouts *layouts) {
    Arena *arena = catalogue->arena;
    if (!catalogue->records.count) {
        VECTOR_PUSH(arena, catalogue->records, (Record){.name = ""});
        VECTOR_PUSH(arena, catalogue->members, (RecordMember){.name = ""});
    }
    LayoutMap map = {ARENA_NEW(arena, RecordId, layouts->record_count + 1),
                     ARENA_NEW(arena, MemberId, layouts->member_count + 1)};
    for (RecordId id = 1; id < layouts->record_count; id++) {
        const Record *record = &layouts->records[id];
        map.records[id] = intern_record(catalogue, layouts, record);
        for (uint32_t i = 0; i < record->member_count; i++)
            map.members[record->first_member + i] =
                catalogue->records.items[map.records[id]].first_member + i;
    }
    for (MemberId id = 1; id < layouts->member_count; id++)
        join_member(&catalogue->members.items[map.members[id]], &layouts->members[id], &map);
    catalogue->layouts = (Layouts){catalogue->records.items, catalogue->members.items,
                                   (uint32_t)catalogue->records.count, (uint32_t)catalogue->members.count};
    return map;
}

MemberPath map_path(const LayoutMap *map, const MemberPath *path) {
    MemberPath joint = *path;
    for (uint32_t i = 0; i < path->step_count; i++)
        joint.steps[i] = map->members[path->steps[i]];
    return joint;
}

bool path_to_embedded(const Layouts *layouts, RecordId outer, int64_t offset, RecordId inner,
                      MemberPath *path) {
    if (outer == inner)
        return offset == 0;
    const Record *record = &layouts->records[outer];
    for (MemberId id = record->first_member;
         !record->is_union && id < record->first_member + record->member_count; id++) {
        const RecordMember *member = &layouts->members[id];
        if (member->type.kind != SOURCE_RECORD || member->type.length || offset < member->offset ||
            offset >= member->offset + member->type.size || path->step_count == MOST_PATH_STEPS)
            continue;
        path->steps[path->step_count++] = id;
        path->offset += member->offset;
        return path_to_embedded(layouts, member->type.record, offset - member->offset, inner, path);
    }
    return false;
}

bool path_is_plain(const Layouts *layouts, const MemberPath *path) {
    for (uint32_t i = 0; i + 1 < path->step_count; i++)
        if (layouts->records[layouts->members[path->steps[i]].record].is_union)
            return false;
    return !path->starts_in_union;
}

bool record_has_record_arrays(const Layouts *layouts, RecordId id) {
    const Record *record = &layouts->records[id];
    for (MemberId i = record->first_member; i < record->first_member + record->member_count; i++) {
        const SourceType *type = &layouts->members[i].type;
        if (type->kind == SOURCE_RECORD && (type->length || record_has_record_arrays(layouts, type->record)))
            return true;
    }
    return false;
}

typedef struct {
    const Layouts *layouts;
    int64_t begin, end;
    MemberVisitor *visit;
    void *context;
} MemberWalk;

static void walk_members(const MemberWalk *walk, RecordId id, int64_t start) {
    const Record *record = &walk->layouts->records[id];
    for (MemberId i = record->first_member; i < record->first_member + record->member_count; i++) {
        const RecordMember *member = &walk->layouts->members[i];
        const SourceType *type = &member->type;
        int64_t offset = start + member->offset;
        bool is_before =
            type->length >= 0 && offset + (type->size * (type->length ? type->length : 1)) <= walk->begin;
        if (is_before || offset >= walk->end)
            continue;
        if (type->kind != SOURCE_RECORD)
            walk->visit(walk->context, i, offset);
        else if (type->length) // any element may be the one that overlaps
            walk_members(&(MemberWalk){walk->layouts, 0, INT64_MAX, walk->visit, walk->context}, type->record,
                         offset);
        else
            walk_members(walk, type->record, offset);
    }
}

void each_member_within(const Layouts *layouts, RecordId record, int64_t begin, int64_t end,
                        MemberVisitor *visit, void *context) {
    walk_members(&(MemberWalk){layouts, begin, end, visit, context}, record, 0);
}

void each_overlaid_member(const Layouts *layouts, const MemberPath *path, MemberVisitor *visit,
                          void *context) {
    for (uint32_t i = 0; i < path->step_count; i++) {
        const Record *record = &layouts->records[layouts->members[path->steps[i]].record];
        for (MemberId id = record->first_member;
             record->is_union && id < record->first_member + record->member_count; id++)
            if (id != path->steps[i] && layouts->members[id].type.kind != SOURCE_RECORD)
                visit(context, id, 0);
    }
}
