// The relations of the congruence domain: the dimensions that have a class, in ascending order.
#ifndef AI_DOMAINS_CONGRUENCE_CLASSES_H
#define AI_DOMAINS_CONGRUENCE_CLASSES_H

#include "domains/domain.h"

// The modulus is at least 2: one number belongs in the box.
typedef struct {
    int64_t modulus, remainder;
    Dimension dimension;
} Class;

struct Relations {
    size_t count;
    Class classes[];
};

enum { MOST_CLASSES = 128 };

// Relations in the making.
typedef struct {
    Class classes[MOST_CLASSES];
    size_t count;
} ClassList;

size_t classes_count(const Relations *relations);
Residue classes_find(const Relations *relations, Dimension dimension);

void class_list_load(ClassList *list, const Relations *relations);
// Replaces the dimension's class. A full list takes no new dimension.
void class_list_set(ClassList *list, Dimension dimension, Residue residue);
// Returns `original` itself if it has the same classes.
const Relations *class_list_finish(Workspace *space, const ClassList *list, const Relations *original);

#endif
