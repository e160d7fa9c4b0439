// Contracts: what a function without a body reads, writes and returns. docs/contracts.md has the format.
#ifndef AI_PLUGIN_PROGRAM_CONTRACTS_CONTRACT_H
#define AI_PLUGIN_PROGRAM_CONTRACTS_CONTRACT_H

#include "domains/range.h"
#include "domains/support/arena.h"
#include "plugin/program/contracts/traits.h"

// Integers are mathematical ones: a parameter is read as signed or unsigned, and nothing wraps.
typedef enum { SORT_NONE, SORT_SIGNED, SORT_UNSIGNED, SORT_POINTER, SORT_FLOAT } Sort;

// With their arguments: p and q are pointers, n and m integers, x and y floats, c a comparison.
// Brackets mark what may be left out. Lengths are in bytes unless they are said to be in characters.
// Whatever touches memory also checks that it is there, and that the pointer is not null.
typedef enum {
    // Integers.
    BUILTIN_ADD,         // n + m, or p + n
    BUILTIN_SUBTRACT,    // n - m, or p - n
    BUILTIN_MULTIPLY,    // n * m
    BUILTIN_MIN,         // (n, m)
    BUILTIN_MAX,         // (n, m)
    BUILTIN_ABS,         // (n), and checks that this fits the signed result type
    BUILTIN_UNLESS_NULL, // (p, n): 0 if p is null, and else n
    BUILTIN_BETWEEN,     // (n, m): some number in [n, m], of which nothing more is known
    BUILTIN_EITHER,      // (n, m): likewise, and both ends do occur, which counts as evidence
    BUILTIN_INPUT,       // ([n, m]): likewise, from input; without arguments, any value of the result type
    BUILTIN_ANY,         // (): any value of the result type, whatever its sort
    BUILTIN_LENGTH,      // (p[, n]): strlen or strnlen; reads the string
    BUILTIN_WIDE_LENGTH, // (p[, n]): wcslen or wcsnlen
    // (p): apply the format to the arguments after the parameters. Printing gives the length of the text in
    // characters, and scanning gives -1 or the number of values stored. The LIST forms are for a va_list.
    BUILTIN_PRINT,
    BUILTIN_WIDE_PRINT,
    BUILTIN_PRINT_LIST,
    BUILTIN_WIDE_PRINT_LIST,
    BUILTIN_SCAN,
    BUILTIN_WIDE_SCAN,
    BUILTIN_SCAN_LIST,
    BUILTIN_WIDE_SCAN_LIST,

    // Comparisons of two integers, or, for the first two, of two pointers. `>` and `>=` swap the operands.
    BUILTIN_EQUAL,
    BUILTIN_NOT_EQUAL,
    BUILTIN_LESS,
    BUILTIN_LESS_OR_EQUAL,

    // Pointers.
    BUILTIN_NULL,            // null
    BUILTIN_ALLOCATE,        // (n): a new heap object
    BUILTIN_ALLOCATE_ZEROED, // (n)
    BUILTIN_REALLOCATE,      // (p, n): a new one that starts as p's did, if p is not null; frees p
    BUILTIN_OR_NULL,         // (p): p, or null if the call that allocates it fails
    BUILTIN_LIBRARY_OBJECT,  // (n): memory that the library owns and may change at any time
    BUILTIN_LIBRARY_POINTER, // (p): a constant of the library that holds p, which points to a library object
    BUILTIN_INPUT_STRING,    // (): a string of any length and content that the library owns
    BUILTIN_ENVIRONMENT_STRING, // (): likewise, unless the program puts its own strings in the environment
    BUILTIN_ERRNO_ADDRESS,      // ()
    BUILTIN_UNKNOWN_POINTER,    // (): not null, and nothing else is known

    // Floats, in the result's format.
    BUILTIN_REAL,        // (x, y): a number in [x, y], which are literals
    BUILTIN_REAL_OR_NAN, // (x, y)
    BUILTIN_SQRT,        // (x), and so are the next five
    BUILTIN_FABS,
    BUILTIN_FLOOR,
    BUILTIN_CEIL,
    BUILTIN_TRUNC,
    BUILTIN_ROUND, // to an integer, in any direction
    BUILTIN_FMOD,  // (x, y), and so are the next two
    BUILTIN_FMIN,
    BUILTIN_FMAX,

    // Steps, which have no value. A negative length is a fault.
    BUILTIN_NONNULL,       // (p)
    BUILTIN_STREAM,        // (p): not null; reads or writes a FILE
    BUILTIN_REQUIRES,      // (c): checked as an assertion
    BUILTIN_ASSUMES,       // (c): the outcome occurs only if it holds
    BUILTIN_DIVIDES,       // (n, m): checked as n / m is, in the type of the parameter n
    BUILTIN_COMPARES,      // (p, q, n): reads both strings up to their first difference, or n characters
    BUILTIN_WIDE_COMPARES, // (p, q, n)
    BUILTIN_READS,         // (p, n)
    BUILTIN_ROOM,          // (p, n): must be writable; changes nothing
    BUILTIN_WRITES,        // (p, n): any bytes
    BUILTIN_RECEIVES,      // (p, n): bytes of input
    BUILTIN_COPIES,        // (p, q, n): from q to p
    BUILTIN_FILLS,       // (p, n, m, size): m cells of `size` bytes, a constant, with the value n, truncated
    BUILTIN_STORES,      // (p, q): the pointer q at p
    BUILTIN_ENDS,        // (p, n): writes a 0 to character n of p
    BUILTIN_WIDE_ENDS,   // (p, n)
    BUILTIN_STRING,      // (p, n): likewise, and none of the n characters before it is 0
    BUILTIN_WIDE_STRING, // (p, n)
    BUILTIN_HAS_SIZE,    // (p, n): takes it on trust that n bytes are there
    BUILTIN_FREES,       // (p), which may be null
    BUILTIN_KEEPS,       // (p): the address escapes; a function may be called by any later unknown code
    BUILTIN_CALLS_BACK,  // (): runs the functions that escaped, which may write all that escaped
    BUILTIN_EXITS,       // (): runs exit handlers, and does not return
    BUILTIN_ABORTS,      // (): does not return
    BUILTIN_RETURNS,     // (value): wraps to the result type. Without it, the result is any value.
} Builtin;

// Case labels for whole groups. A switch lists the builtins of its own group one by one.
#define FORMAT_BUILTINS BUILTIN_PRINT... BUILTIN_WIDE_SCAN_LIST
#define INTEGER_BUILTINS BUILTIN_ADD... BUILTIN_WIDE_SCAN_LIST
#define COMPARISON_BUILTINS BUILTIN_EQUAL... BUILTIN_LESS_OR_EQUAL
#define POINTER_BUILTINS BUILTIN_NULL... BUILTIN_UNKNOWN_POINTER
#define FLOAT_BUILTINS BUILTIN_REAL... BUILTIN_FMAX
#define STEP_BUILTINS BUILTIN_NONNULL... BUILTIN_RETURNS

// These depend on the target.
typedef enum {
    LIMIT_WCHAR_SIZE,
    LIMIT_POINTER_SIZE,
    LIMIT_INT_MIN,
    LIMIT_INT_MAX,
    LIMIT_SIZE_MAX,
    LIMIT_SSIZE_MAX,
    LIMIT_RESULT_MIN, // of the result type, as signed
    LIMIT_RESULT_MAX,
    // A contract may use the names from here on for its own values.
    LIMIT_INT_SIZE,
    LIMIT_LONG_SIZE,
    LIMIT_DOUBLE_SIZE,
    LIMIT_LONG_DOUBLE_SIZE,
    LIMIT_TIME_SIZE,
    LIMIT_TM_SIZE,
    LIMIT_STAT_SIZE,
    LIMIT_FPOS_SIZE,
    LIMIT_MBSTATE_SIZE,
    LIMIT_TERMIOS_SIZE,
    LIMIT_LCONV_SIZE,
    LIMIT_SIGSET_SIZE,
    LIMIT_SIGACTION_SIZE,
    LIMIT_EPOLL_EVENT_SIZE,
    LIMIT_REGEX_SIZE,
    LIMIT_REGMATCH_SIZE,
    LIMIT_BUFSIZ,
    LIMIT_L_TMPNAM,
    LIMIT_PATH_MAX,
    LIMIT_CTYPE_MIN,
} Limit;

typedef enum {
    EXPRESSION_INTEGER,
    EXPRESSION_FLOAT,
    EXPRESSION_LIMIT,
    EXPRESSION_NAME,
    EXPRESSION_BUILTIN
} ExpressionKind;

enum { MOST_BUILTIN_ARGUMENTS = 4, MOST_CONTRACT_NAMES = 32 };

// Well sorted, and nested less than 32 deep.
typedef struct Expression {
    ExpressionKind kind;
    union {
        Integer integer; // within +-2^64
        double real;
        Limit limit;
        unsigned name; // the parameters count from 0, and the names that steps bind follow them
        Builtin builtin;
    };
    const struct Expression *arguments[MOST_BUILTIN_ARGUMENTS]; // NULL from the first that is left out
} Expression;

typedef struct {
    const Expression *expression;
    int binds;        // the name that takes its value, or -1. A name is bound before it is used.
    const char *text; // as written, for messages
} Step;

typedef struct {
    const Step *steps;
    size_t count;
} Steps;

typedef struct Contract {
    const char *name; // as the user knows it: `memcpy` for `__memcpy_chk`
    // A call with fewer arguments, or with one of another sort, is one of unknown code. It may have more.
    const Sort *parameters;
    unsigned parameter_count;
    Steps steps;
    // After the steps, one of these happens, if there are any.
    const Steps *outcomes;
    size_t outcome_count;
    // It ties a stream to the caller's memory or functions, so that every use of a stream runs unknown code.
    bool binds_stream;
    bool uses_wide_strings; // derived from its steps
    bool is_from_user;
    const char *prototype; // that a call must agree with, or NULL
    Traits traits;
} Contract;

// The built-in contracts, and the user's, which win over them.
typedef struct Contracts Contracts;

// Reads the user's files, of which a later one wins. If one is wrong, gives NULL and sets `problem` to the
// file, the line and the cause. A lookup allocates too, so the arena must not be released to an earlier mark
// while the set is in use.
Contracts *contracts_load(Arena *arena, const char *const *paths, size_t count, const char **problem);

// NULL if there is none. The contract lives as long as the set.
const Contract *contracts_find(Contracts *contracts, const char *function);
const Contract *contracts_from_user(const Contracts *contracts, const char *function);
// Those of all files, for the functions and structs of this name. NULL if there are none.
const struct InterfaceEntries *contracts_interfaces(const Contracts *contracts, const char *name);
bool contracts_has_user_entries(const Contracts *contracts);
// Whether a global that the program only declares, such as `stdin`, always holds a pointer that is not null.
bool contracts_is_nonnull_variable(const Contracts *contracts, const char *variable);

#endif
