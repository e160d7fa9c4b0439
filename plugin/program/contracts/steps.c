#include "plugin/program/contracts/steps.h"

typedef struct {
    Arena *arena;
    const Contract *contract;
    Interface *interface;
    const Expression *bound[MOST_CONTRACT_NAMES]; // NULL for the parameters
} StepReader;

// `factor` times a parameter, plus `addend`.
typedef struct {
    bool is_known;
    uint32_t parameter; // from 1; 0 for a constant
    Integer factor, addend;
} StepAmount;

// What all outcomes so far return.
typedef struct {
    size_t outcome_count;
    Range range;
    StepAmount limit; // a parameter that it does not exceed, unless it is a constant
    StepAmount size;  // of the new object that it points to
    bool may_be_null, has_object, has_other_pointer;
} StepResult;

// Names are followed only this far, since each may use the one before it twice.
enum { MOST_DEPTH = 8 };

static const Expression *meaning_of(const StepReader *reader, const Expression *expression) {
    while (expression->kind == EXPRESSION_NAME && reader->bound[expression->name])
        expression = reader->bound[expression->name];
    return expression;
}

static bool is_builtin(const Expression *expression, Builtin builtin) {
    return expression->kind == EXPRESSION_BUILTIN && expression->builtin == builtin;
}

// 0 if it is no parameter of that kind.
static uint32_t parameter_of(const StepReader *reader, const Expression *expression, SourceKind kind) {
    const Signature *signature = reader->interface->owner.signature;
    expression = meaning_of(reader, expression);
    if (expression->kind != EXPRESSION_NAME || expression->name >= signature->parameter_count)
        return 0;
    const SourceType *type = &signature->parameters[expression->name].type;
    Sort sort = kind == SOURCE_POINTER ? SORT_POINTER : type->is_signed ? SORT_SIGNED : SORT_UNSIGNED;
    return type->kind == kind && reader->contract->parameters[expression->name] == sort ? expression->name + 1
                                                                                        : 0;
}

static StepAmount combine(Builtin builtin, StepAmount a, StepAmount b) {
    if (!a.is_known || !b.is_known || (a.parameter && b.parameter) || a.addend != (int32_t)a.addend ||
        b.addend != (int32_t)b.addend || a.factor + b.factor != (int32_t)(a.factor + b.factor))
        return (StepAmount){0};
    uint32_t parameter = a.parameter | b.parameter;
    if (builtin == BUILTIN_MULTIPLY)
        return (StepAmount){true, parameter, a.factor * b.addend + b.factor * a.addend, a.addend * b.addend};
    int sign = builtin == BUILTIN_ADD ? 1 : -1;
    return (StepAmount){true, parameter, a.factor + sign * b.factor, a.addend + sign * b.addend};
}

static StepAmount amount_within(const StepReader *reader, const Expression *expression, unsigned depth) {
    expression = meaning_of(reader, expression);
    if (expression->kind == EXPRESSION_INTEGER)
        return (StepAmount){true, .addend = expression->integer};
    if (depth && (is_builtin(expression, BUILTIN_ADD) || is_builtin(expression, BUILTIN_SUBTRACT) ||
                  is_builtin(expression, BUILTIN_MULTIPLY)))
        return combine(expression->builtin, amount_within(reader, expression->arguments[0], depth - 1),
                       amount_within(reader, expression->arguments[1], depth - 1));
    uint32_t parameter = parameter_of(reader, expression, SOURCE_INTEGER);
    return (StepAmount){parameter != 0, parameter, 1, 0};
}

static StepAmount amount_of(const StepReader *reader, const Expression *expression) {
    return amount_within(reader, expression, MOST_DEPTH);
}

static bool is_same_amount(StepAmount a, StepAmount b) {
    return a.is_known && b.is_known && a.parameter == b.parameter && a.factor == b.factor &&
           a.addend == b.addend;
}

static Subject parameter_subject(uint32_t index) {
    return (Subject){.kind = SUBJECT_PARAMETER, .index = index};
}

static void add(const StepReader *reader, Clause clause) {
    clause.is_guarantee = clause.subject.kind == SUBJECT_RESULT;
    VECTOR_PUSH(reader->arena, reader->interface->clauses, clause);
}

static void add_holding(const StepReader *reader, Subject subject, Presence presence, StepAmount bytes) {
    Clause clause = {CLAUSE_POINTER, subject, .presence = presence, .element_size = 1};
    if (!bytes.is_known || bytes.addend != (int32_t)bytes.addend || bytes.factor != (int32_t)bytes.factor)
        return;
    if (!bytes.parameter && bytes.addend > 0) {
        clause.extent = EXTENT_FIXED;
        clause.count = (int64_t)bytes.addend;
        clause.presence = presence == PRESENCE_ANY ? PRESENCE_ANY : PRESENCE_ALWAYS;
        add(reader, clause);
    } else if (bytes.parameter && bytes.factor > 0 && bytes.addend % bytes.factor == 0) {
        clause.extent = EXTENT_COUNTED;
        clause.other = parameter_subject(bytes.parameter);
        clause.element_size = (int64_t)bytes.factor;
        clause.count = (int64_t)(bytes.addend / bytes.factor);
        add(reader, clause);
    }
}

static void read_access(const StepReader *reader, const Expression *pointer, const Expression *length) {
    uint32_t parameter = parameter_of(reader, pointer, SOURCE_POINTER);
    length = meaning_of(reader, length);
    bool is_optional = is_builtin(length, BUILTIN_UNLESS_NULL) &&
                       parameter_of(reader, length->arguments[0], SOURCE_POINTER) == parameter;
    if (parameter)
        add_holding(reader, parameter_subject(parameter), is_optional ? PRESENCE_ANY : PRESENCE_UNLESS_EMPTY,
                    amount_of(reader, is_optional ? length->arguments[1] : length));
}

static void add_present(const StepReader *reader, const Expression *pointer, ExtentForm extent) {
    uint32_t parameter = parameter_of(reader, pointer, SOURCE_POINTER);
    if (parameter)
        add(reader, (Clause){CLAUSE_POINTER, parameter_subject(parameter), .presence = PRESENCE_ALWAYS,
                             .extent = extent, .element_size = extent == EXTENT_STRING});
}

static bool is_unscaled(StepAmount amount) {
    return amount.is_known && (!amount.parameter || amount.factor == 1);
}

// a - b <= most
static void add_bound(const StepReader *reader, StepAmount a, StepAmount b, Integer most) {
    most += b.addend - a.addend;
    if (!is_unscaled(a) || !is_unscaled(b) || a.parameter == b.parameter || !integer_fits_64(most))
        return;
    Clause clause = {CLAUSE_RANGE, parameter_subject(a.parameter ? a.parameter : b.parameter),
                     .range = a.parameter ? (Range){INTEGER_MIN, most} : (Range){-most, INTEGER_MAX}};
    if (a.parameter && b.parameter) {
        clause.kind = CLAUSE_ORDER;
        clause.other = parameter_subject(b.parameter);
    }
    add(reader, clause);
}

static void read_requirement(const StepReader *reader, const Expression *comparison) {
    const Expression *left = comparison->arguments[0], *right = comparison->arguments[1];
    StepAmount a = amount_of(reader, left), b = amount_of(reader, right);
    if (!is_builtin(comparison, BUILTIN_NOT_EQUAL))
        add_bound(reader, a, b, is_builtin(comparison, BUILTIN_LESS) ? -1 : 0);
    else if (is_builtin(right, BUILTIN_NULL) || is_builtin(left, BUILTIN_NULL))
        add_present(reader, is_builtin(right, BUILTIN_NULL) ? left : right, EXTENT_ANY);
    if (is_builtin(comparison, BUILTIN_EQUAL))
        add_bound(reader, b, a, 0);
}

static void read_need(const StepReader *reader, const Expression *expression) {
    if (expression->kind != EXPRESSION_BUILTIN)
        return;
    const Expression *const *arguments = expression->arguments;
    Builtin builtin = expression->builtin;
    if (builtin == BUILTIN_NONNULL) {
        add_present(reader, arguments[0], EXTENT_ANY);
    } else if (builtin == BUILTIN_LENGTH && !arguments[1]) {
        add_present(reader, arguments[0], EXTENT_STRING);
    } else if (builtin == BUILTIN_READS || builtin == BUILTIN_ROOM || builtin == BUILTIN_WRITES ||
               builtin == BUILTIN_RECEIVES) {
        read_access(reader, arguments[0], arguments[1]);
    } else if (builtin == BUILTIN_COPIES) {
        read_access(reader, arguments[0], arguments[2]);
        read_access(reader, arguments[1], arguments[2]);
    } else if (builtin == BUILTIN_REQUIRES) {
        read_requirement(reader, meaning_of(reader, arguments[0]));
    }
}

static void read_needs(const StepReader *reader, const Expression *expression) {
    read_need(reader, expression);
    for (size_t i = 0; i < MOST_BUILTIN_ARGUMENTS && expression->arguments[i]; i++)
        read_needs(reader, expression->arguments[i]);
}

static void join_number(const StepReader *reader, const Expression *value, StepResult *result) {
    bool has_ends = (is_builtin(value, BUILTIN_BETWEEN) || is_builtin(value, BUILTIN_EITHER) ||
                     is_builtin(value, BUILTIN_INPUT)) &&
                    value->arguments[1];
    StepAmount low = amount_of(reader, has_ends ? value->arguments[0] : value);
    StepAmount high = amount_of(reader, has_ends ? value->arguments[1] : value);
    Range range = {low.is_known && !low.parameter ? low.addend : INTEGER_MIN,
                   high.is_known && !high.parameter ? high.addend : INTEGER_MAX};
    bool is_first = result->outcome_count == 0;
    result->range = is_first ? range : range_join(result->range, range);
    result->limit = is_first || is_same_amount(result->limit, high) ? high : (StepAmount){0};
}

static void join_pointer(const StepReader *reader, const Expression *value, StepResult *result) {
    result->may_be_null |= is_builtin(value, BUILTIN_OR_NULL) || is_builtin(value, BUILTIN_NULL);
    if (is_builtin(value, BUILTIN_NULL))
        return;
    if (is_builtin(value, BUILTIN_OR_NULL))
        value = meaning_of(reader, value->arguments[0]);
    bool is_resized = is_builtin(value, BUILTIN_REALLOCATE);
    if (!is_resized && !is_builtin(value, BUILTIN_ALLOCATE) && !is_builtin(value, BUILTIN_ALLOCATE_ZEROED)) {
        result->has_other_pointer = true;
        return;
    }
    StepAmount size = amount_of(reader, value->arguments[is_resized]);
    result->size = !result->has_object || is_same_amount(result->size, size) ? size : (StepAmount){0};
    result->has_object = true;
}

static void join_outcome(const StepReader *reader, const Steps *steps, StepResult *result) {
    const Expression *last = steps->count ? steps->steps[steps->count - 1].expression : NULL;
    if (last && (is_builtin(last, BUILTIN_EXITS) || is_builtin(last, BUILTIN_ABORTS)))
        return;
    if (!last || !is_builtin(last, BUILTIN_RETURNS)) {
        *result = (StepResult){result->outcome_count + 1, RANGE_ALL, .has_other_pointer = true};
        return;
    }
    const Expression *value = meaning_of(reader, last->arguments[0]);
    join_number(reader, value, result);
    join_pointer(reader, value, result);
    result->outcome_count++;
}

// A bound outside the result's type would wrap.
static void add_number(const StepReader *reader, const SourceType *type, const StepResult *result) {
    Range all = range_of_type((unsigned)type->size * 8, type->is_signed), range = result->range;
    Subject subject = {.kind = SUBJECT_RESULT};
    StepAmount limit = result->limit;
    bool has_limit = limit.parameter && is_unscaled(limit) && limit.addend <= 0;
    if (range.low < all.low || range_is_empty(range) || (range.high > all.high && !has_limit))
        return;
    if (range.low > all.low || range.high < all.high)
        add(reader, (Clause){CLAUSE_RANGE, subject, .range = range});
    if (has_limit)
        add(reader, (Clause){CLAUSE_ORDER, subject, parameter_subject(limit.parameter),
                             .range = {INTEGER_MIN, limit.addend}});
}

static void add_result(const StepReader *reader, const StepResult *result) {
    const SourceType *type = &reader->interface->owner.signature->result.type;
    if (type->kind == SOURCE_INTEGER && result->outcome_count)
        add_number(reader, type, result);
    else if (type->kind == SOURCE_POINTER && !result->has_other_pointer)
        add_holding(reader, (Subject){.kind = SUBJECT_RESULT},
                    result->may_be_null ? PRESENCE_ANY : PRESENCE_ALWAYS, result->size);
}

// What follows an `assumes`, or is in an outcome, is not needed of every call.
static void read_steps(StepReader *reader, const Steps *steps, bool is_certain) {
    for (const Step *step = steps->steps; step < steps->steps + steps->count; step++) {
        is_certain &= !is_builtin(step->expression, BUILTIN_ASSUMES);
        if (is_certain)
            read_needs(reader, step->expression);
        if (step->binds >= 0)
            reader->bound[step->binds] = step->expression;
    }
}

void add_clauses_of_steps(Arena *arena, const Contract *contract, Interface *interface) {
    StepReader reader = {arena, contract, .interface = interface};
    StepResult result = {0};
    read_steps(&reader, &contract->steps, true);
    if (!contract->outcome_count)
        join_outcome(&reader, &contract->steps, &result);
    for (size_t i = 0; i < contract->outcome_count; i++) {
        read_steps(&reader, &contract->outcomes[i], false);
        join_outcome(&reader, &contract->outcomes[i], &result);
    }
    add_result(&reader, &result);
}
