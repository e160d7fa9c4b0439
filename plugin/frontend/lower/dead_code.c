// Finds the operations and variables that matter. This is what removes UBSan's conditions.
#include "plugin/frontend/lower/draft.h"
#include "plugin/program/cfa/operands.h"

typedef struct {
    Draft *draft;
    VariableId *pending;
    size_t pending_count;
} Marking;

static bool has_pointer_argument(const Draft *draft, const Operation *operation) {
    for (uint32_t i = 0; i < operation->argument_count; i++)
        if (type_of(draft, operation->arguments[i]).kind == TYPE_POINTER)
            return true;
    return false;
}

static bool has_effect(const Draft *draft, const Operation *operation) {
    switch ((OperationKind)operation->kind) {
    case OPERATION_ASSIGN:
    case OPERATION_ALLOCATE:
        return false;
    case OPERATION_LOAD:
        return operation->is_volatile;
    case OPERATION_HAVOC:
        return has_pointer_argument(draft, operation) || operation->writes_memory || operation->runs_code;
    case OPERATION_ASSUME:
    case OPERATION_CHECK:
    case OPERATION_STORE:
    case OPERATION_COPY:
    case OPERATION_FILL:
    case OPERATION_FORGET:
    case OPERATION_CALL:
        break;
    }
    return true;
}

static void mark_variable(Marking *marking, VariableId id) {
    DraftValue *value = &marking->draft->values.items[id];
    if (!value->is_live)
        marking->pending[marking->pending_count++] = id;
    value->is_live = true;
}

static void mark_step(Marking *marking, DraftStep *step) {
    if (step->is_live)
        return;
    step->is_live = true;
    mark_variable(marking, step->operation.result);
    for (uint32_t i = 0; i < operand_count(&step->operation); i++)
        mark_variable(marking, operand_at(&step->operation, i));
}

static void mark_effects(Marking *marking, DraftSpan span) {
    for (uint32_t i = span.first; i < span.end; i++)
        if (has_effect(marking->draft, &marking->draft->steps.items[i].operation))
            mark_step(marking, &marking->draft->steps.items[i]);
}

static void mark_definition(Marking *marking, const DraftValue *value) {
    Draft *draft = marking->draft;
    if (value->step)
        mark_step(marking, &draft->steps.items[value->step - 1]);
    const DraftBlock *block = &draft->blocks.items[value->block];
    for (size_t i = 0; value->phi && i < block->incoming.count; i++)
        mark_variable(marking, draft->arcs.items[block->incoming.items[i]].arguments[value->phi - 1]);
}

static void add_dead_check(const Draft *draft, Rule rule, Position position, LLVMValueRef handle) {
    Lowering *lowering = draft->lowering;
    SiteId site = add_site(lowering, (Site){.position = position, .function = draft->id, .handle = handle});
    VECTOR_PUSH(lowering->scratch, lowering->dead_checks, (DeadCheck){site, rule});
}

static void list_dead_checks(const Draft *draft) {
    for (size_t i = 0; i < draft->steps.count; i++) {
        const DraftStep *step = &draft->steps.items[i];
        if (!step->is_live && step->operation.kind == OPERATION_CHECK)
            add_dead_check(draft, step->operation.rule, step->position, step->handle);
    }
    for (size_t i = 0; i < draft->arcs.count; i++) {
        const Arc *arc = &draft->arcs.items[i];
        if (arc->failed_assertion && !draft->blocks.items[arc->source].is_reachable)
            add_dead_check(draft, RULE_ASSERTION, position_of_instruction(draft->lowering, arc->branch),
                           arc->branch);
    }
}

void mark_live_code(Draft *draft) {
    Marking marking = {draft, ARENA_NEW(draft->arena, VariableId, draft->values.count), 0};
    for (VariableId id = 0; id <= draft->function->parameter_count; id++)
        mark_variable(&marking, id);
    for (size_t id = 0; id < draft->blocks.count; id++) {
        const DraftBlock *block = &draft->blocks.items[id];
        if (!block->is_reachable)
            continue;
        mark_effects(&marking, block->steps);
        for (uint32_t i = 0; i < block->arc_count; i++)
            mark_effects(&marking, draft->arcs.items[block->first_arc + i].steps);
        if (!block->source && block->phis.count) // the result
            mark_variable(&marking, block->phis.items[0]);
    }
    while (marking.pending_count)
        mark_definition(&marking, &draft->values.items[marking.pending[--marking.pending_count]]);
    list_dead_checks(draft);
}
