// What a shard's SARIF carries so that merged shards equal the whole run: the verdict of every check, listed
// or not, since another shard may have a copy of it from the same header.
#ifndef AI_PLUGIN_HOSTS_COMMAND_LEDGER_H
#define AI_PLUGIN_HOSTS_COMMAND_LEDGER_H

#include "plugin/hosts/command/merge.h"

#include <jansson.h>

#define LEDGER_PROPERTY "shard"

typedef struct {
    unsigned shard, shard_count; // both 0 for a log without a ledger
    Verdict least_listed;
} LedgerHead;

// Tells which of the results at its place is a check's: they are sorted by rank, and those that say the same
// are one. Both are 0 in the first format.
typedef struct {
    uint32_t rank;    // of an unproved check
    uint32_t wording; // equal for findings that say the same
} ResultHint;

// A check in the terms of SARIF.
typedef struct {
    const char *uri, *function;
    uint32_t line, column;
    Rule rule;
    UnitTally tally;
    ResultHint hint;
} LedgerLine;

typedef VECTOR(LedgerLine) LedgerLines;

json_t *write_ledger(Arena *arena, LedgerHead head, const JoinedChecks *checks, const char *root);

// Returns false if it is damaged or in another format.
bool read_ledger(Arena *arena, const json_t *ledger, LedgerHead *head, LedgerLines *lines);

#endif
