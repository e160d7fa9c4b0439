// A minimal client of the relational domains, which keeps its box in an array.
#ifndef AI_TEST_DOMAINS_CLIENT_H
#define AI_TEST_DOMAINS_CLIENT_H

#include "domains/domain.h"

enum { DIMENSION_LIMIT = 260 };

typedef struct {
    Box box;
    const Relations *relations;
    Range ranges[DIMENSION_LIMIT];
} Value;

// A cmocka fixture: the state is a Workspace for octagons.
int workspace_create(void **state);
int workspace_destroy(void **state);

// No relations, and the same range for each dimension.
Value value_uniform(Range range);
Shape value_shape(Value *value);
bool value_assume(Workspace *space, Value *value, Linear form);
Range value_bound(Workspace *space, Value *value, Linear form);
void value_assign(Workspace *space, Value *value, const Assignment *assignments, size_t count);
Value value_join(Workspace *space, Value *a, Value *b);

// a * x + b * y + constant, where a dimension with the coefficient 0 is ignored.
Linear form_of(int64_t a, Dimension x, int64_t b, Dimension y, Integer constant);

#endif
