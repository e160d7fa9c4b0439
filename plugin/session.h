// One run on one translation unit, from the options to the report. All hosts share it.
#ifndef AI_PLUGIN_SESSION_H
#define AI_PLUGIN_SESSION_H

#include "plugin/report/terminal.h"

#include <llvm-c/Types.h>

typedef struct {
    LLVMModuleRef module; // the host frees it after the session, which rewrites it
    const char *failure;  // the cause, if there is no module
} HostModule;

typedef struct {
    const char *source;           // the configuration file and the repository are sought above it
    const char *output;           // tells several compiles of one source apart; may be empty
    const char *const *arguments; // each is `name=value`
    size_t argument_count;
    bool is_quiet;  // show only the findings that fail the build
    bool is_strict; // not being able to check is an error even without `fail-on`

    void *context;
    HostModule (*make_module)(void *context, RuleSet rules);
    Sources sources;   // all zero: read them from disk
    Terminal terminal; // all zero: print to standard error
} Host;

// Returns NULL, or a constant message with which the host must fail.
const char *run_session(const Host *host);

#endif
