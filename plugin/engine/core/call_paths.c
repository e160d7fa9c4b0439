#include "plugin/engine/core/survey.h"
#include "plugin/program/cfa/shape.h"

typedef VECTOR(FunctionId) Arrivals;

static void push_callees(Arena *scratch, const Program *program, const Function *function,
                         Arrivals *arrivals) {
    for (const Edge *edge = function->edges; edge < function->edges + function->edge_count; edge++) {
        for (uint32_t i = 0; i < edge->operation_count; i++) {
            if (edge->operations[i].kind != OPERATION_CALL)
                continue;
            const Function *callee = function_named_by(program, &function->variables[edge->operations[i].a]);
            if (callee)
                VECTOR_PUSH(scratch, *arrivals, (FunctionId)(callee - program->functions));
        }
    }
}

void survey_call_paths(Arena *scratch, const Program *program, Survey *surveys) {
    ArenaMark mark = arena_mark(scratch);
    Arrivals arrivals = {0};
    for (FunctionId id = 0; id < program->function_count; id++)
        if (program->objects[program->functions[id].object].is_visible)
            VECTOR_PUSH(scratch, arrivals, id);
    while (arrivals.count) {
        FunctionId id = arrivals.items[--arrivals.count];
        if (!program->functions[id].is_defined || surveys[id].call_paths == MOST_CALL_PATHS)
            continue;
        surveys[id].call_paths++;
        push_callees(scratch, program, &program->functions[id], &arrivals);
    }
    arena_release(scratch, mark);
}
