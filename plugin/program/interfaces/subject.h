// The types and names that clauses refer to.
#ifndef AI_PLUGIN_PROGRAM_INTERFACES_SUBJECT_H
#define AI_PLUGIN_PROGRAM_INTERFACES_SUBJECT_H

#include "plugin/program/interfaces/clause.h"

// As declared, after that many of its hops. `is_pointee` is ignored.
const SourceType *subject_type(const ClauseOwner *owner, const Subject *subject, uint32_t hop_count);
// Whether the clause speaks of the result or of `*p`, which makes it a guarantee without saying so.
bool clause_names_outcome(const Clause *clause);
// 0 if there is none.
RecordId record_named(const Layouts *layouts, const char *name);

#endif
