#include "plugin/findings/wording/messages.h"

#include "plugin/findings/wording/words.h"

typedef struct {
    Arena *arena;
    const World *world;
    const Function *function;
    const Operation *operation; // NULL for an assertion
    const Alarm *alarm;
    Verdict verdict;
    // What the note about the origin speaks of.
    const char *subject;
    const Bounds *subject_bounds;
} MessageWriter;

static const char *name_of(const MessageWriter *w, VariableId variable) {
    return variable_name(w->arena, w->world->program, w->function, variable);
}

// "index 'i'", or "the index".
static const char *role(MessageWriter *w, const char *word, VariableId variable, const Bounds *bounds) {
    const char *name = name_of(w, variable);
    w->subject = quoted(w->arena, name, arena_format(w->arena, "the %s", word));
    w->subject_bounds = bounds;
    return name ? arena_format(w->arena, "%s '%s'", word, name) : w->subject;
}

static const char *by_verdict(const MessageWriter *w, const char *certain, const char *possible) {
    return w->verdict == VERDICT_ERROR ? certain : possible;
}

// "is 8", "is in [8, 9]" or "may be 9".
static const char *offending(const MessageWriter *w, const Bounds *bounds, bool is_high) {
    if (w->verdict == VERDICT_ERROR)
        return arena_format(w->arena, "is %s", span_of(w->arena, bounds));
    return arena_format(w->arena, "may be %s",
                        decimal(w->arena, is_high ? bounds->range.high : bounds->range.low));
}

static const char *explain_index(MessageWriter *w) {
    const Bounds *values = w->alarm->values;
    const char *index = role(w, "index", w->operation->a, &values[0]);
    const char *array = arena_format(w->arena, "%s (%s)", quoted(w->arena, w->operation->text, "the array"),
                                     quantity(w->arena, values[1].range, "element"));
    if (w->verdict == VERDICT_UNPROVED)
        return arena_format(w->arena, "%s is not proved to be within %s: it is %s", index, array,
                            span_of(w->arena, &values[0]));
    bool is_past = w->alarm->kind == ALARM_INDEX_PAST_END;
    return arena_format(w->arena, "%s %s, %s of %s", index, offending(w, &values[0], is_past),
                        is_past ? "past the end" : "before the start", array);
}

static const char *pointer_name(const MessageWriter *w) {
    return faulty_pointer_name(w->arena, w->world->program, w->operation, w->alarm);
}

static const char *object_name(const MessageWriter *w) {
    if (w->alarm->text)
        return *w->alarm->text ? arena_format(w->arena, "field '%s'", w->alarm->text) : "the field";
    const ObjectInfo *object = object_at(w->world, w->alarm->object);
    if (object->name)
        return quoted(w->arena, object->name, NULL);
    const char *pointer = pointer_name(w);
    if (pointer)
        return arena_format(w->arena, "the object that '%s' points into", pointer);
    return object->region == REGION_CONSTANT ? "the literal" : "its object";
}

// "write of 4 bytes", or "read of 8 bytes by 'memcpy'".
static const char *access_name(const MessageWriter *w) {
    const Alarm *alarm = w->alarm;
    return arena_format(w->arena, "%s of %s%s%s", alarm->is_write ? "write" : "read",
                        quantity(w->arena, alarm->values[1].range, "byte"), alarm->callee ? " by " : "",
                        quoted(w->arena, alarm->callee, ""));
}

static const char *explain_access(MessageWriter *w) {
    const Alarm *alarm = w->alarm;
    const Bounds *offset = &alarm->values[0];
    bool is_length_at_fault = range_is_point(offset->range) && !range_is_point(alarm->values[1].range);
    w->subject = is_length_at_fault ? "the length" : "the offset";
    w->subject_bounds = is_length_at_fault ? &alarm->values[1] : offset;
    const char *access = access_name(w);
    if (!range_equal(offset->range, range_point(0)))
        access =
            arena_format(w->arena, "%s at %s %s", access,
                         range_is_point(offset->range) ? "offset" : "an offset", span_of(w->arena, offset));
    const char *object =
        arena_format(w->arena, "%s (%s)", object_name(w), quantity(w->arena, alarm->values[2].range, "byte"));
    if (w->verdict == VERDICT_UNPROVED)
        return arena_format(w->arena, "%s is not proved to be within %s", access, object);
    if (alarm->kind == ALARM_BEFORE_OBJECT)
        return arena_format(w->arena, "%s %s before %s", access, by_verdict(w, "starts", "may start"),
                            object);
    return arena_format(w->arena, "%s %s past the end of %s", access, by_verdict(w, "goes", "may go"),
                        object);
}

static const char *explain_unknown_object(const MessageWriter *w) {
    return arena_format(w->arena, "%s is not proved to be in bounds: the size of %s is not known",
                        access_name(w), object_name(w));
}

static const char *explain_unterminated(const MessageWriter *w) {
    return arena_format(
        w->arena, "the string that %s reads %s within %s", quoted(w->arena, w->alarm->callee, "the call"),
        by_verdict(w, "does not end", w->verdict == VERDICT_WARNING ? "may not end" : "is not proved to end"),
        object_name(w));
}

static const char *explain_null(MessageWriter *w) {
    w->subject = quoted(w->arena, pointer_name(w), "the pointer");
    const char *state = by_verdict(
        w, "is null", w->verdict == VERDICT_WARNING ? "may be null" : "is not proved to be non-null");
    if (w->alarm->callee)
        return arena_format(w->arena, "%s %s, but is passed to '%s'", w->subject, state, w->alarm->callee);
    return arena_format(w->arena, "%s %s, but is dereferenced", w->subject, state);
}

static const char *explain_divisor(MessageWriter *w) {
    const char *divisor = role(w, "divisor", w->operation->a, &w->alarm->values[0]);
    if (w->verdict == VERDICT_UNPROVED)
        return arena_format(w->arena, "%s is not proved to be non-zero: it is %s", divisor,
                            span_of(w->arena, &w->alarm->values[0]));
    return arena_format(w->arena, "%s %s 0", divisor, by_verdict(w, "is", "may be"));
}

static const char *type_name(const MessageWriter *w, unsigned bits, bool is_signed) {
    return arena_format(w->arena, "%s %u-bit integer", is_signed ? "a signed" : "an unsigned", bits);
}

// "'a' is in [0, 9]", or just the value for a constant.
static const char *operand_value(const MessageWriter *w, VariableId variable, const Bounds *bounds,
                                 const char *otherwise) {
    return arena_format(w->arena, "%s is %s", quoted(w->arena, name_of(w, variable), otherwise),
                        span_of(w->arena, bounds));
}

static bool has_origin(const Bounds *bounds, Origin origin) {
    return !range_is_point(bounds->range) &&
           (bounds->low.site == origin.site || bounds->high.site == origin.site);
}

static const char *explain_overflow(MessageWriter *w) {
    static const char *const names[] = {[ARITHMETIC_ADD] = "addition",
                                        [ARITHMETIC_SUB] = "subtraction",
                                        [ARITHMETIC_MUL] = "multiplication",
                                        [ARITHMETIC_SDIV] = "division"};
    const Operation *operation = w->operation;
    const Bounds *values = w->alarm->values;
    const Variable *left = &w->function->variables[operation->a];
    const char *verb =
        by_verdict(w, "overflows", w->verdict == VERDICT_WARNING ? "may overflow" : "is not proved to fit");
    const char *type = type_name(w, left->type.bits, operation->is_signed);
    bool is_right_at_fault =
        !has_origin(&values[0], w->alarm->origin) && has_origin(&values[1], w->alarm->origin);
    role(w, "operand", is_right_at_fault ? operation->b : operation->a, &values[is_right_at_fault]);
    if (operation->arithmetic == ARITHMETIC_SUB && left->kind == VARIABLE_INTEGER && left->integer == 0)
        return arena_format(w->arena, "negation %s %s: %s", verb, type,
                            operand_value(w, operation->b, &values[1], "the operand"));
    return arena_format(w->arena, "%s %s %s: %s and %s", names[operation->arithmetic], verb, type,
                        operand_value(w, operation->a, &values[0], "the left operand"),
                        operand_value(w, operation->b, &values[1], "the right operand"));
}

static const char *explain_shift_amount(MessageWriter *w) {
    const Bounds *count = &w->alarm->values[1];
    unsigned bits = w->function->variables[w->operation->a].type.bits;
    const char *subject = role(w, "shift amount", w->operation->b, count);
    if (w->verdict == VERDICT_UNPROVED)
        return arena_format(w->arena, "%s is not proved to be in [0, %u]: it is %s", subject, bits - 1,
                            span_of(w->arena, count));
    return arena_format(w->arena, "%s %s, outside [0, %u]", subject,
                        offending(w, count, count->range.high >= bits), bits - 1);
}

static const char *explain_shifted_value(MessageWriter *w) {
    const Bounds *values = w->alarm->values;
    const char *subject = role(w, "shifted value", w->operation->a, &values[0]);
    if (w->alarm->kind == ALARM_SHIFT_NEGATIVE)
        return arena_format(w->arena, "%s %s: it is %s", subject,
                            by_verdict(w, "is negative",
                                       w->verdict == VERDICT_WARNING ? "may be negative"
                                                                     : "is not proved to be non-negative"),
                            span_of(w->arena, &values[0]));
    if (range_is_point(values[0].range))
        role(w, "shift amount", w->operation->b, &values[1]);
    return arena_format(
        w->arena, "left shift %s %s: %s and %s",
        by_verdict(w, "overflows", w->verdict == VERDICT_WARNING ? "may overflow" : "is not proved to fit"),
        type_name(w, w->function->variables[w->operation->a].type.bits, true),
        operand_value(w, w->operation->a, &values[0], "the value"),
        operand_value(w, w->operation->b, &values[1], "the amount"));
}

static const char *explain_conversion(MessageWriter *w) {
    const char *subject = role(w, "value", w->operation->a, &w->alarm->values[0]);
    return arena_format(
        w->arena, "%s %s %s: it is %s", subject,
        by_verdict(w, "does not fit", w->verdict == VERDICT_WARNING ? "may not fit" : "is not proved to fit"),
        type_name(w, w->operation->target.bits, w->operation->target.is_signed),
        span_of(w->arena, &w->alarm->values[0]));
}

static const char *explain_claim(MessageWriter *w) {
    const char *outcome =
        by_verdict(w, "fails", w->verdict == VERDICT_WARNING ? "may fail" : "is not proved");
    w->subject = "a value that allows it";
    if (w->alarm->kind == ALARM_REQUIREMENT)
        return arena_format(w->arena, "requirement '%s' of '%s' %s", w->alarm->text, w->alarm->callee,
                            outcome);
    const char *text = w->alarm->text;
    return text && *text ? arena_format(w->arena, "assertion '%s' %s", text, outcome)
                         : arena_format(w->arena, "the assertion %s", outcome);
}

static const char *explain(MessageWriter *w) {
    switch ((AlarmKind)w->alarm->kind) {
    case ALARM_INDEX_NEGATIVE:
    case ALARM_INDEX_PAST_END:
        return explain_index(w);
    case ALARM_BEFORE_OBJECT:
    case ALARM_PAST_OBJECT:
        return explain_access(w);
    case ALARM_UNKNOWN_OBJECT:
        return explain_unknown_object(w);
    case ALARM_UNTERMINATED:
        return explain_unterminated(w);
    case ALARM_UNKNOWN_FORMAT:
        return arena_format(
            w->arena, "the accesses of '%s' are not proved: its format or the arguments for it are not known",
            w->alarm->callee);
    case ALARM_NEGATIVE_LENGTH:
        return arena_format(w->arena, "the length that '%s' accesses %s negative: it is %s", w->alarm->callee,
                            by_verdict(w, "is", "may be"), span_of(w->arena, &w->alarm->values[0]));
    case ALARM_ABSOLUTE:
        w->subject = "the argument";
        w->subject_bounds = &w->alarm->values[0];
        return arena_format(w->arena, "the result of '%s' %s: the argument is %s", w->alarm->callee,
                            by_verdict(w, "overflows", "may overflow"), span_of(w->arena, w->subject_bounds));
    case ALARM_NULL:
        return explain_null(w);
    case ALARM_ZERO_DIVISOR:
        return explain_divisor(w);
    case ALARM_OVERFLOW:
        return explain_overflow(w);
    case ALARM_SHIFT_AMOUNT:
        return explain_shift_amount(w);
    case ALARM_SHIFT_NEGATIVE:
    case ALARM_SHIFT_OVERFLOW:
        return explain_shifted_value(w);
    case ALARM_CONVERSION:
        return explain_conversion(w);
    case ALARM_ASSERTION:
    case ALARM_REQUIREMENT:
        return explain_claim(w);
    case ALARM_ABANDONED:
        return "the operation is not proved safe: an internal error ended the analysis of its function";
    case ALARM_NOT_MODELLED:
        break;
    }
    return "the operation is not proved safe: its operands are of a type that is not modelled";
}

static const char *explain_origin(const MessageWriter *w, Evidence evidence) {
    static const char *const causes[] = {[EVIDENCE_CONSTANT] = "a constant on the path through here",
                                         [EVIDENCE_OPERATION] = "this operation",
                                         [EVIDENCE_TEST] = "this test",
                                         [EVIDENCE_LIBRARY] = "what this call may return",
                                         [EVIDENCE_INPUT] = "input that is read here"};
    if (w->subject_bounds)
        return arena_format(w->arena, "%s is %s because of %s", w->subject,
                            span_of(w->arena, w->subject_bounds), causes[evidence]);
    if (w->alarm->kind == ALARM_NULL)
        return arena_format(w->arena, "%s may be null because of %s", w->subject, causes[evidence]);
    return arena_format(w->arena, "%s comes from %s", w->subject, causes[evidence]);
}

Explanation explain_alarm(Arena *arena, const World *world, SiteId site, Verdict verdict,
                          const Alarm *alarm) {
    const Program *program = world->program;
    MessageWriter writer = {arena,
                            world,
                            &program->functions[program->sites[site].function],
                            program->sites[site].operation,
                            alarm,
                            verdict,
                            NULL,
                            NULL};
    Explanation explanation = {.message = explain(&writer)};
    Origin origin = alarm->origin;
    // If the check fails only in some iterations, the note points to the loop's test, which allows them.
    if (origin.site == site && alarm->verdict != verdict && alarm->loop_test)
        origin = (Origin){EVIDENCE_TEST, alarm->loop_test};
    if (writer.subject && origin_is_evidence(origin) && origin.site && origin.site != site &&
        program->sites[origin.site].position.line)
        explanation.note = (Note){NOTE_VALUE, program->sites[origin.site].position,
                                  explain_origin(&writer, origin.evidence)};
    return explanation;
}

const char *explain_success(Rule rule, Verdict verdict) {
    static const char *const claims[RULE_COUNT] = {
        [RULE_OUT_OF_BOUNDS] = "the access is within bounds",
        [RULE_DIVISION_BY_ZERO] = "the divisor is not 0",
        [RULE_SIGNED_OVERFLOW] = "the result fits its signed type",
        [RULE_INVALID_SHIFT] = "the shift is defined",
        [RULE_ASSERTION] = "the assertion holds",
        [RULE_NULL_DEREFERENCE] = "the pointer is not null",
        [RULE_FLOAT_TO_INT] = "the value fits the integer type",
        [RULE_UNSIGNED_OVERFLOW] = "the result fits its unsigned type",
        [RULE_LOSSY_CONVERSION] = "the conversion keeps the value",
    };
    return verdict == VERDICT_PROVED ? claims[rule] : "no execution reaches this check";
}
