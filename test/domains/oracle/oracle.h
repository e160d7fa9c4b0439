// Polyhedra of the Parma Polyhedra Library, over the dimensions 1 to ORACLE_DIMENSIONS. It is under the GPL,
// so only tests link it.
#ifndef AI_TEST_DOMAINS_ORACLE_ORACLE_H
#define AI_TEST_DOMAINS_ORACLE_ORACLE_H

#include "test/domains/client.h"

#include <ppl_c.h>

enum { ORACLE_DIMENSIONS = 4 };

typedef ppl_Polyhedron_t Oracle;

// The rational points of a value, whose ranges are finite.
Oracle oracle_of(const Domain *domain, const Value *value);
void oracle_assume(Oracle oracle, const Linear *form);
void oracle_assign(Oracle oracle, const Assignment *assignments, size_t count);
size_t oracle_facets(Oracle oracle);
// The floor of the maximum over the rational points, and the maximum over the integer points. INTEGER_MIN
// if there is no point.
Integer oracle_rational_maximum(Oracle oracle, const Linear *form);
Integer oracle_integer_maximum(Oracle oracle, const Linear *form);
// Whether `form <= 0` at all integer points.
bool oracle_implies(Oracle oracle, const Linear *form);

#endif
