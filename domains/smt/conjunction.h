// The elements of both domains. They are kept as data, and become formulas over the reals for each query.
#ifndef AI_DOMAINS_SMT_CONJUNCTION_H
#define AI_DOMAINS_SMT_CONJUNCTION_H

#include "domains/domain.h"
#include "domains/smt/formulas.h"

// form <= 0, or form == 0. The coefficients have no common divisor.
typedef struct {
    Linear form;
    bool is_equality;
} SmtClause;

typedef VECTOR(SmtClause) Clauses;
typedef VECTOR(Dimension) Dimensions;

struct Relations {
    size_t count;
    SmtClause clauses[];
};

// One operation. Its lists are in the scratch arena.
typedef struct {
    Workspace *space;
    Smt *smt;
    ArenaMark mark;
    uint64_t spent;
} Query;

// session.c
Query query_begin(Workspace *space);
void query_end(Query *query);
// Ends the query. Returns `previous` if it has the same clauses.
const Relations *query_store(Query *query, Clauses clauses, const Relations *previous);
// Dimensions of different copies are different symbols.
Formula query_symbol(const Query *query, Dimension dimension, unsigned copy);
// With the constant multiplied by `weight`, unless that is NULL.
Formula query_clause(const Query *query, const SmtClause *clause, unsigned copy, Formula weight);
Formula query_clauses(const Query *query, Clauses clauses);

// conjunction.c
Clauses clauses_of(const Query *query, const Relations *relations);
// Leaves it out if it has fewer than `fewest_terms`, is there already, or has huge numbers.
void clauses_add(const Query *query, Clauses *clauses, SmtClause clause, uint32_t fewest_terms);
bool clauses_have(Clauses clauses, const SmtClause *clause);
bool dimensions_have(Dimensions dimensions, Dimension dimension);
void dimensions_gather(const Query *query, Dimensions *dimensions, const Linear *form);
// Those that are linked to the dimensions, to which it adds theirs.
Clauses clauses_around(const Query *query, Clauses clauses, Dimensions *dimensions);
// Appends the bounds that are no larger than `reach`.
void clauses_add_box(const Query *query, Clauses *clauses, const Box *box, Dimensions dimensions,
                     Integer reach);
// The clauses and bounds that bear on the form.
Formula shape_formula(const Query *query, Clauses clauses, const Box *box, const Linear *form);
bool shape_implies(const Query *query, Clauses clauses, const Box *box, const SmtClause *clause);
// Without those that the others imply.
Clauses clauses_prune(const Query *query, Clauses clauses);

// hulls.c: over the dimensions, what a satisfiable conjunction implies.
Clauses hull_affine(const Query *query, Formula conjunction, Dimensions dimensions);
Clauses hull_convex(const Query *query, Formula conjunction, Dimensions dimensions);

// transfer.c
Range conjunction_bound(Workspace *space, Shape shape, const Linear *form);
bool conjunction_assume(Workspace *space, bool is_affine, Shape *shape, const Linear *form);
const Relations *conjunction_assign(Workspace *space, bool is_affine, Shape shape,
                                    const Assignment *assignments, size_t count);
const Relations *conjunction_project(Workspace *space, bool is_affine, Shape shape, DimensionFilter *keep,
                                     void *context);

// lattice.c
const Relations *conjunction_join(Workspace *space, bool is_affine, Shape a, Shape b,
                                  const Dimension *varying, size_t count);
const Relations *conjunction_widen(Workspace *space, Shape before, Shape after);
bool conjunction_includes(Workspace *space, const Relations *outer, Shape inner);

// Bounds beyond it come from the limits of types, and would only add facets.
enum { MEANINGFUL_BOUND = 1 << 24 };

#endif
