#include "plugin/findings/review/premises.h"

#include "plugin/program/cfa/cfa.h"
#include "plugin/program/compile_inputs.h"
#include "plugin/program/contracts/contract.h"

#include <string.h>

typedef VECTOR(Note) PremiseList;

typedef struct {
    Arena *arena;
    const Program *program;
    PremiseList lists[PREMISE_KIND_COUNT];
} PremiseCollector;

// What each call of a function adds; nothing if the message is NULL.
typedef struct {
    PremiseKind kind;
    const char *message;
} CallPremise;

static void add(PremiseCollector *collector, PremiseKind kind, Position position, const char *message) {
    VECTOR_PUSH(collector->arena, collector->lists[kind], (Note){NOTE_VALUE, position, message});
}

static CallPremise add_function(PremiseCollector *collector, const AnalysisSettings *settings,
                                const Function *function) {
    const char *name = function->name;
    if (strcmp(name, "__ai_assume") == 0 || strcmp(name, "__ai_buffer") == 0)
        return (CallPremise){PREMISE_ANNOTATION, name + strlen("__")};
    if (strncmp(name, "__ai_", strlen("__ai_")) == 0 || strncmp(name, "llvm.", strlen("llvm.")) == 0 ||
        strncmp(name, "__ubsan_", strlen("__ubsan_")) == 0)
        return (CallPremise){0};
    const Contract *contract = settings->contracts ? contracts_find(settings->contracts, name) : NULL;
    if (contract && (contract->is_from_user || !function->is_defined || function->is_inline_copy)) {
        add(collector, PREMISE_CONTRACT, (Position){0},
            arena_format(collector->arena, "%s (%s)", contract->name,
                         contract->is_from_user ? "the user's" : "built in"));
        return (CallPremise){0};
    }
    if (function->is_defined && (!function->is_replaceable || settings->entry_count))
        return (CallPremise){0};
    if (collector->program->objects[function->object].is_address_taken)
        add(collector, PREMISE_BODILESS, (Position){0},
            arena_format(collector->arena, "%s (through a pointer)", name));
    return (CallPremise){PREMISE_BODILESS, name};
}

static void add_call(PremiseCollector *collector, const CallPremise *by_function, const Site *site) {
    const Program *program = collector->program;
    const Variable *callee = &program->functions[site->function].variables[site->operation->a];
    if (callee->kind != VARIABLE_ADDRESS || !callee->object ||
        program->objects[callee->object].kind != OBJECT_FUNCTION)
        return;
    CallPremise premise = by_function[program->objects[callee->object].function];
    if (premise.message)
        add(collector, premise.kind, site->position, premise.message);
}

void add_program_premises(Arena *arena, const Program *program, const AnalysisSettings *settings,
                          Results *results) {
    PremiseCollector collector = {.arena = arena, .program = program};
    CallPremise *by_function = ARENA_NEW(arena, CallPremise, program->function_count);
    for (FunctionId id = 0; id < program->function_count; id++)
        by_function[id] = add_function(&collector, settings, &program->functions[id]);
    for (const Site *site = program->sites; site < program->sites + program->site_count; site++)
        if (site->operation && site->operation->kind == OPERATION_CALL)
            add_call(&collector, by_function, site);
    for (PremiseKind kind = 0; kind < PREMISE_KIND_COUNT; kind++)
        if (collector.lists[kind].count)
            results->premises[kind] = (Premises){collector.lists[kind].items, collector.lists[kind].count};
}

Premises header_premises(Arena *arena, const Text *inputs, size_t count) {
    PremiseList headers = {0};
    for (const Text *each = inputs; each < inputs + count; each++) {
        for (size_t at = 0; at < each->size; at += strlen(each->bytes + at) + 1) {
            if (each->bytes[at] != INPUT_OWN_HEADER)
                continue;
            const SourceFile *file = arena_copy(arena, &(SourceFile){each->bytes + at + 1, ""}, sizeof *file);
            VECTOR_PUSH(arena, headers, (Note){.position.file = file, .message = ""});
        }
    }
    return (Premises){headers.items, headers.count};
}
