#include "plugin/engine/checks/abandoned.h"

#include "plugin/engine/checks/checks.h"
#include "plugin/program/cfa/shape.h"

// What contracts and the promises of declarations check at a call.
static const Rule RULES_OF_CALLS[] = {RULE_OUT_OF_BOUNDS, RULE_NULL_DEREFERENCE, RULE_ASSERTION,
                                      RULE_DIVISION_BY_ZERO, RULE_SIGNED_OVERFLOW};

static void report_unproved(Analyzer *analyzer, SiteId site, Rule rule) {
    analyzer->world.symbols.site = site;
    check_report(analyzer, rule, &(Alarm){.verdict = VERDICT_UNPROVED, .kind = ALARM_ABANDONED});
}

static bool may_have_checks(const Analyzer *analyzer, const Function *caller, const Operation *call) {
    const Function *callee = function_named_by(analyzer->program, &caller->variables[call->a]);
    if (!callee || function_info(analyzer, callee)->contract)
        return true;
    for (uint32_t i = 0; i < callee->parameter_count; i++)
        if (callee->promises[i].is_nonnull || callee->promises[i].valid_bytes)
            return true;
    return false;
}

static void report_operation(Analyzer *analyzer, const Function *function, const Operation *operation) {
    if (operation->kind == OPERATION_CHECK)
        report_unproved(analyzer, operation->site, operation->rule);
    if (operation->kind == OPERATION_CALL && may_have_checks(analyzer, function, operation))
        for (size_t i = 0; i < COUNT_OF(RULES_OF_CALLS); i++)
            report_unproved(analyzer, operation->site, RULES_OF_CALLS[i]);
}

void checks_report_abandoned(Analyzer *analyzer, const Function *function) {
    for (const Edge *edge = function->edges; edge < function->edges + function->edge_count; edge++) {
        if (edge->failed_assertion)
            report_unproved(analyzer, edge->site, RULE_ASSERTION);
        for (uint32_t i = 0; i < edge->operation_count; i++)
            report_operation(analyzer, function, &edge->operations[i]);
    }
}
