#include "plugin/engine/core/partition.h"

// Less is not worth a thread.
enum { LEAST_PART_SIZE = 1000 };

static ObjectId find_leader(ObjectId *leaders, ObjectId id) {
    while (leaders[id] != id)
        id = leaders[id] = leaders[leaders[id]];
    return id;
}

// Whether two functions that name the object can tell each other something through it.
static bool connects(const Program *program, const Object *object) {
    if (object->kind == OBJECT_FUNCTION)
        return program->functions[object->function].is_defined;
    return object->patch_count > 0 || (!object->is_constant && !object->is_visible);
}

static void unite(const Program *program, ObjectId *leaders, ObjectId user, ObjectId named) {
    if (named && connects(program, &program->objects[named]))
        leaders[find_leader(leaders, named)] = find_leader(leaders, user);
}

static ObjectId *unite_all(Arena *arena, const Program *program) {
    ObjectId *leaders = ARENA_NEW(arena, ObjectId, program->object_count);
    for (ObjectId id = 0; id < program->object_count; id++)
        leaders[id] = id;
    for (ObjectId id = 1; id < program->object_count; id++)
        for (uint32_t i = 0; i < program->objects[id].patch_count; i++)
            unite(program, leaders, id, program->objects[id].patches[i].target);
    for (FunctionId id = 0; id < program->function_count; id++) {
        const Function *function = &program->functions[id];
        for (VariableId i = 1; function->is_defined && i < function->variable_count; i++)
            if (function->variables[i].kind == VARIABLE_ADDRESS)
                unite(program, leaders, function->object, function->variables[i].object);
    }
    return leaders;
}

typedef struct {
    uint64_t size;
    uint8_t part;
    bool is_placed;
} Group;

// Fills one part after another.
static void place(Partition *partition, Group *group) {
    uint64_t filled = partition->sizes[partition->count - 1];
    if (group->size && partition->count < MOST_PARTS && filled >= LEAST_PART_SIZE &&
        filled >= partition->total_size / MOST_PARTS)
        partition->count++;
    group->part = (uint8_t)(partition->count - 1);
    group->is_placed = true;
    partition->sizes[group->part] += group->size;
}

Partition partition_program(Arena *arena, const Program *program, bool is_whole) {
    Partition partition = {.part_of = ARENA_NEW(arena, uint8_t, program->function_count), .count = 1};
    for (FunctionId id = 0; id < program->function_count; id++)
        partition.total_size += program->functions[id].operation_count;
    if (is_whole || partition.total_size < UINT64_C(2) * LEAST_PART_SIZE) {
        partition.sizes[0] = partition.total_size;
        return partition;
    }
    ArenaMark mark = arena_mark(arena);
    ObjectId *leaders = unite_all(arena, program);
    Group *groups = ARENA_NEW(arena, Group, program->object_count);
    for (FunctionId id = 0; id < program->function_count; id++)
        groups[find_leader(leaders, program->functions[id].object)].size +=
            program->functions[id].operation_count;
    for (FunctionId id = 0; id < program->function_count; id++) {
        Group *group = &groups[find_leader(leaders, program->functions[id].object)];
        if (!group->is_placed)
            place(&partition, group);
        partition.part_of[id] = group->part;
    }
    arena_release(arena, mark);
    return partition;
}
