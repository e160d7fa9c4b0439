// The host for IR that the user supplies.
#ifndef AI_PLUGIN_HOSTS_OPT_HOST_H
#define AI_PLUGIN_HOSTS_OPT_HOST_H

#include <llvm-c/Types.h>
#include <stddef.h>

// Leaves the module as it is. Returns NULL, or a constant message with which to fail.
const char *check_ir_module(LLVMModuleRef module, const char *const *arguments, size_t count);

#endif
