// Joins results, so that code that several files include is reported and counted once.
#ifndef AI_PLUGIN_HOSTS_COMMAND_MERGE_H
#define AI_PLUGIN_HOSTS_COMMAND_MERGE_H

#include "plugin/hosts/command/unit.h"

// What the copies of a check have in common. It does not depend on the order in which they are joined.
typedef struct {
    Verdict worst;
    bool is_conditional; // the worst is unproved, and none is open
    bool may_pass;
    uint32_t unit; // the first with the worst verdict, whose words are reported
} UnitTally;

typedef struct {
    const Finding *finding;
    UnitTally tally;
} JoinedCheck;

typedef VECTOR(JoinedCheck) JoinedChecks;

static inline int compare_numbers(size_t a, size_t b) {
    return (a > b) - (a < b);
}

UnitTally tally_of(Verdict verdict, bool is_conditional, uint32_t unit);
// The worse one is greater.
int compare_tallies(UnitTally a, UnitTally b);
Verdict joined_verdict(UnitTally tally);

// A copy that outlives the program that was analysed, without the text of checks below `least_described`.
// `directory` is where the compiler ran, or NULL for the working directory.
Results copy_results(Arena *arena, const Results *results, Verdict least_described, const char *directory);

// Each unit lists all of its checks, or has a problem. The result counts all, and lists those from
// `least_listed` up; `checks` gets all. Of `shared` it takes the interfaces and the premises.
Results merge_results(Arena *arena, Units units, const Results *shared, Verdict least_listed,
                      JoinedChecks *checks);

#endif
