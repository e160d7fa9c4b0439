// How private modules get from Clang to the ai-check command: as a stream of named pieces of bitcode.
#ifndef AI_PLUGIN_EXPORT_H
#define AI_PLUGIN_EXPORT_H

#include "plugin/support/text.h"

#include <llvm-c/Types.h>
#include <stdbool.h>

// With this plugin argument, followed by a RuleSet in decimal, Clang analyses nothing and only exports.
#define EXPORT_ARGUMENT "internal-export="

enum { EXPORT_DESCRIPTOR = 3 };

// Returns false if it cannot write.
bool export_module(const char *source, LLVMModuleRef module);

// Takes the bitcode of `source` off the front of the stream. Its bytes are NULL if that does not come next.
Text take_exported(Text *stream, const char *source);

#endif
