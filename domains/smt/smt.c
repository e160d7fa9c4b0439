#include "domains/smt/smt.h"
#include "domains/smt/circuit.h"
#include "domains/smt/formulas.h"

#include <string.h>

// What setting up a solver costs, which Z3 does not count.
enum { QUERY_OVERHEAD = 2000 };

// A gate takes Z3 up to a kilobyte.
enum { MOST_GATES = 400000 };

static Z3_params limit_of_query(const Smt *smt) {
    uint64_t left = smt->limit - smt->spent, allowed = left < smt->query_limit ? left : smt->query_limit;
    Z3_params parameters = smt_checked(smt, Z3_mk_params(smt->z3));
    Z3_params_inc_ref(smt->z3, parameters);
    Z3_params_set_uint(smt->z3, parameters, Z3_mk_string_symbol(smt->z3, "rlimit"),
                       allowed < INT32_MAX ? (unsigned)allowed + 1 : INT32_MAX);
    // Otherwise Z3 takes over SIGINT.
    Z3_params_set_bool(smt->z3, parameters, Z3_mk_string_symbol(smt->z3, "ctrl_c"), false);
    return parameters;
}

// Z3 hardly counts its cuts and their growing numbers.
static void limit_integer_search(const Smt *smt, Z3_params parameters) {
    enum { RESOURCES_PER_CONFLICT = 500 };
    Integer conflicts = integer_min(smt->limit - smt->spent, smt->query_limit) / RESOURCES_PER_CONFLICT;
    Z3_params_set_uint(smt->z3, parameters, Z3_mk_string_symbol(smt->z3, "max_conflicts"),
                       (unsigned)integer_min(conflicts + 1, INT32_MAX));
    Z3_params_set_bool(smt->z3, parameters, Z3_mk_string_symbol(smt->z3, "arith.enable_hnf"), false);
}

static void pay(Smt *smt, Z3_stats statistics) {
    smt->query_count++;
    smt->spent += QUERY_OVERHEAD;
    if (!statistics)
        return;
    Z3_stats_inc_ref(smt->z3, statistics);
    for (unsigned i = 0; i < Z3_stats_size(smt->z3, statistics); i++) {
        if (strcmp(Z3_stats_get_key(smt->z3, statistics, i), "rlimit count") != 0)
            continue;
        uint64_t count = Z3_stats_is_uint(smt->z3, statistics, i)
                             ? Z3_stats_get_uint_value(smt->z3, statistics, i)
                             : (uint64_t)Z3_stats_get_double_value(smt->z3, statistics, i);
        smt->spent += (uint32_t)(count - smt->counted);
        smt->counted = count;
    }
    Z3_stats_dec_ref(smt->z3, statistics);
}

static Answer keep_model(Smt *smt, Z3_model model) {
    if (!model || smt->is_interrupted)
        return ANSWER_UNKNOWN;
    Z3_model_inc_ref(smt->z3, model);
    if (smt->model)
        Z3_model_dec_ref(smt->z3, smt->model);
    smt->model = model;
    return ANSWER_SATISFIABLE;
}

static Answer give_no_answer(Smt *smt) {
    smt->unanswered++;
    return ANSWER_UNKNOWN;
}

static Answer without_model(Smt *smt, Z3_lbool result) {
    return result == Z3_L_FALSE && !smt->is_interrupted ? ANSWER_UNSATISFIABLE : give_no_answer(smt);
}

static Z3_tactic hold_tactic(const Smt *smt, Z3_tactic tactic) {
    Z3_tactic_inc_ref(smt->z3, smt_checked(smt, tactic));
    return tactic;
}

static Z3_tactic make_bit_blaster(const Smt *smt) {
    static const char *const STEPS[] = {"simplify", "propagate-values", "solve-eqs", "elim-uncnstr",
                                        "simplify", "bit-blast",        "sat"};
    Z3_tactic all = hold_tactic(smt, Z3_mk_tactic(smt->z3, STEPS[0]));
    for (size_t i = 1; i < COUNT_OF(STEPS); i++) {
        Z3_tactic before = all, step = hold_tactic(smt, Z3_mk_tactic(smt->z3, STEPS[i]));
        all = hold_tactic(smt, Z3_tactic_and_then(smt->z3, before, step));
        Z3_tactic_dec_ref(smt->z3, before);
        Z3_tactic_dec_ref(smt->z3, step);
    }
    return all;
}

// Z3's general solver is slow on bit vectors, and its count of resources then says little of the time.
static Z3_solver make_solver(Smt *smt) {
    if (!smt->has_bit_vectors)
        return Z3_mk_simple_solver(smt->z3);
    if (!smt->bit_blaster)
        smt->bit_blaster = make_bit_blaster(smt);
    return Z3_mk_solver_from_tactic(smt->z3, smt->bit_blaster);
}

// Each query has a solver of its own, which sees only what the formula depends on.
static Z3_solver begin_query(Smt *smt, Formula formula) {
    Z3_params parameters = limit_of_query(smt);
    Z3_solver solver = smt_checked(smt, make_solver(smt));
    Z3_solver_inc_ref(smt->z3, solver);
    if (!smt->has_bit_vectors)
        limit_integer_search(smt, parameters);
    Z3_solver_set_params(smt->z3, solver, parameters);
    Z3_params_dec_ref(smt->z3, parameters);
    Z3_solver_assert(smt->z3, solver, formula);
    return solver;
}

// Right after an assertion, which may have failed.
static Answer decide(Smt *smt, Z3_solver solver) {
    Z3_lbool result = Z3_get_error_code(smt->z3) == Z3_OK ? Z3_solver_check(smt->z3, solver) : Z3_L_UNDEF;
    return result == Z3_L_TRUE ? keep_model(smt, Z3_solver_get_model(smt->z3, solver))
                               : without_model(smt, result);
}

static void end_query(Smt *smt, Z3_solver solver) {
    pay(smt, Z3_solver_get_statistics(smt->z3, solver));
    Z3_solver_dec_ref(smt->z3, solver);
}

// Measuring it costs resources too.
static bool admit_circuit(Smt *smt, Formula formula) {
    return circuit_size(smt, formula) <= MOST_GATES && !smt_is_spent(smt);
}

Answer smt_check(Smt *smt, Formula formula) {
    if (formula == smt->no)
        return ANSWER_UNSATISFIABLE;
    if (smt_is_spent(smt) || (smt->has_bit_vectors && !admit_circuit(smt, formula)))
        return give_no_answer(smt);
    Z3_solver solver = begin_query(smt, formula);
    Answer answer = decide(smt, solver);
    end_query(smt, solver);
    return answer;
}

static Answer minimise_real(Smt *smt, Formula formula, Formula term) {
    Z3_params parameters = limit_of_query(smt);
    Z3_optimize optimiser = smt_checked(smt, Z3_mk_optimize(smt->z3));
    Z3_optimize_inc_ref(smt->z3, optimiser);
    Z3_optimize_set_params(smt->z3, optimiser, parameters);
    Z3_optimize_assert(smt->z3, optimiser, formula);
    Z3_optimize_minimize(smt->z3, optimiser, term);
    Z3_lbool result = Z3_optimize_check(smt->z3, optimiser, 0, NULL);
    Answer answer = result == Z3_L_TRUE ? keep_model(smt, Z3_optimize_get_model(smt->z3, optimiser))
                                        : without_model(smt, result);
    pay(smt, Z3_optimize_get_statistics(smt->z3, optimiser));
    Z3_optimize_dec_ref(smt->z3, optimiser);
    Z3_params_dec_ref(smt->z3, parameters);
    return answer;
}

static Answer check_at_most(Smt *smt, Z3_solver solver, Formula term, Integer limit) {
    Z3_solver_push(smt->z3, solver);
    Z3_solver_assert(smt->z3, solver, MAKE(smt, le, term, smt_numeral(smt, limit, formula_sort(smt, term))));
    Answer answer = decide(smt, solver);
    Z3_solver_pop(smt->z3, solver, 1);
    return answer;
}

// By steps that grow until one is too long, and then by halves. Z3's optimiser is much slower on integers.
static Answer minimise_integer(Smt *smt, Formula formula, Formula term) {
    enum { GROWTH = 16 };
    const Integer far = (Integer)1 << 100;
    Z3_solver solver = begin_query(smt, formula);
    Answer answer = check_at_most(smt, solver, term, far);
    for (Integer low = -far, high, step = 1; answer == ANSWER_SATISFIABLE;
         step = integer_min(step * GROWTH, far)) {
        if (!smt_read_numeral(smt, smt_evaluate(smt, term), &high) || high <= low)
            break;
        Integer limit = integer_max(high - step, low + ((high - low) / 2));
        Answer lower = check_at_most(smt, solver, term, limit);
        low = lower == ANSWER_UNSATISFIABLE ? limit + 1 : low;
        answer = lower == ANSWER_UNKNOWN ? lower : answer;
    }
    end_query(smt, solver);
    return answer;
}

Answer smt_minimise(Smt *smt, Formula formula, Formula term) {
    if (smt_is_spent(smt))
        return ANSWER_UNKNOWN;
    bool is_integer = Z3_get_sort_kind(smt->z3, formula_sort(smt, term)) == Z3_INT_SORT;
    return is_integer ? minimise_integer(smt, formula, term) : minimise_real(smt, formula, term);
}

Formula smt_evaluate(Smt *smt, Formula formula) {
    Formula value = NULL;
    if (formula == smt->yes || formula == smt->no || Z3_is_numeral_ast(smt->z3, formula))
        return formula;
    return smt_checked(smt, Z3_model_eval(smt->z3, smt->model, formula, true, &value) ? value : NULL);
}
