#include "plugin/refine/solver/refine/abstraction.h"

#include "domains/smt/smt.h"

// Cubes beyond this number are merged into the last one.
enum { MOST_BOOLEAN_CUBES = 40 };

Abstraction abstraction_create(Smt *smt, Cuts cuts) {
    Abstraction abstraction = {smt, ARENA_NEW(smt->arena, AbstractCut, cuts.count), cuts.count};
    for (size_t i = 0; i < cuts.count; i++)
        abstraction.cuts[i].cut = cuts.items[i];
    return abstraction;
}

static Formula formula_of_cube(const Smt *smt, const AbstractCut *cut, Cube cube) {
    Formula all = smt->yes;
    for (size_t i = 0; i < cut->predicates.count; i++)
        if (cube.known >> i & 1)
            all = smt_and(smt, all,
                          cube.truths >> i & 1 ? cut->predicates.items[i]
                                               : smt_not(smt, cut->predicates.items[i]));
    return all;
}

static Formula invariant_of(const Smt *smt, const AbstractCut *cut) {
    Formula any = smt->no;
    for (size_t i = 0; i < cut->cubes.count; i++)
        any = smt_or(smt, any, formula_of_cube(smt, cut, cut->cubes.items[i]));
    return any;
}

static Formula assume_invariants(const Abstraction *abstraction, Formula formula) {
    const Smt *smt = abstraction->smt;
    for (const AbstractCut *cut = abstraction->cuts; cut < abstraction->cuts + abstraction->count; cut++)
        formula = smt_and(smt, formula, cut_assume(smt, cut->cut, invariant_of(smt, cut)));
    return formula;
}

int abstraction_iterations(const Abstraction *abstraction, const AbstractCut *cut) {
    Smt *smt = abstraction->smt;
    if (!smt_holds(smt, cut->cut->uses.items->condition))
        return -1;
    for (size_t i = 0; i < cut->cubes.count; i++)
        if (smt_holds(smt, formula_of_cube(smt, cut, cut->cubes.items[i])))
            return (int)cut->cubes.items[i].iterations;
    return 0;
}

static void add_model(const Abstraction *abstraction, AbstractCut *cut, const Passage *arrival,
                      size_t most_cubes) {
    Smt *smt = abstraction->smt;
    Cube cube = {.known = (UINT32_C(1) << cut->predicates.count) - 1};
    if (arrival != cut->cut->arrivals.items)
        cube.iterations = (uint32_t)abstraction_iterations(abstraction, cut) + 1;
    for (size_t i = 0; i < cut->predicates.count; i++)
        cube.truths |= (uint32_t)smt_holds(
                           smt, cut_instantiate(smt, cut->cut, cut->predicates.items[i], arrival->values))
                       << i;
    if (cut->cubes.count < most_cubes) {
        VECTOR_PUSH(smt->arena, cut->cubes, cube);
        return;
    }
    Cube *last = &cut->cubes.items[most_cubes - 1];
    last->known &= ~(last->truths ^ cube.truths);
    last->iterations = cube.iterations;
}

// Adds cubes until the arrival is covered. Satisfiable if it added any.
static Answer cover(const Abstraction *abstraction, AbstractCut *cut, const Passage *arrival,
                    size_t most_cubes) {
    Smt *smt = abstraction->smt;
    for (Answer outcome = ANSWER_UNSATISFIABLE;; outcome = ANSWER_SATISFIABLE) {
        Formula escapes =
            smt_not(smt, cut_instantiate(smt, cut->cut, invariant_of(smt, cut), arrival->values));
        Answer answer =
            smt_check(smt, assume_invariants(abstraction, smt_and(smt, arrival->condition, escapes)));
        if (answer != ANSWER_SATISFIABLE)
            return answer == ANSWER_UNKNOWN ? answer : outcome;
        add_model(abstraction, cut, arrival, most_cubes);
    }
}

Answer abstraction_check(Abstraction *abstraction, AbstractionKind kind, Formula formula) {
    size_t most_cubes = kind == ABSTRACTION_CARTESIAN ? 1 : MOST_BOOLEAN_CUBES;
    for (AbstractCut *cut = abstraction->cuts; cut < abstraction->cuts + abstraction->count; cut++) {
        cut->cubes.count = 0;
        if (!cut->predicates.count)
            VECTOR_PUSH(abstraction->smt->arena, cut->cubes, (Cube){0});
    }
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (AbstractCut *cut = abstraction->cuts; cut < abstraction->cuts + abstraction->count; cut++) {
            for (size_t i = 0; i < cut->cut->arrivals.count; i++) {
                Answer answer = cover(abstraction, cut, &cut->cut->arrivals.items[i], most_cubes);
                if (answer == ANSWER_UNKNOWN)
                    return answer;
                has_grown |= answer == ANSWER_SATISFIABLE;
            }
        }
    }
    return smt_check(abstraction->smt, assume_invariants(abstraction, formula));
}
