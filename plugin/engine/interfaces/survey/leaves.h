// What a value is computed from, read off the automaton without running it.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_SURVEY_LEAVES_H
#define AI_PLUGIN_ENGINE_INTERFACES_SURVEY_LEAVES_H

#include "plugin/engine/interfaces/model/model.h"

// One function that is being read.
typedef struct {
    Model *model;
    Routine *routine;
    const Function *function;
    const Location **phi_homes; // by variable
    VECTOR(const Operation *) operations;
} FunctionReading;

enum { MOST_TRACED = 24 };

typedef struct {
    VariableId items[MOST_TRACED];
    uint32_t count;
} Variables;

// The way back from a value through copies, choices, sums, multiples and offsets.
typedef struct {
    Variables passed;  // with the leaves, and without constants
    Variables leaves;  // parameters, loads, calls and all else that is not followed, with addresses
    Variables indices; // of the offsets that move a pointer, and not those inside a struct that it points to
    bool is_moved;     // by any arithmetic
    bool steps_in_bytes, steps_back;
    bool has_phi;
    bool is_cut; // there were too many to follow
} Lineage;

FunctionReading reading_of(Arena *scratch, Model *model, Routine *routine);
Lineage lineage_of(const FunctionReading *reading, VariableId id);
// The parameter that it is, or the member that it is loaded from; or NULL.
Place *place_of_leaf(const FunctionReading *reading, VariableId id);
// The member that the operation accesses, or NULL.
Place *member_of(const FunctionReading *reading, const Operation *operation);
bool variables_meet(const Variables *a, const Variables *b);

#endif
