// Reads the settings of a configuration file, without judging their names or values.
#ifndef AI_PLUGIN_PROGRAM_OPTIONS_YAML_FILE_H
#define AI_PLUGIN_PROGRAM_OPTIONS_YAML_FILE_H

#include "plugin/program/options/options.h"

typedef struct {
    Settings settings;
    const char *problem;   // not NULL if the file was not read to its end: the file, the line and the cause
    bool mentions_fail_on; // anywhere in its text, which is all that can be told about a broken file
} ConfigFile;

ConfigFile read_config_file(Arena *arena, const char *path);

#endif
