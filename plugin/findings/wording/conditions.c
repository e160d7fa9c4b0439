#include "plugin/findings/wording/conditions.h"

#include <string.h>

typedef struct {
    Arena *arena;
    const Program *program;
    const Function *function;
} Speaker;

static const char *joined(const Speaker *s, const char *left, const char *separator, const char *right) {
    return left ? arena_format(s->arena, "%s%s%s", left, separator, right) : right;
}

static const char *digits_of(const Speaker *s, Integer value) {
    char digits[INTEGER_TEXT_SIZE];
    return arena_format(s->arena, "%s", integer_format(value, digits));
}

// Whether the name also stands for another value, and not just for this one in a wider type.
static bool is_ambiguous(const Function *function, VariableId id) {
    for (VariableId other = 1; other < function->variable_count; other++) {
        const Variable *variable = &function->variables[other];
        const Operation *definition = variable->definition;
        bool is_widened = definition && definition->kind == OPERATION_ASSIGN &&
                          definition->variant == ASSIGN_RESIZE && definition->a == id &&
                          variable->type.bits > function->variables[id].type.bits;
        if (other != id && !is_widened && variable->name &&
            strcmp(variable->name, function->variables[id].name) == 0)
            return true;
    }
    return false;
}

static const char *name_of(const Speaker *s, VariableId id) {
    const Variable *input = &s->function->variables[id];
    if (!is_ambiguous(s->function, id))
        return arena_format(s->arena, "'%s'", input->name);
    if (!input->definition)
        return arena_format(s->arena, "'%s' (on entry)", input->name);
    Position position = s->program->sites[input->definition->site].position;
    return arena_format(s->arena, "'%s' (from %u:%u)", input->name, position.line, position.column);
}

// The sum of the terms whose coefficients have that sign, without it; NULL if there are none.
static const char *sum_of(const Speaker *s, const Linear *form, int sign) {
    const char *sum = NULL;
    for (uint32_t i = 0; i < form->count; i++) {
        int64_t factor = form->coefficients[i] * sign;
        if (factor < 0)
            continue;
        const char *name = name_of(s, form->dimensions[i]);
        sum = joined(s, sum, " + ", joined(s, factor > 1 ? digits_of(s, factor) : NULL, " * ", name));
    }
    return sum;
}

typedef enum { SIGN_AT_MOST, SIGN_EQUAL, SIGN_DIFFERENT } ConditionSign;

// `form` against 0, with no negative coefficients.
static const char *comparison_of(const Speaker *s, const Linear *form, ConditionSign sign) {
    static const char *const SYMBOLS[] = {" <= ", " == ", " != "};
    const char *left = sum_of(s, form, 1), *right = sum_of(s, form, -1);
    if (!left)
        return joined(s, right, sign == SIGN_AT_MOST ? " >= " : SYMBOLS[sign], digits_of(s, form->constant));
    if (!right)
        return joined(s, left, SYMBOLS[sign], digits_of(s, -form->constant));
    if (form->constant == 1 && sign == SIGN_AT_MOST)
        return joined(s, left, " < ", right);
    if (form->constant > 0)
        left = joined(s, left, " + ", digits_of(s, form->constant));
    if (form->constant < 0)
        right = joined(s, right, " + ", digits_of(s, -form->constant));
    return joined(s, left, SYMBOLS[sign], right);
}

// The index of the form, or `forms->count` if it is absent.
static size_t place_of(const Conjunction *forms, const Linear *form) {
    size_t place = 0;
    while (place < forms->count && !linear_equal(&forms->items[place], form))
        place++;
    return place;
}

static bool leaves_one_value(const Speaker *s, const Linear *form) {
    Type type = s->function->variables[form->dimensions[0]].type;
    Range values = range_scale(range_of_type(type.bits, type.is_signed), form->coefficients[0]);
    return form->count == 1 && values.low + form->constant == 0;
}

// The place in `a` of `f < 0`, if `b` has `f > 0` instead and is otherwise the same; or else the count.
static size_t place_of_inequality(const Conjunction *a, const Conjunction *b) {
    size_t place = a->count, differences = 0;
    for (size_t i = 0; i < a->count; i++) {
        if (place_of(b, &a->items[i]) < b->count)
            continue;
        Linear other_side = linear_negate(&a->items[i]);
        other_side.constant += 2;
        differences++;
        place = place_of(b, &other_side) < b->count ? i : place;
    }
    return differences == 1 && a->count == b->count ? place : a->count;
}

static const char *conjunction_of(const Speaker *s, const Conjunction *forms, size_t inequality) {
    const char *text = NULL;
    for (size_t i = 0; i < forms->count; i++) {
        Linear form = forms->items[i], opposite = linear_negate(&form);
        size_t partner = place_of(forms, &opposite);
        ConditionSign sign = partner < forms->count || leaves_one_value(s, &form) ? SIGN_EQUAL : SIGN_AT_MOST;
        form.constant -= i == inequality;
        if (partner > i)
            text = joined(s, text, " and ", comparison_of(s, &form, i == inequality ? SIGN_DIFFERENT : sign));
    }
    return text;
}

const char *wording_of_condition(Arena *arena, const Program *program, const Function *function,
                                 Alternatives condition) {
    Speaker speaker = {arena, program, function};
    bool *is_said = ARENA_NEW(arena, bool, condition.count);
    const char *text = NULL;
    for (size_t i = 0; i < condition.count; i++) {
        if (is_said[i])
            continue;
        const Conjunction *forms = &condition.items[i];
        size_t inequality = forms->count;
        for (size_t j = i + 1; j < condition.count && inequality == forms->count; j++) {
            inequality = place_of_inequality(forms, &condition.items[j]);
            is_said[j] |= inequality < forms->count;
        }
        text = joined(&speaker, text, ", or if ", conjunction_of(&speaker, forms, inequality));
    }
    return text;
}
