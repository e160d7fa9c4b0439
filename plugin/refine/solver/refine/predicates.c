#include "plugin/refine/solver/refine/predicates.h"

enum { LARGEST_PREDICATE = 60, MOST_CASE_SPLITS = 3, MOST_NEW_PREDICATES = 10 };

typedef struct {
    Smt *smt;
    const Encoding *encoding;
    AbstractCut *cut;
    size_t room; // the count up to which predicates are added
} PredicateLearner;

static void learn_atoms(PredicateLearner *learner, Formula formula, unsigned splits);

static bool has_predicate(const AbstractCut *cut, Formula predicate) {
    for (size_t i = 0; i < cut->predicates.count; i++)
        if (cut->predicates.items[i] == predicate)
            return true;
    return false;
}

static bool is_in_scope(const PredicateLearner *learner, Formula formula) {
    return formula_last_symbol(learner->smt, formula) <= learner->cut->cut->last_symbol;
}

// An atom on a value that depends on a later choice gives one atom for each alternative.
static void split_cases(PredicateLearner *learner, Formula atom, Formulas parts, unsigned splits) {
    Smt *smt = learner->smt;
    for (size_t i = 0; splits < MOST_CASE_SPLITS && i < parts.count; i++) {
        Formula condition =
            formula_kind(smt, parts.items[i]) == Z3_OP_ITE ? formula_operand(smt, parts.items[i], 0) : NULL;
        if (!condition || is_in_scope(learner, condition))
            continue;
        learn_atoms(learner, smt_simplify(smt, smt_substitute(smt, atom, 1, &condition, &smt->yes)),
                    splits + 1);
        learn_atoms(learner, smt_simplify(smt, smt_substitute(smt, atom, 1, &condition, &smt->no)),
                    splits + 1);
        return;
    }
}

static void learn_atom(PredicateLearner *learner, Formula atom, unsigned splits) {
    Smt *smt = learner->smt;
    Formulas parts = formula_parts(smt, atom);
    if (!is_in_scope(learner, atom)) {
        split_cases(learner, atom, parts, splits);
        return;
    }
    Formula predicate = smt_simplify(smt, atom);
    predicate = formula_kind(smt, predicate) == Z3_OP_NOT ? smt_not(smt, predicate) : predicate;
    if (learner->cut->predicates.count < learner->room && parts.count <= LARGEST_PREDICATE &&
        predicate != smt->yes && predicate != smt->no && !has_predicate(learner->cut, predicate))
        VECTOR_PUSH(smt->arena, learner->cut->predicates, predicate);
}

// Breadth first, so that the tests nearest to the end of the path come first.
static void learn_atoms(PredicateLearner *learner, Formula formula, unsigned splits) {
    Smt *smt = learner->smt;
    Table seen = {0};
    Formulas pending = {0};
    VECTOR_PUSH(smt->arena, pending, formula);
    for (size_t i = 0;
         i < pending.count && learner->cut->predicates.count < learner->room && !smt_is_spent(smt);
         i++, smt->spent++) {
        Formula part = pending.items[i];
        if (!formula_set_add(smt->arena, &seen, part) ||
            formula_set_has(&learner->encoding->background, part))
            continue;
        if (formula_is_atom(smt, part))
            learn_atom(learner, part, splits);
        for (unsigned j = formula_arity(smt, part); j-- > 0;)
            VECTOR_PUSH(smt->arena, pending, formula_operand(smt, part, j));
    }
}

// What the predicates of the other cut, or of the learner's own, ask of the states that arrive there.
static void pull_back(PredicateLearner *learner, const AbstractCut *other, size_t count) {
    for (size_t i = other->pulled_back; i < count; i++)
        for (size_t j = other == learner->cut; j < other->cut->arrivals.count; j++)
            learn_atoms(learner,
                        cut_instantiate(learner->smt, other->cut, other->predicates.items[i],
                                        other->cut->arrivals.items[j].values),
                        0);
}

bool predicates_learn(Abstraction *abstraction, const Encoding *encoding, const bool *is_on_path,
                      Formula failure) {
    size_t *counts = ARENA_NEW(abstraction->smt->arena, size_t, abstraction->count);
    for (size_t i = 0; i < abstraction->count; i++)
        counts[i] = abstraction->cuts[i].predicates.count;
    bool has_learnt = false;
    for (size_t i = 0; i < abstraction->count; i++) {
        if (!is_on_path[i])
            continue;
        PredicateLearner learner = {abstraction->smt, encoding, &abstraction->cuts[i],
                                    (size_t)integer_min(counts[i] + MOST_NEW_PREDICATES, MOST_PREDICATES)};
        if (counts[i] == 0)
            learn_atoms(&learner, failure, 0);
        for (size_t j = 0; j < abstraction->count; j++)
            pull_back(&learner, &abstraction->cuts[j], counts[j]);
        for (size_t j = 0; counts[i] && j < abstraction->count; j++)
            learn_atoms(&learner, abstraction->cuts[j].cut->arrivals.items[1].condition, 0);
        has_learnt |= learner.cut->predicates.count > counts[i];
    }
    for (size_t i = 0; i < abstraction->count; i++)
        abstraction->cuts[i].pulled_back = counts[i];
    return has_learnt;
}
