// What a harness can bring about, and what sanitizers notice.
#ifndef AI_PLUGIN_REFINE_SOLVER_PROGRAM_LIMITS_H
#define AI_PLUGIN_REFINE_SOLVER_PROGRAM_LIMITS_H

#include "plugin/program/cfa/cfa.h"

#include <string.h>

enum {
    LARGEST_BUFFER = 1 << 16, // behind a pointer from outside
    LARGEST_OBJECT = 1 << 20,
    RED_ZONE =
        12, // the bytes that AddressSanitizer poisons after each object, and before one that is no global
    MOST_PROGRAM_ARGUMENTS = 8,
};

static inline bool rule_is_defined_behaviour(Rule rule) {
    return rule == RULE_UNSIGNED_OVERFLOW || rule == RULE_LOSSY_CONVERSION;
}

// Then its parameters are not free: the first counts the strings behind the second.
static inline bool takes_command_line(const Function *function) {
    return strcmp(function->name, "main") == 0 && function->parameter_count > 0 &&
           function->variables[1].type.kind == TYPE_INTEGER && function->variables[1].type.bits <= 64;
}

#endif
