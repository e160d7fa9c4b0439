#include "plugin/refine/solver/program/knowledge.h"

#include "plugin/engine/calls/roots.h"

enum { DEEPEST_NEST = 8 };

static bool derives_pointer(const Operation *operation) {
    return operation->kind == OPERATION_ASSIGN &&
           (operation->variant == ASSIGN_OFFSET || operation->variant == ASSIGN_FIELD ||
            operation->variant == ASSIGN_COPY);
}

ObjectId object_behind(const Function *function, VariableId pointer) {
    const Variable *variable = &function->variables[pointer];
    while (variable->definition && derives_pointer(variable->definition))
        variable = &function->variables[variable->definition->a];
    if (variable->definition)
        return variable->definition->kind == OPERATION_ALLOCATE ? variable->definition->object : 0;
    return pointer && variable->kind == VARIABLE_ADDRESS ? variable->object : 0;
}

static void let_escape(Knowledge *knowledge, const Function *function, VariableId variable) {
    knowledge->is_private[object_behind(function, variable)] = false;
}

static void note_escapes(Knowledge *knowledge, const Function *function, const Operation *operation) {
    for (uint32_t i = 0; i < operation->argument_count; i++)
        let_escape(knowledge, function, operation->arguments[i]);
    if (operation->kind == OPERATION_STORE)
        let_escape(knowledge, function, operation->b);
    if (operation->kind != OPERATION_ASSIGN || operation->variant == ASSIGN_COMPARE)
        return;
    if (!derives_pointer(operation) || function->variables[operation->result].type.kind != TYPE_POINTER)
        let_escape(knowledge, function, operation->a);
    let_escape(knowledge, function, operation->b);
    let_escape(knowledge, function, operation->c);
}

static void note_call(Knowledge *knowledge, const Function *function, const Operation *call) {
    const Function *callee = function_named_by(knowledge->program, &function->variables[call->a]);
    FunctionKnowledge *own = knowledge_of(knowledge, function);
    own->is_regular &= !call->returns_twice;
    own->is_recursive |= callee == function;
    own->is_pure &= callee != NULL;
    if (!callee)
        return;
    FunctionIds *callers = &knowledge_of(knowledge, callee)->callers;
    FunctionId id = (FunctionId)(function - knowledge->program->functions);
    if (!callers->count || callers->items[callers->count - 1] != id)
        VECTOR_PUSH(knowledge->arena, *callers, id);
}

static void note_operation(Knowledge *knowledge, const Function *function, const Operation *operation) {
    FunctionKnowledge *own = knowledge_of(knowledge, function);
    note_escapes(knowledge, function, operation);
    if (operation->kind == OPERATION_CALL)
        note_call(knowledge, function, operation);
    else if (operation->kind == OPERATION_HAVOC)
        own->is_pure &= !operation->writes_memory && !operation->runs_code;
    else if (operation_writes(operation))
        own->is_pure &=
            knowledge->program->objects[object_behind(function, operation->a)].kind == OBJECT_LOCAL;
    else if (operation->kind == OPERATION_CHECK && !operation->is_fatal)
        knowledge->has_poison |=
            operation->rule == RULE_SIGNED_OVERFLOW || operation->rule == RULE_INVALID_SHIFT;
}

static bool nests_deeply(const Function *function) {
    for (LocationId id = 0; id < function->location_count; id++)
        if (function->locations[id].loop_height > DEEPEST_NEST)
            return true;
    return false;
}

// Edges are in an order in which an allocation comes before the uses of its result.
static void survey_body(Knowledge *knowledge, const Function *function) {
    knowledge_of(knowledge, function)->is_regular =
        !nests_deeply(function) && !function_is_irreducible(knowledge->arena, function);
    for (const Edge *edge = function->edges; edge < function->edges + function->edge_count; edge++) {
        for (uint32_t i = 0; i < edge->operation_count; i++) {
            if (edge->operations[i].kind == OPERATION_ALLOCATE && edge->source == 0)
                knowledge->is_private[edge->operations[i].object] = true;
            note_operation(knowledge, function, &edge->operations[i]);
        }
        for (uint32_t i = 0; i < function->locations[edge->target].phi_count; i++)
            let_escape(knowledge, function, edge->arguments[i]);
    }
}

static void survey_linkage(Knowledge *knowledge, const Function *function, Contracts *contracts) {
    const Object *object = &knowledge->program->objects[function->object];
    FunctionKnowledge *own = knowledge_of(knowledge, function);
    if (contracts && (!function->is_defined || function->is_inline_copy))
        own->contract = contracts_find(contracts, function->name);
    own->has_body = own->is_pure =
        function->is_defined && !own->contract && (!function->is_replaceable || knowledge->is_whole);
    own->is_root =
        function->is_defined && object->is_visible && !function->is_inline_copy && !knowledge->is_whole;
    own->is_open = own->is_root || !own->has_body || object->is_address_taken || object->is_address_stored ||
                   function->is_started_by_runtime;
}

static void mark_callers(const Knowledge *knowledge, Arena *arena, FunctionIds pending, bool *is_marked) {
    while (pending.count) {
        const FunctionIds *callers = &knowledge->functions[pending.items[--pending.count]].callers;
        for (size_t i = 0; i < callers->count; i++) {
            if (!is_marked[callers->items[i]])
                VECTOR_PUSH(arena, pending, callers->items[i]);
            is_marked[callers->items[i]] = true;
        }
    }
}

const bool *knowledge_find_callers(const Knowledge *knowledge, Arena *arena, const Function *callee) {
    bool *reaches = ARENA_NEW(arena, bool, knowledge->program->function_count);
    FunctionIds pending = {0};
    VECTOR_PUSH(arena, pending, (FunctionId)(callee - knowledge->program->functions));
    reaches[pending.items[0]] = true;
    mark_callers(knowledge, arena, pending, reaches);
    return reaches;
}

static void spread_impurity(Knowledge *knowledge) {
    uint32_t count = knowledge->program->function_count;
    bool *calls_impure = ARENA_NEW(knowledge->arena, bool, count);
    FunctionIds impure = {0};
    for (FunctionId id = 0; id < count; id++)
        if (!knowledge->functions[id].is_pure)
            VECTOR_PUSH(knowledge->arena, impure, id);
    mark_callers(knowledge, knowledge->arena, impure, calls_impure);
    for (FunctionId id = 0; id < count; id++)
        knowledge->functions[id].is_pure &= !calls_impure[id];
}

static void note_entries(Knowledge *knowledge, const AnalysisSettings *settings) {
    const Program *program = knowledge->program;
    bool has_constructor = false;
    for (FunctionId id = 0; id < program->function_count; id++)
        has_constructor |= program->functions[id].is_started_by_runtime;
    for (size_t i = 0; i < settings->entry_count; i++) {
        const Function *entry = roots_find_entry(program, settings->entries[i]);
        FunctionKnowledge *own = knowledge_of(knowledge, entry);
        if (settings->entry_count == 1 && !has_constructor && !own->is_open && !own->callers.count)
            knowledge->start = entry;
        own->is_open = true;
        own->is_root = program->objects[entry->object].is_visible;
    }
    // A replay does not run constructors, so a program that has one gets no witnesses.
    for (FunctionId id = 0; has_constructor && id < program->function_count; id++)
        knowledge->functions[id].is_root = false;
}

Knowledge knowledge_survey(Arena *arena, const Program *program, const AnalysisSettings *settings) {
    Knowledge knowledge = {.arena = arena,
                           .program = program,
                           .contracts = settings->contracts,
                           .functions = ARENA_NEW(arena, FunctionKnowledge, program->function_count),
                           .is_private = ARENA_NEW(arena, bool, program->object_count),
                           .verdicts = ARENA_NEW(arena, Verdict, program->site_count),
                           .is_whole = settings->entry_count > 0};
    for (FunctionId id = 0; id < program->function_count; id++)
        survey_linkage(&knowledge, &program->functions[id], settings->contracts);
    for (FunctionId id = 0; id < program->function_count; id++)
        if (program->functions[id].is_defined)
            survey_body(&knowledge, &program->functions[id]);
    spread_impurity(&knowledge);
    note_entries(&knowledge, settings);
    return knowledge;
}
