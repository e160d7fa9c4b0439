// Results in the terms of a code review host: URIs, columns in characters, valid UTF-8 and fingerprints.
#ifndef AI_PLUGIN_FINDINGS_REVIEW_LOG_H
#define AI_PLUGIN_FINDINGS_REVIEW_LOG_H

#include "plugin/findings/review/fingerprint.h"

typedef struct {
    const char *uri; // relative to the root, or else a file: URI
    bool is_relative;
    uint32_t line, column; // 0 is unknown
    const char *message;
    uint32_t end_column; // after the token at the column; 0 is unknown
    NoteKind kind;
} Remark;

// How a finding compares with the baseline. An updated one has become worse.
typedef enum { STATE_NO_BASELINE, STATE_NEW, STATE_UNCHANGED, STATE_UPDATED, STATE_ABSENT } BaselineState;

typedef struct {
    Rule rule;
    Verdict verdict;
    Rung rung;
    Remark remark;
    const char *function;  // or NULL
    const char *witness;   // JSON, or NULL
    const char *proved_if; // a list of clauses, or NULL
    unsigned rank;         // of an unproved check; 0 if it is not known
    const char *fingerprint;
    const Remark *notes;
    size_t note_count;
    size_t finding; // its index in the results
    Neighbours neighbours;
    BaselineState state;
    const char *justification; // NULL unless it is suppressed
} LogEntry;

typedef struct {
    const char *root_uri;
    const char *category; // tells the logs of one build apart; or NULL
    RuleSet rules;
    const LogEntry *entries; // the most severe first, then by rank, then by position
    size_t entry_count;
    const Remark *limits;
    size_t limit_count;
    const Remark *unchecked;
    size_t unchecked_count;
    struct json_t *shard;    // or NULL
    struct json_t *evidence; // set by the session
    const size_t *counts;    // by verdict
    size_t conditional_count;
    Premises groupings;
    const Remark *complaints; // about suppressions
    size_t complaint_count;
    const char *omission; // NULL, or a message that entries were left out
} ReportLog;

// `root` is a resolved path. `unit` is the source file if each gets a log of its own, and NULL otherwise.
ReportLog make_log(Arena *arena, const Results *results, RuleSet rules, Sources sources, const char *root,
                   const char *unit);

const Remark *remarks_of(Arena *arena, Sources sources, const char *root, const Note *notes, size_t count);
const char *uri_of(Arena *arena, const char *root, const SourceFile *file);

#endif
