// One run, from the options to the report. All hosts share it.
#ifndef AI_PLUGIN_HOSTS_SESSION_SESSION_H
#define AI_PLUGIN_HOSTS_SESSION_SESSION_H

#include "plugin/output/explain.h"
#include "plugin/output/terminal.h"
#include "plugin/program/options/options.h"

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
    bool is_quiet;              // show only the findings that fail the build
    bool is_strict;             // not being able to check is an error even without `fail-on`
    bool is_preprocessed;       // the compiler read a text without the comments of `source`
    const char *compiler_cache; // the name of one that would replay this compile; or NULL
    Text inputs;                // in the form of compile_inputs.h; may be empty
    Question question;          // if there is one, the answer takes the place of all reports

    void *context;
    HostModule (*make_module)(void *context, RuleSet rules);
    // For a host with several files, in place of `make_module`. It adds all rules that it used to `options`.
    Results (*analyse)(void *context, Arena *arena, Options *options, Verdict least_listed);
    void (*adapt)(void *context, Options *options); // or NULL; called before the options are used
    // Or NULL. It takes the place of all reports, and returns NULL or what went wrong.
    const char *(*conclude)(void *context, Arena *arena, const Results *results);
    void (*release)(void *context); // or NULL; called last, while the arena still lives
    Sources sources;                // all zero: read them from disk
    Terminal terminal;              // all zero: print to standard error
} Host;

typedef struct {
    bool has_problem, has_failing_findings;
    const char *failure; // NULL, or a constant message with which the host must fail
} SessionOutcome;

SessionOutcome run_session(const Host *host);

// The threads that the options allow.
unsigned count_jobs(const Options *options);
// The analysis, with the dumps that the options ask for. Checks below `least_verdict` are only counted.
Results analyse_lowered(Arena *arena, const struct Program *program, const Options *options,
                        Verdict least_verdict);

#endif
