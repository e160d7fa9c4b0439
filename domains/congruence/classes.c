#include "domains/congruence/classes.h"

#include <string.h>

// Of the first class whose dimension is not below this one.
static size_t position(const Class *classes, size_t count, Dimension dimension) {
    size_t low = 0;
    while (low < count) {
        size_t middle = (low + count) / 2;
        if (classes[middle].dimension < dimension)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

size_t classes_count(const Relations *relations) {
    return relations ? relations->count : 0;
}

Residue classes_find(const Relations *relations, Dimension dimension) {
    if (!relations)
        return RESIDUE_ALL;
    size_t at = position(relations->classes, relations->count, dimension);
    if (at == relations->count || relations->classes[at].dimension != dimension)
        return RESIDUE_ALL;
    return (Residue){relations->classes[at].modulus, relations->classes[at].remainder};
}

void class_list_load(ClassList *list, const Relations *relations) {
    list->count = classes_count(relations);
    if (relations)
        memcpy(list->classes, relations->classes, list->count * sizeof(Class));
}

void class_list_set(ClassList *list, Dimension dimension, Residue residue) {
    size_t at = position(list->classes, list->count, dimension);
    Class *slot = list->classes + at;
    if (at < list->count && slot->dimension == dimension)
        memmove(slot, slot + 1, (--list->count - at) * sizeof(Class));
    if (residue.modulus < 2 || list->count == MOST_CLASSES)
        return;
    memmove(slot + 1, slot, (list->count++ - at) * sizeof(Class));
    *slot = (Class){(int64_t)residue.modulus, (int64_t)residue.remainder, dimension};
}

static bool has_same_classes(const ClassList *list, const Relations *relations) {
    if (list->count != classes_count(relations))
        return false;
    for (size_t i = 0; i < list->count; i++) {
        Class a = list->classes[i], b = relations->classes[i];
        if (a.dimension != b.dimension || a.modulus != b.modulus || a.remainder != b.remainder)
            return false;
    }
    return true;
}

const Relations *class_list_finish(Workspace *space, const ClassList *list, const Relations *original) {
    space->work += list->count + 1;
    if (list->count == 0)
        return NULL;
    if (has_same_classes(list, original))
        return original;
    Relations *relations = arena_allocate(space->arena, sizeof(Relations) + (list->count * sizeof(Class)));
    relations->count = list->count;
    memcpy(relations->classes, list->classes, list->count * sizeof(Class));
    return relations;
}
