#include "plugin/program/contracts/compile.h"

#include "plugin/program/contracts/expression.h"

typedef struct {
    Arena *arena;
    const ContractEntry *entry, *body;
    Scope scope;
    const char *problem;
} ContractCompiler;

// Borrowed steps are blamed on `like`, since the entry that lends them may be right.
static void refuse_step(ContractCompiler *compiler, Phrase step, const char *cause) {
    const ContractEntry *entry = compiler->entry;
    cause = arena_format(compiler->arena, "in '%.60s': %s", step.text, cause);
    compiler->problem =
        problem_at(compiler->arena, entry->path, entry->like.text ? entry->like : step, cause);
}

static bool ends_call(const Step *step) {
    const Expression *expression = step->expression;
    return expression->kind == EXPRESSION_BUILTIN &&
           (expression->builtin == BUILTIN_RETURNS || expression->builtin == BUILTIN_EXITS ||
            expression->builtin == BUILTIN_ABORTS);
}

static Steps compile_steps(ContractCompiler *compiler, const Phrases *phrases, bool has_sequel) {
    Step *steps = ARENA_NEW(compiler->arena, Step, phrases->count);
    for (size_t i = 0; i < phrases->count && !compiler->problem; i++) {
        const char *cause = parse_step(compiler->arena, &compiler->scope, phrases->items[i].text, &steps[i]);
        if (!cause && ends_call(&steps[i]) && (has_sequel || i + 1 < phrases->count))
            cause = "no step or outcome may follow it";
        if (cause)
            refuse_step(compiler, phrases->items[i], cause);
    }
    return (Steps){steps, phrases->count};
}

// The names that an outcome binds end with it.
static const Steps *compile_outcomes(ContractCompiler *compiler) {
    const ContractEntry *body = compiler->body;
    Steps *outcomes = ARENA_NEW(compiler->arena, Steps, body->outcomes.count);
    unsigned shared_names = compiler->scope.count;
    for (size_t i = 0; i < body->outcomes.count; i++) {
        compiler->scope.count = shared_names;
        outcomes[i] = compile_steps(compiler, &body->outcomes.items[i], false);
    }
    return outcomes;
}

const char *compile_contract(Arena *arena, const ContractEntry *entry, const ContractEntry *body,
                             Contract *contract) {
    ContractCompiler compiler = {arena, entry, .body = body};
    Sort *sorts = ARENA_NEW(arena, Sort, MOST_CONTRACT_NAMES);
    const char *parameters = entry->parameters.text ? entry->parameters.text : body->parameters.text;
    const char *cause = parse_parameters(arena, &compiler.scope, parameters ? parameters : "", sorts);
    if (cause)
        return problem_at(arena, entry->path, entry->parameters.text ? entry->parameters : entry->like,
                          cause);
    contract->parameters = sorts;
    contract->parameter_count = compiler.scope.count;
    contract->steps = compile_steps(&compiler, &body->steps, body->outcomes.count > 0);
    contract->outcomes = compile_outcomes(&compiler);
    contract->outcome_count = body->outcomes.count;
    contract->binds_stream = entry->binds_stream || body->binds_stream;
    contract->uses_wide_strings = compiler.scope.uses_wide_strings;
    return compiler.problem;
}
