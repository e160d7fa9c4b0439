// Covers a formula with conjunctions from which no comparison can be dropped.
#include "plugin/refine/solver/optimal/candidates.h"

#include "domains/smt/eliminate.h"
#include "domains/smt/smt.h"
#include "plugin/refine/solver/optimal/print.h"
#include "plugin/refine/solver/optimal/roots.h"

enum { MOST_CANDIDATES = 64 };

static Formula all_except(const Smt *smt, Formulas literals, size_t excepted) {
    Formula all = smt->yes;
    for (size_t i = 0; i < literals.count; i++)
        all = i == excepted ? all : smt_and(smt, all, literals.items[i]);
    return all;
}

static Formula all_of(const Smt *smt, Formulas literals) {
    return all_except(smt, literals, literals.count);
}

static void remove_at(Formulas *list, size_t index) {
    for (list->count--; index < list->count; index++)
        list->items[index] = list->items[index + 1];
}

// Drops the literals without which the others still imply the goal.
static Formulas weaken(Smt *smt, Formula context, Formulas literals, Formula goal) {
    Formula refutes = smt_and(smt, context, smt_not(smt, goal));
    for (size_t i = literals.count; i-- > 0;)
        if (smt_refutes(smt, smt_and(smt, refutes, all_except(smt, literals, i))))
            remove_at(&literals, i);
    return literals;
}

static Formulas without_upper_limits(Smt *smt, Formulas literals, Formula unknown, Formulas *limits) {
    Formulas others = {0};
    for (size_t i = 0; i < literals.count; i++) {
        Formula limit = literal_upper_limit(smt, literals.items[i], unknown);
        VECTOR_PUSH(smt->arena, *(limit ? limits : &others), limit ? limit : literals.items[i]);
    }
    return others;
}

// The other literals must hold at the least limit, and lower bounds then hold at all of them.
static Candidate candidate_of(Smt *smt, Formula context, Formulas literals, Formula unknown,
                              Formula ceiling) {
    Candidate candidate = {0};
    Formulas others = without_upper_limits(smt, literals, unknown, &candidate.limits);
    if (!candidate.limits.count)
        VECTOR_PUSH(smt->arena, candidate.limits, ceiling);
    Table seen = {0};
    for (size_t i = 0; i < others.count; i++) {
        for (size_t j = 0; j < candidate.limits.count; j++) {
            Formula test = formula_normalise(
                smt, smt_substitute(smt, others.items[i], 1, &unknown, &candidate.limits.items[j]));
            if (formula_set_add(smt->arena, &seen, test))
                VECTOR_PUSH(smt->arena, candidate.tests, test);
        }
    }
    candidate.tests = weaken(smt, context, candidate.tests, all_of(smt, candidate.tests));
    return candidate;
}

static Formula reaches(const Smt *smt, Candidate candidate, Formula unknown) {
    Formula all = all_of(smt, candidate.tests);
    for (size_t i = 0; i < candidate.limits.count; i++)
        all = smt_and(smt, all, MAKE(smt, le, unknown, candidate.limits.items[i]));
    return all;
}

static Formula other_reaches(const Smt *smt, Candidates candidates, size_t excepted, Formula unknown) {
    Formula any = smt->no;
    for (size_t i = 0; i < candidates.count; i++)
        any = i == excepted ? any : smt_or(smt, any, reaches(smt, candidates.items[i], unknown));
    return any;
}

static void drop_covered(Smt *smt, Formula context, Formula unknown, Candidates *candidates) {
    for (size_t i = candidates->count; i-- > 0;) {
        Formula is_alone = smt_and(smt, reaches(smt, candidates->items[i], unknown),
                                   smt_not(smt, other_reaches(smt, *candidates, i, unknown)));
        if (smt_refutes(smt, smt_and(smt, context, is_alone)))
            candidates->items[i] = candidates->items[--candidates->count];
    }
}

// Where a literal has the unknown under a remainder, the candidate may claim too little.
static bool is_faithful(Smt *smt, Formula context, Candidate candidate, Formula unknown,
                        Formula conjunction) {
    return smt_refutes(smt, smt_and(smt, smt_and(smt, context, conjunction),
                                    smt_not(smt, reaches(smt, candidate, unknown))));
}

bool candidates_find(Smt *smt, Formula context, Formula unknown, Formula admits, Formula ceiling,
                     Candidates *found) {
    *found = (Candidates){0};
    for (;;) {
        Formula is_new = smt_not(smt, other_reaches(smt, *found, found->count, unknown));
        Answer answer = smt_check(smt, smt_and(smt, smt_and(smt, context, admits), is_new));
        if (answer == ANSWER_UNSATISFIABLE)
            break;
        if (answer == ANSWER_UNKNOWN || found->count == MOST_CANDIDATES)
            return false;
        Formulas literals = weaken(smt, context, smt_explain_model(smt, admits), admits);
        Candidate candidate = candidate_of(smt, context, literals, unknown, ceiling);
        if (!is_faithful(smt, context, candidate, unknown, all_of(smt, literals)))
            return false;
        VECTOR_PUSH(smt->arena, *found, candidate);
    }
    drop_covered(smt, context, unknown, found);
    return true;
}

Formula candidates_largest(const Smt *smt, Candidates candidates, Formula floor) {
    Formula largest = floor;
    for (const Candidate *candidate = candidates.items;
         candidate && candidate < candidates.items + candidates.count; candidate++) {
        Formula least = candidate->limits.items[0];
        for (size_t i = 1; i < candidate->limits.count; i++)
            least = smt_choose(smt, MAKE(smt, le, least, candidate->limits.items[i]), least,
                               candidate->limits.items[i]);
        largest = smt_choose(smt, smt_and(smt, all_of(smt, candidate->tests), MAKE(smt, le, largest, least)),
                             least, largest);
    }
    return largest;
}
