// The variables that an operation reads, as one sequence.
#ifndef AI_PLUGIN_PROGRAM_CFA_OPERANDS_H
#define AI_PLUGIN_PROGRAM_CFA_OPERANDS_H

#include "plugin/program/cfa/cfa.h"

static inline uint32_t operand_count(const Operation *operation) {
    return 3 + operation->argument_count;
}

// a, b, c and then the arguments; 0 for those that are absent.
static inline VariableId operand_at(const Operation *operation, uint32_t index) {
    const VariableId fixed[] = {operation->a, operation->b, operation->c};
    return index < 3 ? fixed[index] : operation->arguments[index - 3];
}

#endif
