// Runs a program of the user's that may never end.
#ifndef AI_PLUGIN_HOSTS_COMMAND_TIMED_RUN_H
#define AI_PLUGIN_HOSTS_COMMAND_TIMED_RUN_H

#include "plugin/support/text.h"

typedef struct {
    const char *failure; // why it did not run to its end; or NULL
    bool has_succeeded;
    const char *output, *messages; // standard output and standard error
} TimedRun;

// `command` ends at a NULL. The program speaks English, and sees no variable that adds headers or outputs.
TimedRun run_timed(Arena *arena, const char *const *command, Text input, int seconds);

#endif
