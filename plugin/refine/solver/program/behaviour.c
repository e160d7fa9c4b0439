#include "plugin/refine/solver/program/behaviour.h"

#include "plugin/program/contracts/target.h"

#include <string.h>

typedef struct {
    const Program *program;
    const Function *caller;
    const Operation *call;
    const Contract *contract;
    Quantity names[MOST_CONTRACT_NAMES]; // without a factor where not understood
    Behaviour behaviour;
    bool is_understood;
} BehaviourReader;

static bool is_builtin(const Expression *expression, Builtin builtin) {
    return expression->kind == EXPRESSION_BUILTIN && expression->builtin == builtin;
}

static bool read_constant(const BehaviourReader *reader, const Expression *expression, Integer *value) {
    bool is_limit = expression->kind == EXPRESSION_LIMIT && expression->limit == LIMIT_INT_MAX;
    *value = is_limit                                 ? range_of_type(reader->program->int_bits, true).high
             : expression->kind == EXPRESSION_INTEGER ? expression->integer
                                                      : 0;
    return is_limit || expression->kind == EXPRESSION_INTEGER;
}

// Of an amount of input it takes the most.
static Quantity read_quantity(const BehaviourReader *reader, const Expression *expression) {
    const Expression *const *operands = expression->arguments;
    Integer constant;
    if (read_constant(reader, expression, &constant))
        return (Quantity){.factor = constant > 0 && constant <= INT32_MAX ? (int64_t)constant : 0};
    if (expression->kind == EXPRESSION_NAME)
        return reader->names[expression->name];
    if (is_builtin(expression, BUILTIN_INPUT) && operands[0])
        return read_quantity(reader, operands[1]);
    if (is_builtin(expression, BUILTIN_MAX) && read_constant(reader, operands[1], &constant) && constant == 0)
        return read_quantity(reader, operands[0]);
    if (!is_builtin(expression, BUILTIN_MULTIPLY))
        return (Quantity){0};
    Quantity a = read_quantity(reader, operands[0]), b = read_quantity(reader, operands[1]);
    if (a.arguments[1] || b.arguments[1] || a.factor * b.factor > INT32_MAX)
        return (Quantity){0};
    return (Quantity){
        a.factor * b.factor,
        {a.arguments[0] ? a.arguments[0] : b.arguments[0], a.arguments[0] ? b.arguments[0] : 0}};
}

static bool names_parameter(const BehaviourReader *reader, const Expression *expression) {
    return expression->kind == EXPRESSION_NAME && expression->name < reader->contract->parameter_count;
}

static void add_receipt(BehaviourReader *reader, uint32_t argument, Quantity size) {
    Behaviour *behaviour = &reader->behaviour;
    behaviour->kind = BEHAVIOUR_INPUT;
    reader->is_understood &= size.factor && behaviour->receipt_count < MOST_RECEIPTS &&
                             argument < MOST_RECEIPTS && argument < reader->call->argument_count;
    if (reader->is_understood)
        behaviour->receipts[behaviour->receipt_count++] = (Receipt){argument, size};
}

static const char *literal_argument(const BehaviourReader *reader, const Expression *expression) {
    if (!names_parameter(reader, expression))
        return NULL;
    const Variable *variable = &reader->caller->variables[reader->call->arguments[expression->name]];
    if (variable->kind != VARIABLE_ADDRESS || !variable->object || variable->integer != 0)
        return NULL;
    const Object *object = &reader->program->objects[variable->object];
    bool is_text =
        object->is_constant && object->bytes && object->size > 0 && !object->bytes[object->size - 1];
    return is_text ? (const char *)object->bytes : NULL;
}

// The size of what a conversion of a whole number stores, or 0. Moves past it.
static int64_t read_conversion(const BehaviourReader *reader, const char **format) {
    size_t shorts = strspn(*format, "h"), longs = strspn(*format, "l");
    *format += shorts + longs;
    if (!**format || !strchr("diux", **format) || shorts > 2)
        return 0;
    ++*format;
    return longs    ? (longs == 1 ? reader->program->long_bits / 8 : 8)
           : shorts ? 4 >> shorts
                    : reader->program->int_bits / 8;
}

static void read_scan(BehaviourReader *reader, const Expression *scan) {
    const char *format = literal_argument(reader, scan->arguments[0]);
    reader->is_understood &= format != NULL;
    while (reader->is_understood && (format = strchr(format, '%'))) {
        format++;
        add_receipt(reader, reader->contract->parameter_count + reader->behaviour.receipt_count,
                    (Quantity){.factor = read_conversion(reader, &format)});
    }
    reader->behaviour.results = range_point(reader->behaviour.receipt_count);
}

static void read_input(BehaviourReader *reader, const Expression *result) {
    Behaviour *behaviour = &reader->behaviour;
    behaviour->kind = BEHAVIOUR_INPUT;
    const Expression *const *ends = result->arguments;
    if (is_builtin(result, BUILTIN_INPUT) &&
        (!ends[0] || (read_constant(reader, ends[0], &behaviour->results.low) &&
                      read_constant(reader, ends[1], &behaviour->results.high))))
        return;
    behaviour->size = read_quantity(reader, result);
    reader->is_understood &= behaviour->size.factor != 0;
}

static bool is_pure(const Expression *expression) {
    if (!expression || expression->kind != EXPRESSION_BUILTIN)
        return true;
    Builtin builtin = expression->builtin;
    bool is_so = builtin <= BUILTIN_WIDE_LENGTH ||
                 (builtin >= BUILTIN_EQUAL && builtin <= BUILTIN_NONNULL && builtin != BUILTIN_REALLOCATE) ||
                 (builtin >= BUILTIN_REQUIRES && builtin <= BUILTIN_ROOM) || builtin == BUILTIN_HAS_SIZE ||
                 builtin == BUILTIN_FREES || builtin == BUILTIN_RETURNS;
    for (size_t i = 0; i < MOST_BUILTIN_ARGUMENTS; i++)
        is_so &= is_pure(expression->arguments[i]);
    return is_so;
}

static bool has_input(const Expression *expression) {
    if (!expression || expression->kind != EXPRESSION_BUILTIN)
        return false;
    return expression->builtin == BUILTIN_INPUT || has_input(expression->arguments[0]) ||
           has_input(expression->arguments[1]);
}

static void read_result(BehaviourReader *reader, const Expression *result) {
    Behaviour *behaviour = &reader->behaviour;
    if (is_builtin(result, BUILTIN_OR_NULL))
        result = result->arguments[0];
    if (is_builtin(result, BUILTIN_ALLOCATE) || is_builtin(result, BUILTIN_ALLOCATE_ZEROED)) {
        behaviour->kind = BEHAVIOUR_ALLOCATE;
        behaviour->is_zeroed = result->builtin == BUILTIN_ALLOCATE_ZEROED;
        behaviour->size = read_quantity(reader, result->arguments[0]);
        reader->is_understood &=
            behaviour->size.factor && reader->contract->steps.count == 1 && !has_input(result->arguments[0]);
    } else if (is_builtin(result, BUILTIN_ABS) && result->arguments[0]->kind == EXPRESSION_NAME &&
               result->arguments[0]->name == 0 && reader->contract->steps.count == 1) {
        behaviour->kind = BEHAVIOUR_ABSOLUTE;
        reader->is_understood &=
            reader->contract->parameter_count == 1 && reader->contract->parameters[0] == SORT_SIGNED;
    } else if (is_builtin(result, BUILTIN_SCAN)) {
        read_scan(reader, result);
    } else if (is_builtin(result, BUILTIN_INPUT) || behaviour->kind == BEHAVIOUR_INPUT) {
        read_input(reader, result);
    } else {
        reader->is_understood &= is_pure(result);
    }
}

static bool assumes_first_argument(const BehaviourReader *reader, const Expression *condition) {
    const Expression *const *operands = condition->arguments;
    Integer zero;
    return reader->contract->steps.count == 1 && is_builtin(condition, BUILTIN_NOT_EQUAL) &&
           names_parameter(reader, operands[0]) && operands[0]->name == 0 &&
           read_constant(reader, operands[1], &zero) && zero == 0;
}

static bool prints_harmlessly(const BehaviourReader *reader, const Expression *print) {
    const char *format = literal_argument(reader, print->arguments[0]);
    for (const char *rest = format; rest && (rest = strchr(rest, '%')); rest += *rest != '\0') {
        rest += 1 + strspn(rest + 1, "0123456789$#-+ '.*hlLjzt");
        if (*rest == 'n')
            return false;
    }
    return format != NULL;
}

static void read_step(BehaviourReader *reader, const Step *step) {
    const Expression *expression = step->expression, *first = expression->arguments[0];
    if (step->binds >= 0)
        reader->names[step->binds] = read_quantity(reader, expression);
    reader->behaviour.reads_text |= is_builtin(expression, BUILTIN_LENGTH);
    if (is_builtin(expression, BUILTIN_RETURNS))
        read_result(reader, first);
    else if (is_builtin(expression, BUILTIN_RECEIVES) && names_parameter(reader, first))
        add_receipt(reader, first->name, read_quantity(reader, expression->arguments[1]));
    else if (is_builtin(expression, BUILTIN_EXITS) || is_builtin(expression, BUILTIN_ABORTS))
        reader->behaviour.kind = BEHAVIOUR_STOP;
    else if (is_builtin(expression, BUILTIN_FREES) && names_parameter(reader, first) && first->name == 0)
        reader->behaviour.kind = BEHAVIOUR_FREE;
    else if (is_builtin(expression, BUILTIN_ASSUMES) && assumes_first_argument(reader, first))
        reader->behaviour.kind = BEHAVIOUR_ASSUME;
    else if (is_builtin(expression, BUILTIN_PRINT))
        reader->is_understood &= prints_harmlessly(reader, expression);
    else if (!is_builtin(expression, BUILTIN_STREAM))
        reader->is_understood &= is_pure(expression) && !is_builtin(expression, BUILTIN_ASSUMES) &&
                                 !is_builtin(expression, BUILTIN_FREES);
}

static bool may_write(const Steps *steps) {
    for (size_t i = 0; i < steps->count; i++)
        if (!is_pure(steps->steps[i].expression))
            return true;
    return false;
}

// The encoding lets every call change memory that it does not see, where errno usually is.
static bool touches_globals(const Program *program, const Traits *traits) {
    return traits->hands_over || traits->runs_unknown || (traits->changes & ~HIDDEN_ERRNO) ||
           (traits->changes && libc_of(program) != LIBC_GLIBC);
}

Behaviour behaviour_of(const Program *program, const Function *caller, const Operation *call,
                       const Contract *contract) {
    if (!contract_fits(contract, program, caller, call) || hidden_arguments(contract, caller, call))
        return (Behaviour){.may_write = true};
    BehaviourReader reader = {program,
                              caller,
                              call,
                              contract,
                              .behaviour = {BEHAVIOUR_PASSIVE, .results = RANGE_ALL},
                              .is_understood = contract->outcome_count == 0};
    for (unsigned i = 0; i < contract->parameter_count; i++)
        if (contract->parameters[i] == SORT_UNSIGNED)
            reader.names[i] = (Quantity){1, {(uint8_t)(i + 1)}};
    for (size_t i = 0; i < contract->steps.count; i++)
        read_step(&reader, &contract->steps.steps[i]);
    Behaviour behaviour = reader.is_understood ? reader.behaviour : (Behaviour){.kind = BEHAVIOUR_OTHER};
    behaviour.may_write = may_write(&contract->steps) || touches_globals(program, &contract->traits);
    for (size_t i = 0; i < contract->outcome_count; i++)
        behaviour.may_write |= may_write(&contract->outcomes[i]);
    return behaviour;
}
