// From the bitcode of translation units to one module.
#ifndef AI_PLUGIN_HOSTS_COMMAND_LINK_H
#define AI_PLUGIN_HOSTS_COMMAND_LINK_H

#include "plugin/findings/analysis.h"
#include "plugin/hosts/session/session.h"

// The modules belong to the context. With `is_whole`, no other file can define a symbol of theirs.
// `duplicates` gets the names that several files define and that a linker may still accept.
HostModule link_units(Arena *arena, LLVMContextRef context, const char *const *files, const Text *bitcodes,
                      size_t count, bool is_whole, Premises *duplicates);

// Gives the static functions that linking renamed their names back, unless they would pass for an entry.
void restore_source_names(Arena *arena, const struct Program *program, const AnalysisSettings *settings);

#endif
