#include "test/domains/oracle/oracle.h"

#include "test/domains/testing.h"

static ppl_Coefficient_t coefficient_of(Integer value) {
    char text[INTEGER_TEXT_SIZE];
    mpz_t number;
    ppl_Coefficient_t coefficient;
    mpz_init_set_str(number, integer_format(value, text), 10);
    assert_int_equal(ppl_new_Coefficient_from_mpz_t(&coefficient, number), 0);
    mpz_clear(number);
    return coefficient;
}

static ppl_Linear_Expression_t expression_of(const Linear *form) {
    ppl_Linear_Expression_t expression;
    assert_int_equal(ppl_new_Linear_Expression_with_dimension(&expression, ORACLE_DIMENSIONS), 0);
    for (uint32_t i = 0; i < form->count; i++) {
        ppl_Coefficient_t coefficient = coefficient_of(form->coefficients[i]);
        ppl_Linear_Expression_add_to_coefficient(expression, form->dimensions[i] - 1, coefficient);
        ppl_delete_Coefficient(coefficient);
    }
    ppl_Coefficient_t constant = coefficient_of(form->constant);
    ppl_Linear_Expression_add_to_inhomogeneous(expression, constant);
    ppl_delete_Coefficient(constant);
    return expression;
}

void oracle_assume(Oracle oracle, const Linear *form) {
    ppl_Linear_Expression_t expression = expression_of(form);
    ppl_Constraint_t constraint;
    assert_int_equal(ppl_new_Constraint(&constraint, expression, PPL_CONSTRAINT_TYPE_LESS_OR_EQUAL), 0);
    assert_int_equal(ppl_Polyhedron_add_constraint(oracle, constraint), 0);
    ppl_delete_Constraint(constraint);
    ppl_delete_Linear_Expression(expression);
}

static bool add_constraint(void *oracle, const Linear *form) {
    oracle_assume(oracle, form);
    return true;
}

Oracle oracle_of(const Domain *domain, const Value *value) {
    Oracle oracle;
    assert_int_equal(ppl_new_C_Polyhedron_from_space_dimension(&oracle, ORACLE_DIMENSIONS, 0), 0);
    for (Dimension x = 1; x <= ORACLE_DIMENSIONS; x++) {
        Linear upper = form_of(1, x, 0, x, -value->ranges[x].high);
        Linear lower = form_of(-1, x, 0, x, value->ranges[x].low);
        oracle_assume(oracle, &upper);
        oracle_assume(oracle, &lower);
    }
    domain->each_constraint(value->relations, NULL, add_constraint, oracle);
    return oracle;
}

static void set_dimension(Oracle oracle, Dimension target, const Linear *value) {
    ppl_Linear_Expression_t expression = expression_of(value);
    ppl_Coefficient_t one = coefficient_of(1);
    assert_int_equal(ppl_Polyhedron_affine_image(oracle, target - 1, expression, one), 0);
    ppl_delete_Coefficient(one);
    ppl_delete_Linear_Expression(expression);
}

// Through a temporary dimension for each value.
void oracle_assign(Oracle oracle, const Assignment *assignments, size_t count) {
    assert_int_equal(ppl_Polyhedron_add_space_dimensions_and_project(oracle, count), 0);
    for (size_t i = 0; i < count; i++)
        set_dimension(oracle, ORACLE_DIMENSIONS + 1 + i, &assignments[i].value);
    for (size_t i = 0; i < count; i++) {
        Linear temporary = form_of(1, ORACLE_DIMENSIONS + 1 + i, 0, 1, 0);
        set_dimension(oracle, assignments[i].target, &temporary);
    }
    assert_int_equal(ppl_Polyhedron_remove_higher_space_dimensions(oracle, ORACLE_DIMENSIONS), 0);
}

size_t oracle_facets(Oracle oracle) {
    ppl_const_Constraint_System_t constraints;
    ppl_Constraint_System_const_iterator_t place, end;
    ppl_Polyhedron_get_minimized_constraints(oracle, &constraints);
    ppl_new_Constraint_System_const_iterator(&place);
    ppl_new_Constraint_System_const_iterator(&end);
    ppl_Constraint_System_begin(constraints, place);
    ppl_Constraint_System_end(constraints, end);
    size_t count = 0;
    for (; !ppl_Constraint_System_const_iterator_equal_test(place, end); count++)
        ppl_Constraint_System_const_iterator_increment(place);
    ppl_delete_Constraint_System_const_iterator(place);
    ppl_delete_Constraint_System_const_iterator(end);
    return count;
}

// Deletes both.
static Integer take_floor(ppl_Coefficient_t numerator, ppl_Coefficient_t denominator) {
    mpz_t top, bottom;
    mpz_inits(top, bottom, NULL);
    ppl_Coefficient_to_mpz_t(numerator, top);
    ppl_Coefficient_to_mpz_t(denominator, bottom);
    mpz_fdiv_q(top, top, bottom);
    assert_true(mpz_fits_slong_p(top));
    Integer floor = mpz_get_si(top);
    mpz_clears(top, bottom, NULL);
    ppl_delete_Coefficient(numerator);
    ppl_delete_Coefficient(denominator);
    return floor;
}

Integer oracle_rational_maximum(Oracle oracle, const Linear *form) {
    if (ppl_Polyhedron_is_empty(oracle))
        return INTEGER_MIN;
    ppl_Linear_Expression_t expression = expression_of(form);
    ppl_Coefficient_t numerator = coefficient_of(0), denominator = coefficient_of(1);
    int is_attained;
    assert_true(ppl_Polyhedron_maximize(oracle, expression, numerator, denominator, &is_attained) > 0);
    ppl_delete_Linear_Expression(expression);
    return take_floor(numerator, denominator);
}

Integer oracle_integer_maximum(Oracle oracle, const Linear *form) {
    ppl_const_Constraint_System_t constraints;
    ppl_Linear_Expression_t expression = expression_of(form);
    ppl_MIP_Problem_t problem;
    ppl_dimension_type dimensions[ORACLE_DIMENSIONS];
    for (size_t i = 0; i < ORACLE_DIMENSIONS; i++)
        dimensions[i] = i;
    ppl_Polyhedron_get_minimized_constraints(oracle, &constraints);
    assert_int_equal(ppl_new_MIP_Problem(&problem, ORACLE_DIMENSIONS, constraints, expression,
                                         PPL_OPTIMIZATION_MODE_MAXIMIZATION),
                     0);
    ppl_MIP_Problem_add_to_integer_space_dimensions(problem, dimensions, ORACLE_DIMENSIONS);
    Integer maximum = INTEGER_MIN;
    if (ppl_MIP_Problem_solve(problem) != PPL_MIP_PROBLEM_STATUS_UNFEASIBLE) {
        ppl_Coefficient_t numerator = coefficient_of(0), denominator = coefficient_of(1);
        assert_int_equal(ppl_MIP_Problem_optimal_value(problem, numerator, denominator), 0);
        maximum = take_floor(numerator, denominator);
    }
    ppl_delete_MIP_Problem(problem);
    ppl_delete_Linear_Expression(expression);
    return maximum;
}

bool oracle_implies(Oracle oracle, const Linear *form) {
    return oracle_rational_maximum(oracle, form) <= 0 || oracle_integer_maximum(oracle, form) <= 0;
}
