// How private modules get from Clang to the ai-check command: as a stream of named pieces of bitcode.
#ifndef AI_PLUGIN_HOSTS_SESSION_EXPORT_H
#define AI_PLUGIN_HOSTS_SESSION_EXPORT_H

#include "plugin/program/compile_inputs.h"
#include "plugin/support/text.h"

#include <llvm-c/Types.h>
#include <stdbool.h>

// With this plugin argument, followed by a RuleSet in decimal, Clang analyses nothing and only exports.
#define EXPORT_ARGUMENT "internal-export="

enum { EXPORT_DESCRIPTOR = 3 };

bool has_input(Text inputs, char kind);

typedef struct {
    Text inputs, bitcode;
} Exported;

// Returns false if it cannot write.
bool export_module(const char *source, Text inputs, LLVMModuleRef module);

// Takes what came of `source` off the front of the stream. The bitcode is NULL if that does not come next.
Exported take_exported(Text *stream, const char *source);

#endif
