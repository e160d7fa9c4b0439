#include "plugin/findings/wording/words.h"

#include "plugin/program/cfa/describe.h"

const char *decimal(Arena *arena, Integer value) {
    char text[INTEGER_TEXT_SIZE];
    return arena_format(arena, "%s", integer_format(value, text));
}

const char *span_of(Arena *arena, const Bounds *bounds) {
    if (!bounds->is_real)
        return range_is_point(bounds->range)
                   ? decimal(arena, bounds->range.low)
                   : arena_format(arena, "in [%s, %s]", decimal(arena, bounds->range.low),
                                  decimal(arena, bounds->range.high));
    Real real = bounds->real;
    if (real.low > real.high)
        return "NaN";
    return arena_format(arena, real.low == real.high ? "%.10g%.0s%s" : "in [%.10g, %s]%s", real.low,
                        arena_format(arena, "%.10g", real.high), real.may_be_nan ? " or NaN" : "");
}

const char *quantity(Arena *arena, Range range, const char *unit) {
    if (range_is_point(range))
        return arena_format(arena, "%s %s%s", decimal(arena, range.low), unit, range.low == 1 ? "" : "s");
    if (range.high > INT32_MAX)
        return arena_format(arena, "%s or more %ss", decimal(arena, range.low), unit);
    return arena_format(arena, "%s to %s %ss", decimal(arena, range.low), decimal(arena, range.high), unit);
}

const char *quoted(Arena *arena, const char *name, const char *otherwise) {
    return name && *name ? arena_format(arena, "'%s'", name) : otherwise;
}

const char *variable_name(Arena *arena, const Program *program, const Function *function,
                          VariableId variable) {
    if (!variable || function->variables[variable].kind != VARIABLE_DEFINED)
        return NULL;
    return describe_variable(arena, program, function, variable);
}

const char *faulty_pointer_name(Arena *arena, const Program *program, const Operation *operation,
                                const Alarm *alarm) {
    uint32_t argument = alarm->argument;
    VariableId pointer = operation->a;
    if (operation->kind == OPERATION_CALL)
        pointer = argument && argument <= operation->argument_count ? operation->arguments[argument - 1] : 0;
    const Function *function = &program->functions[program->sites[operation->site].function];
    return pointer ? describe_base(arena, program, function, pointer) : NULL;
}
