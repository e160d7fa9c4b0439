#include "plugin/findings/wording/remedies.h"

#include "plugin/findings/wording/conditions.h"
#include "plugin/findings/wording/words.h"

#include <string.h>

enum { CONDITION_WORK = 20000, CONDITION_OPERATIONS = 5000 };

typedef struct {
    Arena *arena;
    const Program *program;
    const Function *function;
    const Operation *operation; // NULL for an assertion
    const Alarm *alarm;
} Adviser;

// Fit to stand beside an operator.
static const char *bracketed(const Adviser *a, const char *name) {
    return strchr(name, ' ') ? arena_format(a->arena, "(%s)", name) : name;
}

static const char *named(const Adviser *a, VariableId variable, const char *otherwise) {
    const char *name = variable_name(a->arena, a->program, a->function, variable);
    return name ? bracketed(a, name) : otherwise;
}

static const char *operand(const Adviser *a, VariableId variable, const Bounds *values,
                           const char *otherwise) {
    bool is_constant = !values->is_real && range_is_point(values->range);
    return named(a, variable, is_constant ? decimal(a->arena, values->range.low) : otherwise);
}

static const char *pointer(const Adviser *a, const char *otherwise) {
    const char *name = faulty_pointer_name(a->arena, a->program, a->operation, a->alarm);
    return name ? bracketed(a, name) : otherwise;
}

// Names only the ends that the values may pass.
static const char *within(const Adviser *a, const char *subject, Range values, Range allowed) {
    const char *low = decimal(a->arena, allowed.low), *high = decimal(a->arena, allowed.high);
    if (values.low >= allowed.low)
        return arena_format(a->arena, "%s <= %s", subject, high);
    if (values.high <= allowed.high)
        return arena_format(a->arena, "%s >= %s", subject, low);
    return arena_format(a->arena, "%s is in [%s, %s]", subject, low, high);
}

static const char *index_condition(const Adviser *a) {
    const Bounds *values = a->alarm->values;
    const char *index = named(a, a->operation->a, "the index");
    const char *upper = arena_format(a->arena, "%s %s %s", index, a->operation->allows_end ? "<=" : "<",
                                     operand(a, a->operation->b, &values[1], "the length"));
    if (values[0].range.low >= 0)
        return upper;
    if (values[0].range.high < values[1].range.low)
        return arena_format(a->arena, "%s >= 0", index);
    return arena_format(a->arena, "%s >= 0 && %s", index, upper);
}

static const char *overflow_condition(const Adviser *a) {
    const Operation *check = a->operation;
    const Bounds *values = a->alarm->values;
    unsigned bits = a->function->variables[check->a].type.bits;
    const char *left = operand(a, check->a, &values[0], "the left operand"),
               *right = operand(a, check->b, &values[1], "the right operand");
    if (bits > 64)
        return "the result fits its type";
    Range allowed = range_of_type(bits, check->is_signed);
    if (check->arithmetic == ARITHMETIC_SDIV)
        return arena_format(a->arena, "%s != %s || %s != -1", left, decimal(a->arena, allowed.low), right);
    bool is_sum = check->arithmetic == ARITHMETIC_ADD, is_product = check->arithmetic == ARITHMETIC_MUL;
    // A bound on the operand can be tested without overflowing.
    if (!is_product && range_is_point(values[1].range) && !range_is_point(values[0].range))
        return within(a, left, values[0].range,
                      range_add(allowed, is_sum ? range_negate(values[1].range) : values[1].range));
    const char *result = arena_format(a->arena, "the exact value of %s %c %s", left,
                                      is_sum       ? '+'
                                      : is_product ? '*'
                                                   : '-',
                                      right);
    return within(a, result, values[2].range, allowed);
}

static const char *shift_condition(const Adviser *a) {
    const Bounds *values = a->alarm->values;
    unsigned bits = a->function->variables[a->operation->a].type.bits;
    const char *value = operand(a, a->operation->a, &values[0], "the shifted value"),
               *amount = operand(a, a->operation->b, &values[1], "the shift amount");
    if (a->alarm->kind == ALARM_SHIFT_AMOUNT)
        return within(a, amount, values[1].range, (Range){0, bits - 1});
    if (a->alarm->kind == ALARM_SHIFT_NEGATIVE)
        return arena_format(a->arena, "%s >= 0", value);
    return arena_format(a->arena, "%s <= %s >> %s", value, decimal(a->arena, range_of_type(bits, true).high),
                        amount);
}

static const char *conversion_condition(const Adviser *a) {
    const Bounds *values = &a->alarm->values[0];
    Type target = a->operation->target;
    const char *value = operand(a, a->operation->a, values, "the value");
    if (target.bits > 64)
        return arena_format(a->arena, "%s fits the integer type", value);
    return within(a, value, values->is_real ? RANGE_ALL : values->range,
                  range_of_type(target.bits, target.is_signed));
}

static const char *access_condition(const Adviser *a) {
    const Bounds *values = a->alarm->values;
    if (a->alarm->kind == ALARM_BEFORE_OBJECT)
        return "the offset is not negative";
    if (!range_is_point(values[2].range))
        return "the offset plus the length is at most the size of the object";
    return arena_format(a->arena, "the offset plus the length is at most %s",
                        quantity(a->arena, values[2].range, "byte"));
}

// What must hold for the check to pass; NULL if no test can say it.
static const char *condition_of(const Adviser *a) {
    const Alarm *alarm = a->alarm;
    switch ((AlarmKind)alarm->kind) {
    case ALARM_INDEX_NEGATIVE:
    case ALARM_INDEX_PAST_END:
        return index_condition(a);
    case ALARM_BEFORE_OBJECT:
    case ALARM_PAST_OBJECT:
        return access_condition(a);
    case ALARM_NEGATIVE_LENGTH:
        return "the length is not negative";
    case ALARM_ABSOLUTE:
        return "the argument is not the least value of its type";
    case ALARM_NULL:
        return arena_format(a->arena, "%s != NULL", pointer(a, "the pointer"));
    case ALARM_ZERO_DIVISOR:
        return arena_format(a->arena, "%s != 0", named(a, a->operation->a, "the divisor"));
    case ALARM_OVERFLOW:
        return overflow_condition(a);
    case ALARM_SHIFT_AMOUNT:
    case ALARM_SHIFT_NEGATIVE:
    case ALARM_SHIFT_OVERFLOW:
        return shift_condition(a);
    case ALARM_CONVERSION:
        return conversion_condition(a);
    case ALARM_ASSERTION:
    case ALARM_REQUIREMENT:
        return alarm->text && *alarm->text ? alarm->text : "the assertion holds";
    case ALARM_UNKNOWN_OBJECT:
    case ALARM_UNTERMINATED:
    case ALARM_UNKNOWN_FORMAT:
    case ALARM_NOT_MODELLED:
    case ALARM_ABANDONED:
        return NULL;
    }
}

static const char *direct_remedy(const Adviser *a, Verdict verdict) {
    const char *condition = condition_of(a);
    if (condition && verdict == VERDICT_ERROR)
        return arena_format(a->arena, "a change to the code, so that %s", condition);
    // Where there is evidence of a fault, an assumption would only hide it.
    if (condition)
        return arena_format(a->arena, "a test%s that %s", verdict == VERDICT_UNPROVED ? " or ai_assume" : "",
                            condition);
    if (a->alarm->kind == ALARM_UNKNOWN_OBJECT)
        return arena_format(a->arena,
                            "ai_buffer(%s, BYTES), or a contract for the function that it comes from",
                            pointer(a, "POINTER"));
    if (a->alarm->kind == ALARM_UNTERMINATED)
        return "a 0 stored within the object before the call, or a function that takes a length";
    if (a->alarm->kind == ALARM_UNKNOWN_FORMAT)
        return "a literal format, with its arguments in the same call";
    return "the same computation on integers, floats or plain pointers";
}

static const char *full_remedy(const Adviser *a, const Analyzer *analyzer, Verdict verdict) {
    if (a->alarm->kind == ALARM_ABANDONED)
        return "a fix in ai-check: please report the internal error";
    const char *remedy = direct_remedy(a, verdict);
    if (verdict != VERDICT_UNPROVED || a->alarm->kind == ALARM_NOT_MODELLED)
        return remedy;
    if (function_info(analyzer, a->function)->is_coarse)
        return arena_format(a->arena, "%s; or perhaps a larger --budget", remedy);
    if (!analyzer_has_entry(analyzer))
        return arena_format(a->arena, "%s; or perhaps --entry, to analyse it with its callers", remedy);
    return remedy;
}

static const char *failure_condition(const Adviser *a, const Analyzer *analyzer, SiteId site) {
    // Each query reads the whole function, which for all its checks would take quadratic time.
    if (a->function->operation_count > CONDITION_OPERATIONS)
        return NULL;
    BackwardQuery query = {a->program, analyzer->domain, analyzer->frames, NULL, CONDITION_WORK};
    Rule rule = a->operation ? a->operation->rule : RULE_ASSERTION;
    return wording_of_condition(a->arena, a->program, a->function,
                                backward_find_condition(a->arena, &query, site, rule));
}

const char *describe_remedy(Arena *arena, const Analyzer *analyzer, SiteId site, Verdict verdict,
                            const Alarm *alarm) {
    const Program *program = analyzer->program;
    const Site *place = &program->sites[site];
    Adviser adviser = {arena, program, &program->functions[place->function], place->operation, alarm};
    const char *remedy = full_remedy(&adviser, analyzer, verdict),
               *condition = failure_condition(&adviser, analyzer, site);
    return condition ? arena_format(arena, "%s\nIt can fail only if %s.", remedy, condition) : remedy;
}
