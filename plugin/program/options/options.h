// The table of options, which serves every way to give them.
#ifndef AI_PLUGIN_PROGRAM_OPTIONS_OPTIONS_H
#define AI_PLUGIN_PROGRAM_OPTIONS_OPTIONS_H

#include "plugin/program/settings.h"

#define FAIL_NEVER VERDICT_COUNT

enum { DUMP_CFA = 1, DUMP_DOT = 2, DUMP_INVARIANTS = 4, DUMP_TIMES = 8, DUMP_LAYOUTS = 16 };

typedef struct {
    const char *const *items;
    size_t count;
} Patterns;

typedef struct {
    AnalysisSettings analysis; // without `least_listed` and `invariants`, which follow from the rest
    Verdict least_reported;
    Verdict least_failing; // or FAIL_NEVER
    unsigned dumps;
    unsigned jobs;                 // 0: one for each processor
    const char *sarif, *root;      // NULL if not given
    const char *html;              // likewise
    const char *witness_directory; // likewise
    const char *baseline, *diff;   // NULL if not given
    unsigned most_results;         // in a SARIF file; 0: as many as suits `least_reported`
    const char *const *contract_files;
    size_t contract_file_count;
    Patterns include, exclude;
    unsigned shard, shard_count;          // from 1; both 0 if not given
    const char *cache;                    // NULL if not given
    const struct SummaryRequest *summary; // of the command `summarize`, which replaces the analysis; or NULL
    bool is_cache_off;
    bool keeps_interfaces; // the command's results get their `interfaces`, which no cache holds
    bool has_jobs;         // inside a compiler, only then are there threads
} Options;

// One `name=value`, as the user wrote it.
typedef struct {
    const char *name, *value;
    const char *origin;    // "file:line:column", or NULL for an argument
    const char *directory; // what a relative path starts from
    bool is_sequence;      // the value is the items of a YAML sequence, joined by '+'
    bool lacks_value;      // an argument without '='
} Setting;

typedef VECTOR(Setting) Settings;

typedef enum {
    OPTION_SINGLE,
    OPTION_LIST,
    OPTION_SET, // a list that repeated arguments add to, since dropping one would silently check less
} OptionShape;

typedef struct OptionParser OptionParser;

typedef struct {
    const char *name;
    const char *help;
    OptionShape shape;
    void (*parse)(OptionParser *parser);
} OptionInfo;

// NULL if there is none of that name.
const OptionInfo *option_find(const char *name);
// For listing them; NULL past the last.
const OptionInfo *option_at(size_t index);

Options default_options(void);
// Returns NULL, or what is wrong with the setting.
const char *apply_setting(Arena *arena, Options *options, const Setting *setting);

#endif
