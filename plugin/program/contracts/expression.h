// Parses one line of a contract, and checks its sorts.
#ifndef AI_PLUGIN_PROGRAM_CONTRACTS_EXPRESSION_H
#define AI_PLUGIN_PROGRAM_CONTRACTS_EXPRESSION_H

#include "plugin/program/contracts/builtins.h"

// The parameters, then the names that steps have bound.
typedef struct {
    const char *names[MOST_CONTRACT_NAMES];
    Kind kinds[MOST_CONTRACT_NAMES];
    unsigned count;
    bool uses_wide_strings;
} Scope;

// Each adds names to the scope, and returns NULL or what is wrong. `sorts` has room for the most names.
const char *parse_parameters(Arena *arena, Scope *scope, const char *text, Sort *sorts);
const char *parse_step(Arena *arena, Scope *scope, const char *text, Step *step);

#endif
