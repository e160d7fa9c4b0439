// The audit of files that have no `main`. They are analysed as in a plain run, each by itself and then their
// interfaces together, so that the verdicts under test are those that the user sees.
#ifndef AI_PLUGIN_HOSTS_COMMAND_LIBRARY_AUDIT_H
#define AI_PLUGIN_HOSTS_COMMAND_LIBRARY_AUDIT_H

#include "plugin/hosts/command/joint.h"

// The units have their bitcode.
bool defines_main(Units units);
// Leaves each unit its results, and builds the program. Returns NULL, or what went wrong.
const char *audit_library(Arena *arena, JointRun *joint, Units units);

#endif
