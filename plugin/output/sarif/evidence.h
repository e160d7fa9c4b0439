// The evidence record: what a run rests on, what it left out, and how its gates ended.
//
// Apart from `version` and `gates`, each member is a list of objects, sorted and without repeats. The merge
// and the HTML report treat all lists alike, so a new one needs only to be added here.
#ifndef AI_PLUGIN_OUTPUT_SARIF_EVIDENCE_H
#define AI_PLUGIN_OUTPUT_SARIF_EVIDENCE_H

#include "plugin/findings/review/review.h"
#include "plugin/output/sarif/evidence_lists.h"

typedef struct {
    const char *const *items;
    size_t count;
} WordList;

// One compile of one file. What the host does not know is zero.
typedef struct UnitBuild {
    const char *file, *compiler, *target;
    WordList flags, dropped, ignored, assumptions;
    const Options *options;
} UnitBuild;

typedef struct {
    const Results *results;
    const Review *review;
    const Options *options;
    const char *root;
} EvidenceRequest;

// The caller frees it. NULL if memory runs out.
json_t *make_evidence(Arena *arena, const EvidenceRequest *request);

#endif
