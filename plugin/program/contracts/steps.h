// The steps of a contract that clauses can express, so that a body is verified against them.
#ifndef AI_PLUGIN_PROGRAM_CONTRACTS_STEPS_H
#define AI_PLUGIN_PROGRAM_CONTRACTS_STEPS_H

#include "plugin/program/contracts/contract.h"
#include "plugin/program/interfaces/clause.h"

// The owner is a function. Steps on a parameter that it declares with another sort are left out.
void add_clauses_of_steps(Arena *arena, const Contract *contract, Interface *interface);

#endif
