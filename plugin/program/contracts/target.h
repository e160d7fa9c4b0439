// What contracts need to know of the program's target: its C library, its sizes, and how it passes values.
#ifndef AI_PLUGIN_PROGRAM_CONTRACTS_TARGET_H
#define AI_PLUGIN_PROGRAM_CONTRACTS_TARGET_H

#include "plugin/program/cfa/cfa.h"
#include "plugin/program/contracts/contract.h"

typedef enum { LIBC_GLIBC, LIBC_NEWLIB, LIBC_AVR, LIBC_OTHER } Libc;

// By the triple: a target without an operating system counts as newlib's.
Libc libc_of(const Program *program);
// All values that the constant may have on the target.
Range limit_values(const Program *program, Limit limit, unsigned result_bits);

// 1 if the call's first argument is the address for a structure that it returns, and else 0.
unsigned hidden_arguments(const Contract *contract, const Function *caller, const Operation *call);
// Whether the call has the types of the function that the contract describes.
bool contract_fits(const Contract *contract, const Program *program, const Function *caller,
                   const Operation *call);

#endif
