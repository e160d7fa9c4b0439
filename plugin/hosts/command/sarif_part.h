// One of the SARIF files that `ai-check merge` joins.
#ifndef AI_PLUGIN_HOSTS_COMMAND_SARIF_PART_H
#define AI_PLUGIN_HOSTS_COMMAND_SARIF_PART_H

#include "plugin/hosts/command/ledger.h"

typedef struct {
    const char *path; // absolute and decoded, so that it sorts as in a whole run
    uint32_t line, column;
} SarifPlace;

typedef struct {
    SarifPlace place;
    const char *rule_name, *function;
    Rule rule;      // RULE_COUNT for a result that is about no check
    uint32_t order; // first that in the part; then among the part's checks at its place
    UnitTally tally;
    ResultHint hint;
    bool is_left_out; // though `report` covers it, as `diff` does
    json_t *result;   // NULL if it is not listed
} PartCheck;

typedef struct {
    const char *path;
    json_t *log; // the caller frees it, also after a problem
    json_t *run;
    LedgerHead head;
    VECTOR(PartCheck) checks;
    size_t unplaced[VERDICT_COUNT]; // checks of which it has only the count
    size_t unplaced_conditional;
} SarifPart;

// Relative URIs start from `*root_uri`, which the first part sets. Returns NULL, or what is wrong.
const char *read_part(Arena *arena, SarifPart *part, const char **root_uri);

// Of a result or a notification.
SarifPlace place_of(Arena *arena, const json_t *item, const char *root_uri);
int compare_sarif_places(SarifPlace a, SarifPlace b);
// Equal for the copies of a check, and for the checks of a macro.
int compare_part_checks(const PartCheck *a, const PartCheck *b);

json_t *rules_of(const json_t *run);
json_t *invocation_of(const json_t *run);

#endif
