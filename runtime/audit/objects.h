// The live objects. One may be missing, which costs a check but never causes a report. Nothing here locks or
// allocates, so it is safe with threads, signals and fork.
#ifndef AI_RUNTIME_AUDIT_OBJECTS_H
#define AI_RUNTIME_AUDIT_OBJECTS_H

#include "runtime/audit/interface.h"

// For objects that all threads can see. Each is followed by AUDIT_PADDING bytes of its own.
void ai_audit_add_object(AuditExtent object);
void ai_audit_remove_object(uintptr_t begin);

// The object that the address is in, or in whose padding. Its `begin` is 0 if none is known.
AuditExtent ai_audit_find_object(uintptr_t address);

#endif
