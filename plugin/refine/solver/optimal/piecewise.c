// Learns a small decision tree from samples, and adds a sample wherever the solver shows it wrong.
#include "plugin/refine/solver/optimal/piecewise.h"

#include "domains/smt/eliminate.h"
#include "domains/smt/smt.h"
#include "plugin/refine/solver/numbers/formats.h"
#include "plugin/refine/solver/optimal/print.h"
#include "plugin/refine/solver/optimal/roots.h"

// A bound over the integers lies within a few steps of where some comparison turns.
enum { MOST_SAMPLES = 48, MOST_PIECES = 64, FARTHEST_STEP = 16, RESOURCES_PER_ANSWER = 20 };

typedef struct {
    Formula *values, least;
    uint64_t pieces;      // those that give `least` here
    VECTOR(bool) answers; // by test
} Sample;

typedef struct {
    Formula formula;
    size_t size;
} TreeTest;

typedef struct {
    Smt *smt;
    Formulas parameters;
    Formula unknown, allows;
    Formulas roots, pieces;
    VECTOR(TreeTest) tests;
    Table known_tests;
    VECTOR(Sample *) samples;
} TreeLearner;

static Formula value_at(const TreeLearner *learner, const Sample *sample, Formula formula) {
    const Smt *smt = learner->smt;
    return smt_simplify(smt, smt_substitute(smt, formula, learner->parameters.count,
                                            learner->parameters.items, sample->values));
}

static Formula with_unknown(const TreeLearner *learner, Formula formula, Formula value) {
    return smt_substitute(learner->smt, formula, 1, &learner->unknown, &value);
}

static void add_tests(TreeLearner *learner, Formula formula) {
    Smt *smt = learner->smt;
    Formulas atoms = formula_atoms(smt, formula_normalise(smt, formula));
    for (size_t i = 0; i < atoms.count; i++)
        if (formula_set_add(smt->arena, &learner->known_tests, atoms.items[i]))
            VECTOR_PUSH(smt->arena, learner->tests,
                        (TreeTest){atoms.items[i], formula_parts(smt, atoms.items[i]).count});
}

// A piece is the right bound depending on where each piece is allowed and which is less, so those become
// tests.
static void add_piece(TreeLearner *learner, Formula piece) {
    Smt *smt = learner->smt;
    for (size_t i = 0; i < learner->pieces.count; i++)
        if (learner->pieces.items[i] == piece)
            return;
    if (learner->pieces.count == MOST_PIECES)
        return;
    for (size_t i = 0; i < learner->pieces.count; i++)
        add_tests(learner, MAKE(smt, le, learner->pieces.items[i], piece));
    add_tests(learner, with_unknown(learner, learner->allows, piece));
    for (size_t i = 0; i < learner->samples.count; i++)
        learner->samples.items[i]->pieces |= (uint64_t)(value_at(learner, learner->samples.items[i], piece) ==
                                                        learner->samples.items[i]->least)
                                             << learner->pieces.count;
    VECTOR_PUSH(smt->arena, learner->pieces, piece);
}

static void find_pieces(TreeLearner *learner, const Sample *sample) {
    const Smt *smt = learner->smt;
    Z3_sort sort = formula_sort(smt, learner->unknown);
    Integer *steps = ARENA_NEW(smt->arena, Integer, learner->roots.count),
            farthest = sort == smt_real(smt) ? 0 : FARTHEST_STEP;
    for (size_t i = 0; i < learner->roots.count; i++)
        if (!smt_read_numeral(
                smt, value_at(learner, sample, smt_subtract(smt, sample->least, learner->roots.items[i])),
                &steps[i]))
            steps[i] = INTEGER_MAX;
    for (Integer reach = farthest > 0; reach <= farthest && !sample->pieces; reach++)
        for (size_t i = 0; i < learner->roots.count; i++)
            if (steps[i] >= -reach && steps[i] <= reach)
                add_piece(learner, formula_normalise(smt, smt_add(smt, learner->roots.items[i],
                                                                  smt_numeral(smt, steps[i], sort))));
}

// From the model.
static bool add_sample(TreeLearner *learner) {
    Smt *smt = learner->smt;
    Sample *sample = ARENA_NEW(smt->arena, Sample, 1);
    sample->values = ARENA_NEW(smt->arena, Formula, learner->parameters.count);
    for (size_t i = 0; i < learner->parameters.count; i++)
        sample->values[i] = smt_evaluate(smt, learner->parameters.items[i]);
    if (smt_minimise(smt, value_at(learner, sample, learner->allows), learner->unknown) != ANSWER_SATISFIABLE)
        return false;
    sample->least = smt_evaluate(smt, learner->unknown);
    for (size_t i = 0; i < learner->pieces.count; i++)
        sample->pieces |= (uint64_t)(value_at(learner, sample, learner->pieces.items[i]) == sample->least)
                          << i;
    VECTOR_PUSH(smt->arena, learner->samples, sample);
    if (!sample->pieces)
        find_pieces(learner, sample);
    for (size_t i = 0; i < learner->samples.count; i++)
        for (Sample *other = learner->samples.items[i]; other->answers.count < learner->tests.count;
             smt->spent += RESOURCES_PER_ANSWER)
            VECTOR_PUSH(smt->arena, other->answers,
                        value_at(learner, other, learner->tests.items[other->answers.count].formula) ==
                            smt->yes);
    return sample->pieces != 0;
}

// How many pieces the samples with that answer need, if the best is taken first; then how many the first
// misses.
static size_t impurity(const TreeLearner *learner, Sample *const *samples, size_t count, size_t test,
                       bool answer) {
    size_t cost = 0;
    for (uint64_t taken = 0;;) {
        size_t votes[MOST_PIECES] = {0}, open = 0, best = 0;
        for (size_t i = 0; i < count; i++) {
            if (samples[i]->answers.items[test] != answer || (samples[i]->pieces & taken))
                continue;
            open++;
            for (uint64_t rest = samples[i]->pieces; rest; rest &= rest - 1)
                votes[__builtin_ctzll(rest)]++;
        }
        if (!open)
            return cost;
        for (size_t i = 0; i < learner->pieces.count; i++)
            best = votes[i] > votes[best] ? i : best;
        cost += MOST_SAMPLES + (taken ? 0 : open - votes[best]);
        taken |= UINT64_C(1) << best;
    }
}

static bool separates(Sample *const *samples, size_t count, size_t test) {
    for (size_t i = 1; i < count; i++)
        if (samples[i]->answers.items[test] != samples[0]->answers.items[test])
            return true;
    return false;
}

// The number of tests if none separates them.
static size_t choose_test(const TreeLearner *learner, Sample *const *samples, size_t count) {
    size_t best = learner->tests.count, least = SIZE_MAX;
    for (size_t i = 0; i < learner->tests.count; i++) {
        if (!separates(samples, count, i))
            continue;
        size_t cost =
            impurity(learner, samples, count, i, true) + impurity(learner, samples, count, i, false);
        if (cost < least ||
            (cost == least && learner->tests.items[i].size < learner->tests.items[best].size)) {
            least = cost;
            best = i;
        }
    }
    return best;
}

// Reorders the samples.
static Formula grow_tree(const TreeLearner *learner, Sample **samples, size_t count) {
    uint64_t common = UINT64_MAX;
    for (size_t i = 0; i < count; i++)
        common &= samples[i]->pieces;
    if (common)
        return learner->pieces.items[__builtin_ctzll(common)];
    size_t test = choose_test(learner, samples, count), passing = 0;
    if (test == learner->tests.count)
        return NULL;
    for (size_t i = 0; i < count; i++) {
        Sample *sample = samples[i];
        if (sample->answers.items[test]) {
            samples[i] = samples[passing];
            samples[passing++] = sample;
        }
    }
    Formula if_so = grow_tree(learner, samples, passing),
            if_not = grow_tree(learner, samples + passing, count - passing);
    return if_so && if_not ? smt_choose(learner->smt, learner->tests.items[test].formula, if_so, if_not)
                           : NULL;
}

static Formula is_wrong(const TreeLearner *learner, Formula tree) {
    const Smt *smt = learner->smt;
    Formula is_too_high = smt_and(smt, learner->allows, MAKE(smt, lt, learner->unknown, tree));
    return smt_or(smt, is_too_high,
                  smt_and(smt, smt_equal(smt, learner->unknown, tree), smt_not(smt, learner->allows)));
}

// Replaces a test by one of its branches, where that is right for the other too.
static Formula prune(const TreeLearner *learner, Formula context, Formula tree) {
    Smt *smt = learner->smt;
    if (formula_kind(smt, tree) != Z3_OP_ITE)
        return tree;
    Formula test = formula_operand(smt, tree, 0),
            sides[] = {smt_and(smt, context, test), smt_and(smt, context, smt_not(smt, test))}, branches[2];
    for (unsigned i = 0; i < 2; i++) {
        branches[i] = prune(learner, sides[i], formula_operand(smt, tree, i + 1));
        if (smt_refutes(smt, smt_and(smt, sides[1 - i], is_wrong(learner, branches[i]))))
            return branches[i];
    }
    return smt_choose(smt, test, branches[0], branches[1]);
}

Formula piecewise_least(Smt *smt, Formulas parameters, Formula context, Formula unknown, Formula allows) {
    ArenaMark mark = arena_mark(smt->arena);
    TreeLearner learner = {.smt = smt, .parameters = parameters, .unknown = unknown, .allows = allows};
    learner.roots = formula_roots(smt, allows, unknown);
    Formula tree = NULL;
    Answer answer = smt_check(smt, context);
    while (answer == ANSWER_SATISFIABLE && learner.samples.count < MOST_SAMPLES && add_sample(&learner) &&
           (tree = grow_tree(&learner, learner.samples.items, learner.samples.count)))
        answer = smt_check(smt, smt_and(smt, context, is_wrong(&learner, tree)));
    tree = answer == ANSWER_UNSATISFIABLE && tree ? prune(&learner, context, tree) : NULL;
    arena_release(smt->arena, mark);
    return tree;
}
