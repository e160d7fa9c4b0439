// A Z3 context whose queries are paid for in resources, never in time, so that results repeat.
#ifndef AI_DOMAINS_SMT_CONTEXT_H
#define AI_DOMAINS_SMT_CONTEXT_H

#include "domains/range.h"
#include "domains/support/arena.h"

#include <stdatomic.h>
#include <z3.h>

// Of any sort. Equal ones are the same object, and all live as long as their context.
typedef Z3_ast Formula;
typedef VECTOR(Formula) Formulas;

typedef struct Smt {
    Z3_context z3;
    Arena *arena;
    jmp_buf *failure; // where to jump if Z3 fails to make something
    Formula yes, no;
    bool has_bit_vectors; // the queries are on them, and not on integers and reals
    Z3_tactic bit_blaster;
    Z3_model model;        // of the last query that was satisfiable
    uint32_t symbol_count; // a symbol is named by its number
    uint64_t spent, limit; // resources; past the limit, every answer is unknown
    uint64_t query_limit;
    uint64_t counted;    // Z3's own count after the last query
    uint64_t unanswered; // counts the queries that a limit ended or refused
    // Another thread may read the first and set the second. No answer counts after that.
    _Atomic uint64_t query_count;
    atomic_bool is_interrupted;
} Smt;

// The caller has set `arena` and `failure`.
void smt_open(Smt *smt);
void smt_close(Smt *smt);

// Jumps if the result is NULL.
void *smt_checked(const Smt *smt, void *result);
#define MAKE(smt, what, ...) ((Formula)smt_checked(smt, Z3_mk_##what((smt)->z3, __VA_ARGS__)))

static inline bool smt_is_spent(const Smt *smt) {
    return smt->spent >= smt->limit || smt->is_interrupted;
}

#endif
