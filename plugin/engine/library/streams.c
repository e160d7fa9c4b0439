// Whether the program ties a stream to its own memory or functions.
#include "plugin/engine/library/run.h"

typedef struct {
    const Contract *contract;
    const Function *caller;
    const Operation *call;
    unsigned nulls, others; // among the pointers that the contract keeps
} Kept;

static bool is_null_argument(const Kept *kept, const Expression *pointer) {
    if (pointer->kind != EXPRESSION_NAME || pointer->name >= kept->contract->parameter_count ||
        pointer->name >= kept->call->argument_count)
        return false;
    const Variable *argument = &kept->caller->variables[kept->call->arguments[pointer->name]];
    return argument->kind == VARIABLE_ADDRESS && argument->object == 0 && argument->integer == 0;
}

static void count_kept(Kept *kept, const Steps *steps) {
    for (size_t i = 0; i < steps->count; i++) {
        const Expression *step = steps->steps[i].expression;
        if (step->kind != EXPRESSION_BUILTIN || step->builtin != BUILTIN_KEEPS)
            continue;
        if (is_null_argument(kept, step->arguments[0]))
            kept->nulls++;
        else
            kept->others++;
    }
}

// As in setvbuf(stdout, NULL, _IONBF, 0).
static bool keeps_only_null(const Contract *contract, const Function *caller, const Operation *call) {
    Kept kept = {.contract = contract, .caller = caller, .call = call};
    count_kept(&kept, &contract->steps);
    for (size_t i = 0; i < contract->outcome_count; i++)
        count_kept(&kept, &contract->outcomes[i]);
    return kept.nulls > 0 && kept.others == 0;
}

bool may_bind_stream(const Program *program, const Function *function, const Contract *contract) {
    if (!contract->binds_stream)
        return false;
    if (program->objects[function->object].is_address_taken)
        return true;
    for (const Site *site = program->sites; site < program->sites + program->site_count; site++) {
        if (!site->operation || site->operation->kind != OPERATION_CALL)
            continue;
        const Function *caller = &program->functions[site->function];
        const Variable *callee = &caller->variables[site->operation->a];
        if (callee->kind == VARIABLE_ADDRESS && callee->object == function->object &&
            !keeps_only_null(contract, caller, site->operation))
            return true;
    }
    return false;
}
