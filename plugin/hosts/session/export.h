// How private modules get from Clang to the ai-check command: as a stream of named pieces of bitcode.
#ifndef AI_PLUGIN_HOSTS_SESSION_EXPORT_H
#define AI_PLUGIN_HOSTS_SESSION_EXPORT_H

#include "plugin/support/text.h"

#include <llvm-c/Types.h>
#include <stdbool.h>

// With this plugin argument, followed by a RuleSet in decimal, Clang analyses nothing and only exports.
#define EXPORT_ARGUMENT "internal-export="

enum { EXPORT_DESCRIPTOR = 3 };

// A compile's inputs are a run of records. Each is one of these bytes, a name, and a zero byte.
enum {
    INPUT_FOLDER = 'd',     // an absolute path on the search path; these come first
    INPUT_HEADER = 'h',     // a name that was sought there
    INPUT_FILE = 'f',       // an absolute path that was read or tried
    INPUT_OWN_HEADER = 'o', // such a path again, if it is a header and not the system's
    INPUT_CLOCK = 't',      // no name: the code holds the date or time
    INPUT_PLACE = 'p',      // no name: the code holds a path, so it may differ in another checkout
};

bool has_input(Text inputs, char kind);

typedef struct {
    Text inputs, bitcode;
} Exported;

// Returns false if it cannot write.
bool export_module(const char *source, Text inputs, LLVMModuleRef module);

// Takes what came of `source` off the front of the stream. The bitcode is NULL if that does not come next.
Exported take_exported(Text *stream, const char *source);

#endif
