// What one call does, as far as the solver and the replay follow it. Read off the callee's contract.
#ifndef AI_PLUGIN_REFINE_SOLVER_PROGRAM_BEHAVIOUR_H
#define AI_PLUGIN_REFINE_SOLVER_PROGRAM_BEHAVIOUR_H

#include "plugin/program/cfa/cfa.h"
#include "plugin/program/contracts/contract.h"

// `factor` times the arguments that are given, which count from 1.
typedef struct {
    int64_t factor;
    uint8_t arguments[2];
} Quantity;

// The bytes at an argument, from 0, are input.
typedef struct {
    uint32_t argument;
    Quantity size;
} Receipt;

typedef enum {
    BEHAVIOUR_OTHER,    // no witness leads through it
    BEHAVIOUR_PASSIVE,  // changes nothing that the program owns, and the result is not followed
    BEHAVIOUR_INPUT,    // a harness can stand in for it
    BEHAVIOUR_ASSUME,   // returns if the first argument is not 0
    BEHAVIOUR_ALLOCATE, // `size` bytes, or null
    BEHAVIOUR_FREE,
    BEHAVIOUR_ABSOLUTE,
    BEHAVIOUR_STOP,
} BehaviourKind;

enum { MOST_RECEIPTS = 6 };

typedef struct {
    BehaviourKind kind;
    bool may_write;  // to objects of the program
    bool reads_text; // its input is a function of a string
    bool is_zeroed;
    Quantity size;
    // Of input, one thing that it may do. The result is `size` if that has a factor, and else any in the
    // range.
    Range results;
    Receipt receipts[MOST_RECEIPTS];
    uint32_t receipt_count;
} Behaviour;

Behaviour behaviour_of(const Program *program, const Function *caller, const Operation *call,
                       const Contract *contract);

#endif
