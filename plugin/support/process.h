// Other programs, run without a shell.
#ifndef AI_PLUGIN_SUPPORT_PROCESS_H
#define AI_PLUGIN_SUPPORT_PROCESS_H

#include "plugin/support/text.h"

typedef struct {
    int error; // the errno value if it could not be run
    bool has_succeeded;
    Text output, messages; // standard output and standard error, each with a terminator after it
} Captured;

// `command` ends at a NULL, and its first word is sought on the path. The program gets no input.
Captured capture_program(Arena *arena, const char *const *command);

#endif
