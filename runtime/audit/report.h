// The line that says what went wrong.
#ifndef AI_RUNTIME_AUDIT_REPORT_H
#define AI_RUNTIME_AUDIT_REPORT_H

#include "runtime/audit/interface.h"

enum { VALUES_SIZE = 512 };

// The program may define strlen itself, with claims of its own.
static inline size_t length_within(const char *string, size_t limit) {
    size_t length = 0;
    while (length < limit && string[length])
        length++;
    return length;
}

const char *ai_audit_text(const AuditClaim *claim, AuditText which);
_Noreturn void ai_audit_end_run(const AuditClaim *claim, bool holds, const char *values);
// Ends the run too, unless AI_AUDIT_KEEP_GOING is set. `caller` is a return address, or NULL.
void ai_audit_report_clause(const AuditClaim *claim, const char *values, const void *caller);

#endif
