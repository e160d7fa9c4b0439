// The names that steps may use, and what each takes and gives.
#ifndef AI_PLUGIN_PROGRAM_CONTRACTS_BUILTINS_H
#define AI_PLUGIN_PROGRAM_CONTRACTS_BUILTINS_H

#include "plugin/program/contracts/contract.h"

// What an expression gives, or a builtin asks for. Each is the letter that signatures use.
typedef enum {
    KIND_NOTHING = '-',
    KIND_INTEGER = 'n',
    KIND_POINTER = 'p',
    KIND_FLOAT = 'x',
    KIND_COMPARISON = 'c',
    KIND_RESULT = 'r',    // of the result's sort; as an argument, any value
    KIND_LITERAL = 'l',   // only as an argument: a float or an integer, written out
    KIND_CELL_SIZE = 's', // only as an argument
} Kind;

typedef struct {
    const char *name;
    const char *arguments; // a Kind for each
    Kind result;
    unsigned optional; // the last so many arguments may be left out together
    bool is_wide;
} BuiltinSignature;

bool find_builtin(const char *name, Builtin *builtin);
// Only for those that have a name.
const BuiltinSignature *signature_of(Builtin builtin);
bool find_limit(const char *name, Limit *limit);
// With its article.
const char *kind_name(Kind kind);

#endif
