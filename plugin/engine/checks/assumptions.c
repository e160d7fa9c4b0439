#include "plugin/engine/checks/assumptions.h"

#include <string.h>

static bool is_assumption(const Program *program, const Function *function, const Operation *operation) {
    if (operation->kind != OPERATION_CALL)
        return false;
    const Variable *callee = &function->variables[operation->a];
    const char *name = callee->kind == VARIABLE_ADDRESS ? program->objects[callee->object].name : NULL;
    return name && name[0] == '_' && strcmp(name, "__ai_assume") == 0;
}

static void note(Analyzer *analyzer, const Operation *call, Verdict verdict) {
    log_add(&analyzer->log,
            (Entry){.subject = call->site, .kind = ENTRY_ASSUMPTION, .verdict = (uint8_t)verdict});
}

void assumptions_note_reached(Analyzer *analyzer, const Function *function, const Operation *call) {
    if (!is_assumption(analyzer->program, function, call))
        return;
    // A direct call with a condition is no use of the macro, and may return.
    const Variable *holds = call->argument_count ? &function->variables[call->arguments[0]] : NULL;
    if (holds && holds->kind == VARIABLE_INTEGER && holds->integer == 0)
        note(analyzer, call, VERDICT_ERROR);
}

void assumptions_note_passed(Analyzer *analyzer, const Function *function, LocationId id) {
    const Location *location = &function->locations[id];
    for (uint32_t i = 0; location->incoming_count > 1 && i < location->incoming_count; i++) {
        const Edge *edge = &function->edges[location->incoming[i]];
        const Operation *last = edge->operation_count ? &edge->operations[edge->operation_count - 1] : NULL;
        if (last && is_assumption(analyzer->program, function, last))
            note(analyzer, last, VERDICT_PROVED);
    }
}
