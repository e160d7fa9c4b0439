// The C library's own state, and what the program shares with it.
#ifndef AI_PLUGIN_ENGINE_LIBRARY_STATE_H
#define AI_PLUGIN_ENGINE_LIBRARY_STATE_H

#include "plugin/engine/core/analyzer.h"
#include "plugin/program/contracts/contract.h"

typedef struct {
    ObjectId object;
    unsigned part; // a Hidden
} HiddenVariable;

// Who owns a heap object that a call creates. It is kept in the lowest bits of the object's label.
typedef enum { OWNER_PROGRAM, OWNER_BUFFER, OWNER_ENVIRONMENT, OWNER_MASK } HeapOwner;

// Read off the program once.
typedef struct LibraryUse {
    VECTOR(HiddenVariable) variables;
    ObjectId errno_object; // 0 if the program never asks for it
    bool is_concurrent;    // other threads or processes may share its memory
    bool owns_environment; // the environment may hold the program's own strings
} LibraryUse;

// Call it after the contracts have been looked up.
void library_survey(Analyzer *analyzer);
const LibraryUse *library_use(const Analyzer *analyzer);

// Forgets these Hidden parts, and records that among the effects of the call being analysed.
void hidden_change(const Analyzer *analyzer, State *state, unsigned parts);
// Removes the recorded parts from the effects, and returns them.
unsigned hidden_take_changes(World *world);
void hidden_record_changes(World *world, unsigned parts);
// Makes errno positive where the result is null or -1.
void hidden_report_failure(const Call *call, State *state, Value *result);
// For a program with an `errno_object`. Tells 0 from other values, so that two tests of errno agree.
Value hidden_errno_address(const Call *call, State *state);

#endif
