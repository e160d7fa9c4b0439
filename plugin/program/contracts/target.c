#include "plugin/program/contracts/target.h"

#include <string.h>

static bool has_architecture(const Program *program, const char *name) {
    return strncmp(program->triple, name, strlen(name)) == 0;
}

Libc libc_of(const Program *program) {
    const char *triple = program->triple;
    if (!*triple || (strstr(triple, "linux") && !strstr(triple, "musl") && !strstr(triple, "android") &&
                     !strstr(triple, "uclibc") && !strstr(triple, "ohos")))
        return LIBC_GLIBC;
    if (has_architecture(program, "avr"))
        return LIBC_AVR;
    bool is_bare = strstr(triple, "-none") || strstr(triple, "-elf") || strstr(triple, "unknown-unknown") ||
                   !strchr(triple, '-');
    return is_bare && !strstr(triple, "linux") ? LIBC_NEWLIB : LIBC_OTHER;
}

static Range by_libc(const Program *program, Range glibc, Range newlib, Range avr, Range other) {
    const Range values[] = {
        [LIBC_GLIBC] = glibc, [LIBC_NEWLIB] = newlib, [LIBC_AVR] = avr, [LIBC_OTHER] = other};
    return values[libc_of(program)];
}

static Range glibc_or(const Program *program, Integer glibc, Range others) {
    return libc_of(program) == LIBC_GLIBC ? range_point(glibc) : others;
}

// With 32-bit pointers, a macro or the library's configuration decides.
static Range time_size(const Program *program) {
    if (libc_of(program) == LIBC_AVR)
        return range_point(4);
    return program->pointer_bits == 64 ? range_point(8) : (Range){4, 8};
}

// Nine ints, and in some libraries a long and a pointer. avr-libc uses narrower fields.
static Range tm_size(const Program *program) {
    Integer fields = 9 * (Integer)(program->int_bits / 8), whole = program->pointer_bits == 64 ? 56 : 44;
    return by_libc(program, range_point(whole), range_point(fields), range_point(12), (Range){fields, whole});
}

static Range stat_size(const Program *program) {
    if (libc_of(program) != LIBC_GLIBC)
        return (Range){30, 256};
    if (has_architecture(program, "aarch64") || has_architecture(program, "riscv64"))
        return range_point(128);
    return (Range){88, has_architecture(program, "x86_64") ? 144 : 216};
}

Range limit_values(const Program *program, Limit limit, unsigned result_bits) {
    Integer pointer = program->pointer_bits / 8;
    switch (limit) {
    case LIMIT_WCHAR_SIZE:
        return range_point(program->wchar_size);
    case LIMIT_POINTER_SIZE:
        return range_point(pointer);
    case LIMIT_INT_MIN:
        return range_point(range_of_type(program->int_bits, true).low);
    case LIMIT_INT_MAX:
        return range_point(range_of_type(program->int_bits, true).high);
    case LIMIT_SIZE_MAX:
        return range_point(range_of_type(program->pointer_bits, false).high);
    case LIMIT_SSIZE_MAX:
        return range_point(range_of_type(program->pointer_bits, true).high);
    case LIMIT_RESULT_MIN:
        return range_point(range_of_type(result_bits, true).low);
    case LIMIT_RESULT_MAX:
        return range_point(range_of_type(result_bits, true).high);
    case LIMIT_INT_SIZE:
        return range_point(program->int_bits / 8);
    case LIMIT_LONG_SIZE:
        return range_point(program->long_bits / 8);
    case LIMIT_DOUBLE_SIZE:
        return range_point(integer_min(program->long_double_size, 8));
    case LIMIT_LONG_DOUBLE_SIZE:
        return range_point(program->long_double_size);
    case LIMIT_TIME_SIZE:
        return time_size(program);
    case LIMIT_TM_SIZE:
        return tm_size(program);
    case LIMIT_STAT_SIZE:
        return stat_size(program);
    case LIMIT_FPOS_SIZE:
        return glibc_or(program, pointer + 8, (Range){4, libc_of(program) == LIBC_OTHER ? 16 : 8});
    case LIMIT_MBSTATE_SIZE:
        return libc_of(program) == LIBC_OTHER ? (Range){4, 128} : glibc_or(program, 8, (Range){6, 8});
    case LIMIT_TERMIOS_SIZE:
        return glibc_or(program, 60, (Range){16, 72});
    case LIMIT_LCONV_SIZE:
        return glibc_or(program, 10 * pointer + 16, (Range){10 * pointer + 8, 18 * pointer + 16});
    case LIMIT_SIGSET_SIZE:
        return glibc_or(program, 128, (Range){4, 128});
    case LIMIT_SIGACTION_SIZE:
        return glibc_or(program, 128 + 3 * pointer, (Range){8, 152});
    case LIMIT_EPOLL_EVENT_SIZE:
        return range_point(has_architecture(program, "x86_64") || strstr(program->triple, "86-") ? 12 : 16);
    case LIMIT_REGEX_SIZE:
        return glibc_or(program, 8 * pointer, (Range){4 * pointer, 8 * pointer});
    case LIMIT_REGMATCH_SIZE:
        return glibc_or(program, 8, (Range){8, 16});
    case LIMIT_BUFSIZ:
        return glibc_or(program, 8192, (Range){256, libc_of(program) == LIBC_OTHER ? 8192 : 1024});
    case LIMIT_L_TMPNAM:
        return by_libc(program, range_point(20), range_point(1024), (Range){14, 4096}, (Range){14, 4096});
    case LIMIT_PATH_MAX:
        return glibc_or(program, 4096, (Range){256, 4096});
    case LIMIT_CTYPE_MIN:
        return glibc_or(program, -128, range_point(-1));
    }
    return RANGE_ALL;
}

static Type argument_type(const Function *caller, const Operation *call, unsigned index) {
    return caller->variables[call->arguments[index]].type;
}

unsigned hidden_arguments(const Contract *contract, const Function *caller, const Operation *call) {
    return contract->prototype && contract->prototype[0] == 'S' && call->argument_count > 0 &&
           argument_type(caller, call, 0).kind == TYPE_POINTER;
}

// Old code declares a size as an int, so a narrower integer passes for a long.
static bool type_agrees(const Program *program, char letter, Type type) {
    switch (letter) {
    case 'h':
        return type.kind == TYPE_INTEGER && type.bits == 16;
    case 'i':
        return type.kind == TYPE_INTEGER && type.bits <= 32 &&
               type.bits >= integer_min(program->int_bits, 8 * (Integer)program->wchar_size);
    case 'l':
        return type.kind == TYPE_INTEGER && type.bits >= program->int_bits && type.bits <= 64;
    case 'x':
        return type.kind == TYPE_FLOAT;
    case 'p':
        return type.kind == TYPE_POINTER;
    case 'v':
        return type.kind == TYPE_OPAQUE;
    default:
        return true;
    }
}

// A function that is called without a declaration seems to return an int.
static bool result_agrees(const Program *program, char letter, const Function *caller,
                          const Operation *call) {
    const Variable *callee = &caller->variables[call->a];
    const Object *object = callee->kind == VARIABLE_ADDRESS ? &program->objects[callee->object] : NULL;
    if (!callee->object || !object || object->kind != OBJECT_FUNCTION)
        return !call->result || type_agrees(program, letter, caller->variables[call->result].type);
    const Function *function = &program->functions[object->function];
    bool is_implicit =
        function->is_variadic && !function->parameter_count && function->result_type.kind == TYPE_INTEGER;
    return is_implicit || type_agrees(program, letter, function->result_type);
}

static bool prototype_agrees(const char *prototype, const Program *program, const Function *caller,
                             const Operation *call, unsigned next) {
    const char *letter = prototype + 2;
    for (; *letter != ')' && *letter != '.'; letter++, next++)
        if (next == call->argument_count || !type_agrees(program, *letter, argument_type(caller, call, next)))
            return false;
    return (*letter == '.' || next == call->argument_count) &&
           result_agrees(program, prototype[0], caller, call);
}

static TypeKind kind_of_sort(Sort sort) {
    if (sort == SORT_POINTER)
        return TYPE_POINTER;
    return sort == SORT_FLOAT ? TYPE_FLOAT : TYPE_INTEGER;
}

bool contract_fits(const Contract *contract, const Program *program, const Function *caller,
                   const Operation *call) {
    unsigned first = hidden_arguments(contract, caller, call);
    if (call->argument_count < first + contract->parameter_count)
        return false;
    for (unsigned i = 0; i < contract->parameter_count; i++)
        if (argument_type(caller, call, first + i).kind != kind_of_sort(contract->parameters[i]))
            return false;
    return !contract->prototype || prototype_agrees(contract->prototype, program, caller, call, first);
}
