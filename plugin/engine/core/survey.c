#include "plugin/engine/core/survey.h"

#include "plugin/program/cfa/shape.h"

#include <stdlib.h>
#include <string.h>

typedef VECTOR(Integer) IntegerList;
typedef VECTOR(ObjectId) ObjectList;

static int compare_integers(const void *a, const void *b) {
    Integer x = *(const Integer *)a, y = *(const Integer *)b;
    return (x > y) - (x < y);
}

static void add_constant(Arena *arena, IntegerList *list, const Variable *variable, size_t most) {
    if (variable->kind != VARIABLE_INTEGER || !integer_fits_64(variable->integer))
        return;
    for (Integer value = variable->integer - 1; value <= variable->integer + 1 && list->count < most;
         value++) {
        bool is_new = true;
        for (size_t i = 0; i < list->count; i++)
            is_new &= list->items[i] != value;
        if (is_new)
            VECTOR_PUSH(arena, *list, value);
    }
}

Survey survey_function(Arena *arena, const Function *function, size_t most_constants) {
    Survey survey = {.has_loops = function_has_loops(function),
                     .is_irreducible = function_is_irreducible(arena, function)};
    IntegerList constants = {0};
    for (const Edge *edge = function->edges; edge < function->edges + function->edge_count; edge++) {
        for (uint32_t i = 0; i < edge->operation_count; i++) {
            const Operation *operation = &edge->operations[i];
            survey.calls_setjmp |= operation->returns_twice;
            if (operation->kind == OPERATION_ALLOCATE)
                VECTOR_PUSH(arena, survey.locals, operation->object);
            if ((operation->kind == OPERATION_ASSIGN && operation->variant == ASSIGN_COMPARE) ||
                (operation->kind == OPERATION_CHECK && operation->variant == CHECK_INDEX)) {
                add_constant(arena, &constants, &function->variables[operation->a], most_constants);
                add_constant(arena, &constants, &function->variables[operation->b], most_constants);
            }
        }
    }
    if (constants.count)
        qsort(constants.items, constants.count, sizeof(Integer), compare_integers);
    survey.constants = constants.items;
    survey.constant_count = constants.count;
    return survey;
}

static ObjectList objects_named_by(Arena *arena, const Program *program, const Object *object) {
    ObjectList named = {0};
    for (uint32_t i = 0; i < object->patch_count; i++)
        if (object->patches[i].target)
            VECTOR_PUSH(arena, named, object->patches[i].target);
    const Function *function = object->kind == OBJECT_FUNCTION ? &program->functions[object->function] : NULL;
    for (VariableId id = 1; function && function->is_defined && id < function->variable_count; id++)
        if (function->variables[id].kind == VARIABLE_ADDRESS && function->variables[id].object)
            VECTOR_PUSH(arena, named, function->variables[id].object);
    return named;
}

// Each object after those that it names, cycles apart.
static ObjectList order_by_naming(Arena *scratch, const ObjectList *named, uint32_t count) {
    ObjectList order = {0}, stack = {0};
    size_t *next = ARENA_NEW(scratch, size_t, count);
    bool *is_seen = ARENA_NEW(scratch, bool, count);
    for (ObjectId root = 1; root < count; root++) {
        if (!is_seen[root])
            VECTOR_PUSH(scratch, stack, root);
        while (stack.count) {
            ObjectId top = stack.items[stack.count - 1];
            is_seen[top] = true;
            if (!named[top].items || next[top] == named[top].count) {
                VECTOR_PUSH(scratch, order, top);
                stack.count--;
                continue;
            }
            ObjectId child = named[top].items[next[top]++];
            if (!is_seen[child])
                VECTOR_PUSH(scratch, stack, child);
        }
    }
    return order;
}

static bool add_set(uint64_t *set, GlobalSet other, size_t words) {
    uint64_t added = 0;
    for (size_t i = 0; other && i < words; i++) {
        added |= other[i] & ~set[i];
        set[i] |= other[i];
    }
    return added != 0;
}

static bool add_named(const Mentions *mentions, uint64_t *set, const ObjectList *named, size_t words) {
    bool has_grown = false;
    for (size_t i = 0; i < named->count; i++) {
        uint32_t index = mentions->index_of[named->items[i]];
        if (index != UINT32_MAX && !(set[index / 64] >> index % 64 & 1)) {
            set[index / 64] |= UINT64_C(1) << index % 64;
            has_grown = true;
        }
        has_grown |= add_set(set, mentions->of_object[named->items[i]], words);
    }
    return has_grown;
}

static GlobalSet mentions_of_callbacks(Arena *arena, const Program *program, const Mentions *mentions,
                                       size_t words) {
    uint64_t *set = ARENA_NEW(arena, uint64_t, words);
    for (FunctionId id = 0; id < program->function_count; id++) {
        const Function *function = &program->functions[id];
        const Object *object = &program->objects[function->object];
        if (object->is_address_taken || object->is_address_stored || function->is_started_by_runtime)
            add_set(set, mentions->of_object[function->object], words);
    }
    return set;
}

Mentions survey_mentions(Arena *arena, Arena *scratch, const Program *program, bool is_open) {
    uint32_t count = program->object_count, globals = 0;
    Mentions mentions = {ARENA_NEW(arena, uint32_t, count), ARENA_NEW(arena, GlobalSet, count),
                         .object_count = count};
    ArenaMark mark = arena_mark(scratch);
    ObjectList *named = ARENA_NEW(scratch, ObjectList, count);
    mentions.index_of[0] = UINT32_MAX;
    for (ObjectId id = 1; id < count; id++) {
        const Object *object = &program->objects[id];
        mentions.index_of[id] =
            object->kind == OBJECT_GLOBAL && !object->is_constant ? globals++ : UINT32_MAX;
        named[id] = objects_named_by(scratch, program, object);
    }
    size_t words = globals / 64 + 1;
    uint64_t **sets = ARENA_NEW(scratch, uint64_t *, count);
    for (ObjectId id = 1; id < count; id++)
        if (named[id].count)
            mentions.of_object[id] = sets[id] = ARENA_NEW(arena, uint64_t, words);
    ObjectList order = order_by_naming(scratch, named, count);
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (size_t i = 0; i < order.count; i++)
            has_grown |= add_named(&mentions, sets[order.items[i]], &named[order.items[i]], words);
    }
    arena_release(scratch, mark);
    mentions.all = memset(ARENA_NEW(arena, uint64_t, words), 0xff, words * sizeof(uint64_t));
    mentions.of_callbacks = is_open ? mentions.all : mentions_of_callbacks(arena, program, &mentions, words);
    return mentions;
}
