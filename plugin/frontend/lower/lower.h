// LLVM IR to control-flow automata.
#ifndef AI_PLUGIN_FRONTEND_LOWER_LOWER_H
#define AI_PLUGIN_FRONTEND_LOWER_LOWER_H

#include "domains/support/arena.h"
#include "plugin/program/cfa/members.h"

#include <llvm-c/Types.h>

// A named metadata node by which the Clang host marks its private module. There, the arithmetic and index
// checks are the calls of UBSan's handlers; in other IR they come from the instructions and their flags.
#define LOWER_INSTRUMENTED_MARK "ai.instrumented"

// Rewrites the module, so the caller passes one of its own. Only the checks in `rules` are kept. The
// program lives in the arena, and only its handles point into the module.
const Program *lower_module(Arena *arena, LLVMModuleRef module, RuleSet rules);
// From debug information, for as long as the module lives.
MemberFinder lower_find_member;

#endif
