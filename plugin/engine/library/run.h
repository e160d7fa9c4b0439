// One path through a contract. Its integers are Values whose terms are exact.
#ifndef AI_PLUGIN_ENGINE_LIBRARY_RUN_H
#define AI_PLUGIN_ENGINE_LIBRARY_RUN_H

#include "plugin/engine/checks/checks.h"
#include "plugin/engine/library/state.h"
#include "plugin/program/contracts/contract.h"

typedef struct {
    const Contract *contract;
    const Call *call;
    State state;
    Value names[MOST_CONTRACT_NAMES];
    Value result; // opaque until it is returned
    const char *step_text;
    SymbolId last_outer_symbol;
    ObjectId allocated;       // by this call, or 0
    unsigned object_count;    // that this call has made
    bool may_stop_early;      // the string being measured need not be read to its end
    Alarm alarms[RULE_COUNT]; // the worst of each rule so far; unreachable for none
} ContractRun;

// A pointer, and which of the call's arguments it comes from, counting from 1; 0 if none.
typedef struct {
    Value value;
    uint32_t argument;
} Pointer;

Value run_evaluate(ContractRun *run, const Expression *expression);
void run_step(ContractRun *run, const Expression *step);
Term run_integer(ContractRun *run, const Expression *expression);
Pointer run_pointer(ContractRun *run, const Expression *expression);
Value run_make_pointer(ContractRun *run, const Expression *call);
// Follows the outcome in which the comparison holds, or does not.
void run_assume(ContractRun *run, const Expression *comparison, bool holds);

void run_alarm(ContractRun *run, Rule rule, Alarm alarm, uint32_t argument);
// Checks the pointer and the bytes, and returns their number, which is then not negative.
Term run_access(ContractRun *run, const Pointer *pointer, Term length, bool is_write);
// Checks the string, and returns its length.
Term run_string(ContractRun *run, const Pointer *pointer, unsigned unit, const Term *limit);
void run_compare(ContractRun *run, const Expression *step, unsigned unit);
// Some number in the range.
Term run_choose(ContractRun *run, Term low, Term high, Evidence evidence);
// Fills the bytes with input.
void run_receive(ContractRun *run, const Value *pointer, Term length);
// Writes a 0 to character `index`.
void run_end_string(ContractRun *run, const Pointer *pointer, unsigned unit, Term index);

// The printf and scanf families. With `has_list`, the arguments are in a va_list, and so out of sight.
Term run_print(ContractRun *run, const Pointer *format, unsigned unit, bool has_list);
Term run_scan(ContractRun *run, const Pointer *format, unsigned unit, bool has_list);

// Whether some call of the function, which has this contract, may give a stream the caller's memory or code.
bool may_bind_stream(const Program *program, const Function *function, const Contract *contract);

#endif
