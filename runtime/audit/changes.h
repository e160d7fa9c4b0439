// What the current call from outside has written. A struct may break its clauses while it is being changed,
// so they are tested only on the others. Too much may count as written, which costs a test.
#ifndef AI_RUNTIME_AUDIT_CHANGES_H
#define AI_RUNTIME_AUDIT_CHANGES_H

#include "runtime/audit/interface.h"

// Where this thread's call from outside returns to; NULL if it is in none.
const void *ai_audit_outside_caller(void);
// Whether that call, or another thread meanwhile, may have written or allocated the byte.
bool ai_audit_is_written(uintptr_t address);

#endif
