// The numbers and comparisons of contracts.
#include "plugin/engine/library/run.h"
#include "plugin/program/contracts/target.h"
#include "plugin/state/memory/identity.h"
#include "plugin/state/numbers/assume.h"
#include "plugin/state/numbers/floats.h"
#include "plugin/state/numbers/machine.h"

static Value integer_value(Term term) {
    return value_of_term(term, (Type){TYPE_INTEGER, LINEAR_BITS, true});
}

static unsigned result_bits(const ContractRun *run) {
    Type type = run->call->result_type;
    return type.kind == TYPE_INTEGER && type.bits <= LINEAR_BITS ? type.bits : LINEAR_BITS;
}

static Term value_of_limit(ContractRun *run, Limit limit) {
    Range values = limit_values(run->state.world->program, limit, result_bits(run));
    Term low = term_constant(values.low);
    return range_is_point(values) ? low : run_choose(run, low, term_constant(values.high), EVIDENCE_NONE);
}

Term run_integer(ContractRun *run, const Expression *expression) {
    return run_evaluate(run, expression).term;
}

Pointer run_pointer(ContractRun *run, const Expression *expression) {
    const Expression *root = expression;
    while (root->kind == EXPRESSION_BUILTIN &&
           (root->builtin == BUILTIN_ADD || root->builtin == BUILTIN_SUBTRACT))
        root = root->arguments[0];
    bool is_parameter = root->kind == EXPRESSION_NAME && root->name < run->contract->parameter_count;
    return (Pointer){run_evaluate(run, expression), is_parameter ? root->name + 1 : 0};
}

Term run_choose(ContractRun *run, Term low, Term high, Evidence evidence) {
    Numbers *numbers = &run->state.numbers;
    Bounds from = term_bounds(numbers, low), to = term_bounds(numbers, high);
    Origin origin = evidence == EVIDENCE_NONE ? NO_ORIGIN : origin_here(numbers->symbols, evidence);
    Bounds bounds = {.range = {from.range.low, to.range.high},
                     .low = origin_both(origin, from.low),
                     .high = origin_both(origin, to.high)};
    if (evidence == EVIDENCE_NONE)
        bounds.low = bounds.high = NO_ORIGIN;
    if (bounds_are_empty(&bounds)) {
        numbers->is_reachable = false;
        return low;
    }
    // Even one number gets a symbol, which carries its evidence, or the lack of it.
    Term chosen = term_of(symbol_create(numbers->symbols, &bounds));
    if (!term_is_constant(low))
        assume_at_most(numbers, low, chosen, NO_ORIGIN);
    if (!term_is_constant(high))
        assume_at_most(numbers, chosen, high, NO_ORIGIN);
    return chosen;
}

static Term absolute(ContractRun *run, Term term) {
    Numbers *numbers = &run->state.numbers;
    Type type = {TYPE_INTEGER, (uint8_t)result_bits(run), true};
    Bounds bounds = term_bounds(numbers, term);
    Range safe = {-range_of_type(type.bits, true).high, range_of_type(type.bits, true).high};
    Alarm alarm = PROVED;
    if (!range_includes(safe, bounds.range))
        alarm = (Alarm){.values = {bounds},
                        .verdict = verdict_of(bounds.range.high < safe.low, bounds.low),
                        .kind = ALARM_ABSOLUTE,
                        .origin = bounds.low};
    run_alarm(run, RULE_SIGNED_OVERFLOW, alarm, 1);
    if (!range_is_empty(range_meet(safe, bounds.range)))
        assume_checked(numbers, term, safe);
    return machine_absolute(numbers, term, type);
}

static Term measure(ContractRun *run, const Expression *call, unsigned unit) {
    Pointer pointer = run_pointer(run, call->arguments[0]);
    Term limit = call->arguments[1] ? run_integer(run, call->arguments[1]) : term_constant(0);
    return run_string(run, &pointer, unit, call->arguments[1] ? &limit : NULL);
}

static Term apply_format(ContractRun *run, const Expression *call) {
    Builtin builtin = call->builtin;
    bool prints = builtin < BUILTIN_SCAN;
    unsigned variant = builtin - (prints ? BUILTIN_PRINT : BUILTIN_SCAN);
    Pointer format = run_pointer(run, call->arguments[0]);
    unsigned unit = variant % 2 ? run->state.world->program->wchar_size : 1;
    return (prints ? run_print : run_scan)(run, &format, unit, variant >= 2);
}

static Term unless_null(Numbers *numbers, const Value *pointer, Term number) {
    Term presence = pointer_presence(pointer);
    Range presences = term_bounds(numbers, presence).range;
    if (range_is_point(presences))
        return presences.low ? number : term_constant(0);
    return machine_product(numbers, presence, number);
}

static Value combine(ContractRun *run, const Expression *call) {
    Numbers *numbers = &run->state.numbers;
    Value a = run_evaluate(run, call->arguments[0]);
    Term b = run_integer(run, call->arguments[1]);
    switch (call->builtin) {
    case BUILTIN_ADD:
    case BUILTIN_SUBTRACT:
        a.term = term_add(numbers, a.term, call->builtin == BUILTIN_ADD ? b : term_negate(b));
        return a;
    case BUILTIN_MULTIPLY:
        return integer_value(machine_product(numbers, a.term, b));
    case BUILTIN_UNLESS_NULL:
        return integer_value(unless_null(numbers, &a, b));
    case BUILTIN_MIN:
        return integer_value(term_minimum(numbers, a.term, b));
    case BUILTIN_MAX:
        return integer_value(term_negate(term_minimum(numbers, term_negate(a.term), term_negate(b))));
    case BUILTIN_BETWEEN:
        return integer_value(run_choose(run, a.term, b, EVIDENCE_NONE));
    case BUILTIN_EITHER:
        return integer_value(run_choose(run, a.term, b, EVIDENCE_LIBRARY));
    case BUILTIN_INPUT:
        return integer_value(run_choose(run, a.term, b, EVIDENCE_INPUT));
    case BUILTIN_ABS:
    case BUILTIN_ANY:
    case BUILTIN_LENGTH:
    case BUILTIN_WIDE_LENGTH:
    case FORMAT_BUILTINS:
    case COMPARISON_BUILTINS:
    case POINTER_BUILTINS:
    case FLOAT_BUILTINS:
    case STEP_BUILTINS:
        break;
    }
    UNREACHABLE(&numbers->symbols->assertions);
}

static Value any_result(ContractRun *run, Evidence evidence) {
    Type type = run->call->result_type;
    if (type.kind == TYPE_OPAQUE)
        type = (Type){TYPE_INTEGER, LINEAR_BITS, true};
    return value_arbitrary(&run->state, type,
                           evidence ? origin_here(&run->state.world->symbols, evidence) : NO_ORIGIN);
}

static Value compute_integer(ContractRun *run, const Expression *call) {
    switch (call->builtin) {
    case BUILTIN_ABS:
        return integer_value(absolute(run, run_integer(run, call->arguments[0])));
    case BUILTIN_ANY:
        return any_result(run, EVIDENCE_NONE);
    case BUILTIN_INPUT:
        return call->arguments[0] ? combine(run, call) : any_result(run, EVIDENCE_INPUT);
    case BUILTIN_LENGTH:
        return integer_value(measure(run, call, 1));
    case BUILTIN_WIDE_LENGTH:
        return integer_value(measure(run, call, run->state.world->program->wchar_size));
    case FORMAT_BUILTINS:
        return integer_value(apply_format(run, call));
    case BUILTIN_ADD:
    case BUILTIN_SUBTRACT:
    case BUILTIN_MULTIPLY:
    case BUILTIN_MIN:
    case BUILTIN_MAX:
    case BUILTIN_UNLESS_NULL:
    case BUILTIN_BETWEEN:
    case BUILTIN_EITHER:
        return combine(run, call);
    case COMPARISON_BUILTINS:
    case POINTER_BUILTINS:
    case FLOAT_BUILTINS:
    case STEP_BUILTINS:
        break;
    }
    UNREACHABLE(&run->state.world->symbols.assertions);
}

static void assume_pointers(ContractRun *run, Comparison comparison, const Value *a, const Value *b) {
    Term holds = pointer_compare(&run->state, comparison, a, b);
    assume_comparison(&run->state.numbers, COMPARE_NE, holds, term_constant(0), 1);
}

void run_assume(ContractRun *run, const Expression *comparison, bool holds) {
    Numbers *numbers = &run->state.numbers;
    Value a = run_evaluate(run, comparison->arguments[0]), b = run_evaluate(run, comparison->arguments[1]);
    Origin origin = origin_here(numbers->symbols, EVIDENCE_TEST);
    bool is_strict = comparison->builtin == BUILTIN_LESS,
         are_equal = (comparison->builtin == BUILTIN_EQUAL) == holds;
    if (is_strict || comparison->builtin == BUILTIN_LESS_OR_EQUAL) {
        assume_at_most(numbers, holds ? term_plus(a.term, is_strict) : term_plus(b.term, !is_strict),
                       holds ? b.term : a.term,
                       term_is_constant(a.term) || term_is_constant(b.term) ? origin : NO_ORIGIN);
    } else if (a.type.kind == TYPE_POINTER) {
        assume_pointers(run, are_equal ? COMPARE_EQ : COMPARE_NE, &a, &b);
    } else if (are_equal) {
        assume_at_most(numbers, a.term, b.term, NO_ORIGIN);
        assume_at_most(numbers, b.term, a.term, NO_ORIGIN);
    } else {
        assume_not_zero(numbers, term_add(numbers, a.term, term_negate(b.term)));
    }
}

static double literal(const Expression *expression) {
    return expression->kind == EXPRESSION_FLOAT ? expression->real : (double)expression->integer;
}

static Term compute_float(ContractRun *run, const Expression *call, unsigned bits) {
    static const RealUnary unary[] = {REAL_SQRT, REAL_ABSOLUTE, REAL_FLOOR,
                                      REAL_CEIL, REAL_TRUNC,    REAL_ROUND};
    static const RealBinary binary[] = {REAL_REM, REAL_MIN, REAL_MAX};
    Numbers *numbers = &run->state.numbers;
    if (call->builtin < BUILTIN_SQRT) {
        Real real = {literal(call->arguments[0]), literal(call->arguments[1]),
                     call->builtin == BUILTIN_REAL_OR_NAN};
        return float_fresh(numbers, real_unary(REAL_RESIZE, bits, real), NO_ORIGIN);
    }
    Term a = run_evaluate(run, call->arguments[0]).term;
    if (call->builtin < BUILTIN_FMOD)
        return float_unary(numbers, unary[call->builtin - BUILTIN_SQRT], bits, a);
    return float_binary(numbers, binary[call->builtin - BUILTIN_FMOD], bits, a,
                        run_evaluate(run, call->arguments[1]).term);
}

static Value evaluate_builtin(ContractRun *run, const Expression *call) {
    if (call->builtin < BUILTIN_EQUAL)
        return compute_integer(run, call);
    if (call->builtin >= BUILTIN_NULL && call->builtin < BUILTIN_REAL)
        return run_make_pointer(run, call);
    if (call->builtin >= BUILTIN_REAL && call->builtin < BUILTIN_NONNULL) {
        Type type =
            run->call->result_type.kind == TYPE_FLOAT ? run->call->result_type : (Type){TYPE_FLOAT, 64, true};
        return value_of_term(compute_float(run, call, type.bits), type);
    }
    run_step(run, call);
    return (Value){0};
}

Value run_evaluate(ContractRun *run, const Expression *expression) {
    switch (expression->kind) {
    case EXPRESSION_INTEGER:
        return integer_value(term_constant(expression->integer));
    case EXPRESSION_FLOAT:
        return value_of_term(float_fresh(&run->state.numbers, real_point(expression->real), NO_ORIGIN),
                             (Type){TYPE_FLOAT, 64, true});
    case EXPRESSION_LIMIT:
        return integer_value(value_of_limit(run, expression->limit));
    case EXPRESSION_NAME:
        return run->names[expression->name];
    case EXPRESSION_BUILTIN:
        break;
    }
    return evaluate_builtin(run, expression);
}
