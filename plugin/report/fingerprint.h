// Names for findings that stay the same when code is moved, reformatted or commented.
#ifndef AI_PLUGIN_REPORT_FINGERPRINT_H
#define AI_PLUGIN_REPORT_FINGERPRINT_H

#include "domains/support/map.h"
#include "plugin/analysis/analysis.h"
#include "plugin/report/sources.h"

// Zero-initialise all but the arena.
typedef struct {
    Arena *arena;
    VECTOR(struct ScannedFile *) files;
    const Map *occurrences;
} Fingerprinter;

// A hash of the rule, the file, the function, the statement and the place within it, and then a number that
// counts the findings so far with that hash.
const char *fingerprint(Fingerprinter *fingerprinter, const Finding *finding, const char *uri, Spot spot);

#endif
