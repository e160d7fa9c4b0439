// The options for one source file: the defaults, then its configuration file, then the arguments.
#ifndef AI_PLUGIN_PROGRAM_OPTIONS_CONFIG_H
#define AI_PLUGIN_PROGRAM_OPTIONS_CONFIG_H

#include "plugin/program/options/options.h"

typedef struct {
    // If there are problems, only `least_failing` is valid. It tells whether the user may have set `fail-on`.
    Options options;
    VECTOR(const char *) problems;
} Config;

// Each argument has the form `name=value`.
Config load_config(Arena *arena, const char *source, const char *const *arguments, size_t count);

#endif
