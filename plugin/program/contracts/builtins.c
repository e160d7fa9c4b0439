#include "plugin/program/contracts/builtins.h"

#include <string.h>

// Operators and `null` have no row.
static const BuiltinSignature SIGNATURES[] = {
    [BUILTIN_MIN] = {"min", "nn", .result = KIND_INTEGER},
    [BUILTIN_MAX] = {"max", "nn", .result = KIND_INTEGER},
    [BUILTIN_ABS] = {"abs", "n", .result = KIND_INTEGER},
    [BUILTIN_UNLESS_NULL] = {"unless_null", "pn", .result = KIND_INTEGER},
    [BUILTIN_BETWEEN] = {"between", "nn", .result = KIND_INTEGER},
    [BUILTIN_EITHER] = {"either", "nn", .result = KIND_INTEGER},
    [BUILTIN_INPUT] = {"input", "nn", .result = KIND_INTEGER, .optional = 2},
    [BUILTIN_ANY] = {"any", "", .result = KIND_RESULT},
    [BUILTIN_LENGTH] = {"length", "pn", .result = KIND_INTEGER, .optional = 1},
    [BUILTIN_WIDE_LENGTH] = {"wide_length", "pn", .result = KIND_INTEGER, .optional = 1, .is_wide = true},
    [BUILTIN_PRINT] = {"print", "p", .result = KIND_INTEGER},
    [BUILTIN_WIDE_PRINT] = {"wide_print", "p", .result = KIND_INTEGER, .is_wide = true},
    [BUILTIN_PRINT_LIST] = {"print_list", "p", .result = KIND_INTEGER},
    [BUILTIN_WIDE_PRINT_LIST] = {"wide_print_list", "p", .result = KIND_INTEGER, .is_wide = true},
    [BUILTIN_SCAN] = {"scan", "p", .result = KIND_INTEGER},
    [BUILTIN_WIDE_SCAN] = {"wide_scan", "p", .result = KIND_INTEGER, .is_wide = true},
    [BUILTIN_SCAN_LIST] = {"scan_list", "p", .result = KIND_INTEGER},
    [BUILTIN_WIDE_SCAN_LIST] = {"wide_scan_list", "p", .result = KIND_INTEGER, .is_wide = true},
    [BUILTIN_ALLOCATE] = {"allocate", "n", .result = KIND_POINTER},
    [BUILTIN_ALLOCATE_ZEROED] = {"allocate_zeroed", "n", .result = KIND_POINTER},
    [BUILTIN_REALLOCATE] = {"reallocate", "pn", .result = KIND_POINTER},
    [BUILTIN_OR_NULL] = {"or_null", "p", .result = KIND_POINTER},
    [BUILTIN_LIBRARY_OBJECT] = {"library_object", "n", .result = KIND_POINTER},
    [BUILTIN_LIBRARY_POINTER] = {"library_pointer", "p", .result = KIND_POINTER},
    [BUILTIN_INPUT_STRING] = {"input_string", "", .result = KIND_POINTER},
    [BUILTIN_ENVIRONMENT_STRING] = {"environment_string", "", .result = KIND_POINTER},
    [BUILTIN_ERRNO_ADDRESS] = {"errno_address", "", .result = KIND_POINTER},
    [BUILTIN_UNKNOWN_POINTER] = {"unknown_pointer", "", .result = KIND_POINTER},
    [BUILTIN_REAL] = {"real", "ll", .result = KIND_FLOAT},
    [BUILTIN_REAL_OR_NAN] = {"real_or_nan", "ll", .result = KIND_FLOAT},
    [BUILTIN_SQRT] = {"sqrt", "x", .result = KIND_FLOAT},
    [BUILTIN_FABS] = {"fabs", "x", .result = KIND_FLOAT},
    [BUILTIN_FLOOR] = {"floor", "x", .result = KIND_FLOAT},
    [BUILTIN_CEIL] = {"ceil", "x", .result = KIND_FLOAT},
    [BUILTIN_TRUNC] = {"trunc", "x", .result = KIND_FLOAT},
    [BUILTIN_ROUND] = {"round", "x", .result = KIND_FLOAT},
    [BUILTIN_FMOD] = {"fmod", "xx", .result = KIND_FLOAT},
    [BUILTIN_FMIN] = {"fmin", "xx", .result = KIND_FLOAT},
    [BUILTIN_FMAX] = {"fmax", "xx", .result = KIND_FLOAT},
    [BUILTIN_NONNULL] = {"nonnull", "p", .result = KIND_NOTHING},
    [BUILTIN_STREAM] = {"stream", "p", .result = KIND_NOTHING},
    [BUILTIN_REQUIRES] = {"requires", "c", .result = KIND_NOTHING},
    [BUILTIN_ASSUMES] = {"assumes", "c", .result = KIND_NOTHING},
    [BUILTIN_DIVIDES] = {"divides", "nn", .result = KIND_NOTHING},
    [BUILTIN_COMPARES] = {"compares", "ppn", .result = KIND_NOTHING},
    [BUILTIN_WIDE_COMPARES] = {"wide_compares", "ppn", .result = KIND_NOTHING, .is_wide = true},
    [BUILTIN_READS] = {"reads", "pn", .result = KIND_NOTHING},
    [BUILTIN_ROOM] = {"room", "pn", .result = KIND_NOTHING},
    [BUILTIN_WRITES] = {"writes", "pn", .result = KIND_NOTHING},
    [BUILTIN_RECEIVES] = {"receives", "pn", .result = KIND_NOTHING},
    [BUILTIN_COPIES] = {"copies", "ppn", .result = KIND_NOTHING},
    [BUILTIN_FILLS] = {"fills", "pnns", .result = KIND_NOTHING},
    [BUILTIN_STORES] = {"stores", "pp", .result = KIND_NOTHING},
    [BUILTIN_ENDS] = {"ends", "pn", .result = KIND_NOTHING},
    [BUILTIN_WIDE_ENDS] = {"wide_ends", "pn", .result = KIND_NOTHING, .is_wide = true},
    [BUILTIN_STRING] = {"string", "pn", .result = KIND_NOTHING},
    [BUILTIN_WIDE_STRING] = {"wide_string", "pn", .result = KIND_NOTHING, .is_wide = true},
    [BUILTIN_HAS_SIZE] = {"has_size", "pn", .result = KIND_NOTHING},
    [BUILTIN_FREES] = {"frees", "p", .result = KIND_NOTHING},
    [BUILTIN_KEEPS] = {"keeps", "p", .result = KIND_NOTHING},
    [BUILTIN_CALLS_BACK] = {"calls_back", "", .result = KIND_NOTHING},
    [BUILTIN_EXITS] = {"exits", "", .result = KIND_NOTHING},
    [BUILTIN_ABORTS] = {"aborts", "", .result = KIND_NOTHING},
    [BUILTIN_RETURNS] = {"returns", "r", .result = KIND_NOTHING},
};

static const char *const LIMIT_NAMES[] = {
    [LIMIT_WCHAR_SIZE] = "WCHAR_SIZE",
    [LIMIT_POINTER_SIZE] = "POINTER_SIZE",
    [LIMIT_INT_MIN] = "INT_MIN",
    [LIMIT_INT_MAX] = "INT_MAX",
    [LIMIT_SIZE_MAX] = "SIZE_MAX",
    [LIMIT_SSIZE_MAX] = "SSIZE_MAX",
    [LIMIT_RESULT_MIN] = "RESULT_MIN",
    [LIMIT_RESULT_MAX] = "RESULT_MAX",
    [LIMIT_INT_SIZE] = "INT_SIZE",
    [LIMIT_LONG_SIZE] = "LONG_SIZE",
    [LIMIT_DOUBLE_SIZE] = "DOUBLE_SIZE",
    [LIMIT_LONG_DOUBLE_SIZE] = "LONG_DOUBLE_SIZE",
    [LIMIT_TIME_SIZE] = "TIME_SIZE",
    [LIMIT_TM_SIZE] = "TM_SIZE",
    [LIMIT_STAT_SIZE] = "STAT_SIZE",
    [LIMIT_FPOS_SIZE] = "FPOS_SIZE",
    [LIMIT_MBSTATE_SIZE] = "MBSTATE_SIZE",
    [LIMIT_TERMIOS_SIZE] = "TERMIOS_SIZE",
    [LIMIT_LCONV_SIZE] = "LCONV_SIZE",
    [LIMIT_SIGSET_SIZE] = "SIGSET_SIZE",
    [LIMIT_SIGACTION_SIZE] = "SIGACTION_SIZE",
    [LIMIT_EPOLL_EVENT_SIZE] = "EPOLL_EVENT_SIZE",
    [LIMIT_REGEX_SIZE] = "REGEX_SIZE",
    [LIMIT_REGMATCH_SIZE] = "REGMATCH_SIZE",
    [LIMIT_BUFSIZ] = "BUFSIZ",
    [LIMIT_L_TMPNAM] = "L_TMPNAM",
    [LIMIT_PATH_MAX] = "PATH_MAX",
    [LIMIT_CTYPE_MIN] = "CTYPE_MIN",
};

bool find_builtin(const char *name, Builtin *builtin) {
    for (size_t i = 0; i < COUNT_OF(SIGNATURES); i++)
        if (SIGNATURES[i].name && strcmp(SIGNATURES[i].name, name) == 0) {
            *builtin = (Builtin)i;
            return true;
        }
    return false;
}

const BuiltinSignature *signature_of(Builtin builtin) {
    return &SIGNATURES[builtin];
}

bool find_limit(const char *name, Limit *limit) {
    for (size_t i = 0; i < COUNT_OF(LIMIT_NAMES); i++)
        if (strcmp(LIMIT_NAMES[i], name) == 0) {
            *limit = (Limit)i;
            return true;
        }
    return false;
}

const char *kind_name(Kind kind) {
    switch (kind) {
    case KIND_NOTHING:
        return "a step";
    case KIND_INTEGER:
        return "an integer";
    case KIND_POINTER:
        return "a pointer";
    case KIND_FLOAT:
        return "a float";
    case KIND_COMPARISON:
        return "a comparison";
    case KIND_RESULT:
        return "a value";
    case KIND_LITERAL:
        return "a literal number";
    case KIND_CELL_SIZE:
        return "1, 2, 4, 8, WCHAR_SIZE or POINTER_SIZE";
    }
    return "";
}
