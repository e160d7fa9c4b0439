// Conjunctions of linear equalities, and of inequalities, whose operations are queries to Z3. After chapters
// 3 and 4 of Junjie Chen's thesis on SMT-based and disjunctive relational domains.
#ifndef AI_DOMAINS_SMT_DOMAINS_H
#define AI_DOMAINS_SMT_DOMAINS_H

#include "domains/domain.h"

extern const Domain smt_affine_domain, smt_linear_domain;

#endif
