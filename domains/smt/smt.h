// Queries to Z3.
#ifndef AI_DOMAINS_SMT_SMT_H
#define AI_DOMAINS_SMT_SMT_H

#include "domains/smt/context.h"

typedef enum { ANSWER_UNSATISFIABLE, ANSWER_SATISFIABLE, ANSWER_UNKNOWN } Answer;

Answer smt_check(Smt *smt, Formula formula);
// Also finds a model in which the term, an integer or a real, is least. It is bounded below.
Answer smt_minimise(Smt *smt, Formula formula, Formula term);
static inline bool smt_refutes(Smt *smt, Formula formula) {
    return smt_check(smt, formula) == ANSWER_UNSATISFIABLE;
}
// These read the model.
Formula smt_evaluate(Smt *smt, Formula formula);
static inline bool smt_holds(Smt *smt, Formula formula) {
    return smt_evaluate(smt, formula) == smt->yes;
}

#endif
