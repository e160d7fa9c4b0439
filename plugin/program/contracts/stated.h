// The clauses that the contracts files state.
#ifndef AI_PLUGIN_PROGRAM_CONTRACTS_STATED_H
#define AI_PLUGIN_PROGRAM_CONTRACTS_STATED_H

#include "plugin/program/contracts/contract.h"
#include "plugin/program/contracts/file.h"
#include "plugin/program/interfaces/clause.h"

// Whether the user's files may yield any. `contracts` may be NULL.
bool stated_has_clauses(const Contracts *contracts);
// Appends those of the interface's owner. Returns NULL, or the file, line and cause if one does not fit it.
const char *stated_clauses(Arena *arena, Contracts *contracts, bool has_body, Interface *interface);

bool is_entry_of(const InterfaceEntry *entry, const ClauseOwner *owner);
// Like `stated_clauses`, for one entry of that owner.
const char *add_clauses_of_entry(Arena *arena, const InterfaceEntry *entry, bool has_body,
                                 Interface *interface);

#endif
