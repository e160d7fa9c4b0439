// Calls of functions that have a contract instead of a body.
#ifndef AI_PLUGIN_ENGINE_LIBRARY_LIBRARY_H
#define AI_PLUGIN_ENGINE_LIBRARY_LIBRARY_H

#include "plugin/engine/core/analyzer.h"
#include "plugin/program/contracts/contract.h"

// Looks up the contracts of the program's functions and globals.
void library_bind(Analyzer *analyzer);
// Whether the call has the types of the function that the contract describes.
bool contract_applies(const Contract *contract, const Call *call);
Value contract_run(const Contract *contract, const Call *call, State *state);

#endif
