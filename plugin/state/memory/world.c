#include "plugin/state/memory/world.h"

#include "domains/support/hash.h"

#include <string.h>

typedef struct {
    SiteId site;
    uint64_t label;
    ObjectId id;
} CreatedObject;

static Region region_of(const Object *object) {
    if (object->kind == OBJECT_FUNCTION)
        return REGION_FUNCTION;
    if (object->kind == OBJECT_LOCAL)
        return REGION_STACK;
    return object->is_constant ? REGION_CONSTANT : REGION_GLOBAL;
}

void world_initialise(World *world) {
    const Program *program = world->program;
    world->no_targets = ARENA_NEW(world->arena, Targets, 1);
    VECTOR_PUSH(world->arena, world->objects, (ObjectInfo){.region = REGION_HEAP});
    for (ObjectId id = 1; id < program->object_count; id++) {
        const Object *object = &program->objects[id];
        VECTOR_PUSH(world->arena, world->objects,
                    (ObjectInfo){.declared = object,
                                 .name = object->name,
                                 .site = object->site,
                                 .region = region_of(object),
                                 .is_exposed = object->is_address_stored});
    }
}

static bool is_created_object(const void *item, const void *key) {
    const CreatedObject *a = item, *b = key;
    return a->site == b->site && a->label == b->label;
}

ObjectId object_for_site(World *world, Region region, SiteId site, uint64_t label, const char *name) {
    CreatedObject key = {site, label, (ObjectId)world->objects.count};
    uint64_t hash = hash_mix(label, site);
    const CreatedObject *found = table_find(&world->created_objects, hash, is_created_object, &key);
    if (found)
        return found->id;
    table_insert(world->arena, &world->created_objects, hash, arena_copy(world->arena, &key, sizeof key));
    VECTOR_PUSH(world->arena, world->objects,
                (ObjectInfo){.name = name, .site = site, .label = label, .region = region});
    return key.id;
}

static size_t size_of_targets(uint32_t count) {
    return sizeof(Targets) + count * sizeof(ObjectId);
}

const Targets *targets_of(World *world, ObjectId object) {
    ASSERT(&world->symbols.assertions, object < world->objects.count);
    ObjectInfo *info = object_at(world, object);
    if (!info->alone) {
        Targets *alone = arena_allocate(world->arena, size_of_targets(1));
        alone->count = 1;
        alone->items[0] = object;
        info->alone = alone;
    }
    return info->alone;
}

static bool are_same_targets(const void *item, const void *key) {
    const Targets *a = item, *b = key;
    return a->count == b->count && memcmp(a->items, b->items, a->count * sizeof(ObjectId)) == 0;
}

static bool are_ascending(const Targets *targets) {
    for (uint32_t i = 1; i < targets->count; i++)
        if (targets->items[i - 1] >= targets->items[i])
            return false;
    return true;
}

static const Targets *intern_targets(World *world, const Targets *targets) {
    uint64_t hash = 0;
    for (uint32_t i = 0; i < targets->count; i++)
        hash = hash_mix(hash, targets->items[i]);
    Targets *found = table_find(&world->target_sets, hash, are_same_targets, targets);
    if (!found) {
        ASSERT(&world->symbols.assertions, are_ascending(targets));
        found = arena_copy(world->arena, targets, size_of_targets(targets->count));
        table_insert(world->arena, &world->target_sets, hash, found);
    }
    return found;
}

const Support *support_with(World *world, uint32_t id) {
    ArenaMark mark = arena_mark(world->symbols.space.scratch);
    Support *key = arena_allocate(world->symbols.space.scratch, size_of_targets(1));
    key->count = 1;
    key->items[0] = id;
    const Support *support = intern_targets(world, key);
    arena_release(world->symbols.space.scratch, mark);
    return support;
}

const Targets *targets_union(World *world, const Targets *a, const Targets *b) {
    if (a == b || b->count == 0)
        return a;
    if (a->count == 0)
        return b;
    Arena *scratch = world->symbols.space.scratch;
    ArenaMark mark = arena_mark(scratch);
    Targets *both = arena_allocate(scratch, size_of_targets(a->count + b->count));
    both->count = 0;
    for (uint32_t i = 0, j = 0; i < a->count || j < b->count;) {
        bool takes_a = j == b->count || (i < a->count && a->items[i] <= b->items[j]);
        ObjectId next = takes_a ? a->items[i++] : b->items[j];
        j += j < b->count && b->items[j] == next;
        both->items[both->count++] = next;
    }
    world->symbols.space.work += both->count / 8;
    const Targets *result = intern_targets(world, both);
    arena_release(scratch, mark);
    return result;
}

bool targets_intersect(const Targets *a, const Targets *b) {
    for (uint32_t i = 0, j = 0; i < a->count && j < b->count;) {
        if (a->items[i] == b->items[j])
            return true;
        if (a->items[i] < b->items[j])
            i++;
        else
            j++;
    }
    return false;
}
