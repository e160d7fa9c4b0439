#include "plugin/findings/wording/values.h"

#include "plugin/findings/wording/words.h"
#include "plugin/program/cfa/describe.h"

#include <string.h>

typedef struct {
    Arena *arena;
    const World *world;
    const Function *function;
    Position position;
    const char *lines;
} ValueDescriber;

static void add_line(ValueDescriber *d, const char *line) {
    if (line && !(d->lines && strstr(d->lines, line)))
        d->lines = d->lines ? arena_format(d->arena, "%s\n%s", d->lines, line) : line;
}

// "the test at line 4", or NULL if the bound has no cause in the source.
static const char *cause_of(const ValueDescriber *d, Origin origin) {
    static const char *const CAUSES[] = {[EVIDENCE_BIT_FIELD] = "the mask or shift",
                                         [EVIDENCE_CONSTANT] = "a constant",
                                         [EVIDENCE_OPERATION] = "the operation",
                                         [EVIDENCE_TEST] = "the test",
                                         [EVIDENCE_LIBRARY] = "the call",
                                         [EVIDENCE_INPUT] = "input"};
    if (origin.evidence == EVIDENCE_WIDENED)
        return "widening in a loop";
    Position position = d->world->program->sites[origin.site].position;
    if (origin.evidence == EVIDENCE_NONE || !origin.site || !position.line)
        return NULL;
    if (position.file == d->position.file)
        return arena_format(d->arena, "%s at line %u", CAUSES[origin.evidence], position.line);
    return arena_format(d->arena, "%s at %s:%u", CAUSES[origin.evidence], position.file->path, position.line);
}

static const char *origins_of(const ValueDescriber *d, const Operand *operand) {
    const Bounds *bounds = &operand->values;
    if (!bounds->is_real && range_is_point(bounds->range))
        return "";
    const char *low = cause_of(d, bounds->low), *high = cause_of(d, bounds->high);
    if (low && high && strcmp(low, high) == 0)
        return arena_format(d->arena, ", from %s", low);
    if (low && high)
        return arena_format(d->arena, ", bounded below by %s and above by %s", low, high);
    if (low || high)
        return arena_format(d->arena, ", bounded %s by %s", low ? "below" : "above", low ? low : high);
    return operand->variable <= d->function->parameter_count ? ", from the callers" : "";
}

static const char *describe_number(const ValueDescriber *d, const Operand *operand, const char *subject) {
    const Bounds *bounds = &operand->values;
    unsigned bits = d->function->variables[operand->variable].type.bits;
    const char *span = span_of(d->arena, bounds);
    if (!bounds->is_real && bits > 8 && range_equal(bounds->range, range_of_type(bits, true)))
        span = arena_format(d->arena, "any signed %u-bit value", bits);
    else if (!bounds->is_real && bits > 8 && bits < 128 &&
             range_equal(bounds->range, range_of_type(bits, false)))
        span = arena_format(d->arena, "any unsigned %u-bit value", bits);
    return arena_format(d->arena, "%s is %s%s%s", subject, span, bounds->excludes_zero ? " but not 0" : "",
                        origins_of(d, operand));
}

static const char *describe_pointer(const ValueDescriber *d, const Operand *operand, const char *subject) {
    if (operand->presence.high == 0)
        return arena_format(d->arena, "%s is null", subject);
    const char *presence = operand->presence.low ? "is not null" : "may be null";
    const char *name = operand->object ? object_at(d->world, operand->object)->name : NULL;
    if (!operand->has_size)
        return arena_format(d->arena, "%s %s, and the size of %s is not known", subject, presence,
                            quoted(d->arena, name, "its object"));
    return arena_format(d->arena, "%s %s, offset %s of %s (%s)", subject, presence,
                        span_of(d->arena, &operand->values), quoted(d->arena, name, "its object"),
                        quantity(d->arena, operand->size, "byte"));
}

// An operand without a name is left out, unless it has a role.
static const char *describe_operand(const ValueDescriber *d, const Operand *operand, const char *role) {
    const Program *program = d->world->program;
    const char *subject =
        quoted(d->arena, variable_name(d->arena, program, d->function, operand->variable), NULL);
    if (d->function->variables[operand->variable].type.kind != TYPE_POINTER)
        return subject || role ? describe_number(d, operand, subject ? subject : role) : NULL;
    const char *base = subject ? NULL : describe_base(d->arena, program, d->function, operand->variable);
    if (base)
        subject = arena_format(d->arena, "the address from '%s'", base);
    return subject || role ? describe_pointer(d, operand, subject ? subject : role) : NULL;
}

static const char *describe_checked(const ValueDescriber *d, const Operation *check, const Operand *operand) {
    static const char *const ROLES[CHECK_NOT_REACHED + 1][2] = {
        [CHECK_INDEX] = {"the index"},
        [CHECK_ACCESS] = {"the pointer"},
        [CHECK_NOT_NULL] = {"the pointer"},
        [CHECK_DIVISOR] = {"the divisor"},
        [CHECK_OVERFLOW] = {"the left operand", "the right operand"},
        [CHECK_SHIFT] = {"the shifted value", "the shift amount"},
        [CHECK_CONVERSION] = {"the value"},
        [CHECK_FLOAT_TO_INT] = {"the value"}};
    bool is_second = operand->variable != check->a;
    if (is_second && check->variant == CHECK_INDEX)
        return arena_format(d->arena, "%s has %s", quoted(d->arena, check->text, "the array"),
                            quantity(d->arena, operand->values.range, "element"));
    if (is_second && check->variant == CHECK_ACCESS)
        return arena_format(d->arena, "the %s is of %s", check->is_write ? "write" : "read",
                            quantity(d->arena, operand->values.range, "byte"));
    return describe_operand(d, operand, ROLES[check->variant][is_second]);
}

static const char *describe_argument(const ValueDescriber *d, const Operation *call, const Operand *operand) {
    uint32_t index = 0;
    while (call->arguments[index] != operand->variable)
        index++;
    return describe_operand(d, operand, arena_format(d->arena, "argument %u", index + 1));
}

typedef VECTOR(Operand) Operands;

static void add_operand(Arena *arena, Operands *operands, const Operand *operand) {
    for (size_t i = 0; i < operands->count; i++) {
        if (operands->items[i].variable == operand->variable) {
            operand_join(&operands->items[i], operand);
            return;
        }
    }
    VECTOR_PUSH(arena, *operands, *operand);
}

// An assertion is a macro, so the comparisons in its condition have its position.
static void describe_assertion(ValueDescriber *d, Observation *const *hulls, const Site *assertion) {
    const Program *program = d->world->program;
    Operands operands = {0};
    for (const Edge *edge = d->function->edges; edge < d->function->edges + d->function->edge_count; edge++) {
        for (uint32_t i = 0; i < edge->operation_count; i++) {
            const Operation *operation = &edge->operations[i];
            const Observation *hull = operation->kind == OPERATION_ASSIGN ? hulls[operation->site] : NULL;
            Position position = program->sites[operation->site].position;
            bool is_inside = position.file == assertion->position.file && position.line &&
                             position.line == assertion->position.line &&
                             position.column == assertion->position.column;
            for (size_t j = 0; hull && is_inside && j < hull->count; j++)
                add_operand(d->arena, &operands, &hull->operands[j]);
        }
    }
    for (size_t i = 0; i < operands.count; i++)
        add_line(d, describe_operand(d, &operands.items[i], NULL));
}

const char *describe_values(Arena *arena, const World *world, Observation *const *hulls, SiteId site) {
    const Site *place = &world->program->sites[site];
    const Operation *operation = place->operation;
    ValueDescriber describer = {arena, world, &world->program->functions[place->function], place->position,
                                NULL};
    if (!operation) {
        describe_assertion(&describer, hulls, place);
        return describer.lines;
    }
    for (size_t i = 0; hulls[site] && i < hulls[site]->count; i++) {
        const Operand *operand = &hulls[site]->operands[i];
        add_line(&describer, operation->kind == OPERATION_CALL
                                 ? describe_argument(&describer, operation, operand)
                                 : describe_checked(&describer, operation, operand));
    }
    return describer.lines;
}
