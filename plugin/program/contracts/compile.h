// From the text of an entry to a contract.
#ifndef AI_PLUGIN_PROGRAM_CONTRACTS_COMPILE_H
#define AI_PLUGIN_PROGRAM_CONTRACTS_COMPILE_H

#include "plugin/program/contracts/contract.h"
#include "plugin/program/contracts/file.h"

// Takes the parameters from `entry`, and the steps from `body`, which differs for an entry with `like`.
// Sets all but the name and `is_from_user`. Returns NULL, or the file, the line and the cause.
const char *compile_contract(Arena *arena, const ContractEntry *entry, const ContractEntry *body,
                             Contract *contract);

#endif
