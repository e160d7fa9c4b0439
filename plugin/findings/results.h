// What an analysis found, in words.
#ifndef AI_PLUGIN_FINDINGS_RESULTS_H
#define AI_PLUGIN_FINDINGS_RESULTS_H

#include "plugin/program/settings.h"

struct Program;

typedef enum {
    NOTE_VALUE, // where a value comes from
    NOTE_CALL,  // a call on the way to the finding, the innermost first
    NOTE_INPUT, // where a witness supplies a value; after the calls, and the latest first
} NoteKind;

typedef struct {
    NoteKind kind;
    Position position;
    const char *message;
} Note;

typedef enum {
    ROLE_OTHER,
    ROLE_INDEX,
    ROLE_ACCESS,
    ROLE_LIBRARY_ACCESS,
    ROLE_ASSUMPTION, // an `ai_assume` that never holds, which is no check
} CheckRole;

// What the steps between a draft and the final results need to know of a check.
typedef struct {
    uint64_t cause; // equal for the open checks that one change would probably settle
    uint32_t site;
    uint8_t role;      // CheckRole
    uint8_t urgency;   // of an open check, from 0 to MOST_URGENCY
    bool is_from_root; // as for an OpenCheck
    bool has_breaker;  // its first note names code that breaks a clause
} CheckDraft;

// Messages are plain text that may quote any bytes of the source. They do not name the rule.
typedef struct {
    Rule rule;
    Verdict verdict;
    Position position;
    const char *function;
    const char *message;
    const Note *notes;
    size_t note_count;
    Rung rung; // the highest that was needed for the verdict
    // With `describes_checks`; either may be NULL.
    const char *values; // what is known of the operands in all contexts, one line for each
    const char *remedy; // what would settle an open check
    // NULL, or both: the inputs that make it fail, as a JSON object, and a C file that runs them.
    const char *witness, *harness;
    // Not NULL if it is unproved, and holds when these clauses are kept: sorted lines of `OWNER: CLAUSE`.
    const char *proved_if;
    const char *draft_message; // with `proved_if`: the message without interfaces, or NULL
    uint8_t rank;              // of an unproved check: the higher, the sooner it should be read
    CheckDraft draft;
} Finding;

// Orders checks as verdicts do, with the conditional ones between the proved and the open.
static inline unsigned check_severity(Verdict verdict, bool is_conditional) {
    return 2 * (unsigned)verdict + !is_conditional;
}

static inline bool finding_is_open(const Finding *finding) {
    return finding->verdict == VERDICT_UNPROVED && !finding->proved_if;
}

// What the verdicts rest on, besides the code that was analysed.
typedef enum {
    PREMISE_HEADER,     // a header that is not the system's; it has no line
    PREMISE_ANNOTATION, // ai_assume or ai_buffer
    PREMISE_CONTRACT,   // it has no file
    PREMISE_BODILESS,   // a call of a function that has neither a body nor a contract
    PREMISE_DUPLICATE,  // a name that several files define, and that was linked all the same
    PREMISE_CLAUSE,     // one that some verdict rests on; this and the next two have no file
    PREMISE_UNSTATED,   // an inferred clause that callers outside must keep
    PREMISE_GROUPING,   // that the interfaces were inferred in several groups of files
    PREMISE_KIND_COUNT
} PremiseKind;

typedef struct {
    const Note *items;
    size_t count;
} Premises;

// A draft comes before the interfaces. It lists every check, also one that repeats another, and counts none.
typedef struct {
    const Finding *findings; // by path, line and column
    size_t finding_count;
    size_t counts[VERDICT_COUNT];
    size_t conditional_count; // of the unproved
    size_t operation_count;   // of the program
    // NULL if none were inferred. They refer to the programs, so a copy has none.
    struct RunInterfaces *interfaces;
    const Note *limits; // one for each function that a budget or an internal error cut short
    size_t limit_count;
    const Note *unreached; // one for each body that no execution reaches; the message is the function's name
    size_t unreached_count;
    Premises premises[PREMISE_KIND_COUNT]; // but for the clauses, from here on set by the host
    const char *target;                    // the triple of the module
    const char *ties;               // of the command's drafts: the names that may tie the file to others
    const struct UnitBuild *builds; // how each file was compiled, also one that was not checked
    size_t build_count;
    const SourceFile *units; // the files that were given to be checked
    size_t unit_count;
    const Note *unchecked; // of several files, one for each that could not be checked, with the cause
    size_t unchecked_count;
    struct json_t *shard; // what a shard's SARIF carries for a merge; or NULL
    const char *failure;  // not NULL if nothing was analysed: the cause, such as a missing entry
} Results;

#endif
