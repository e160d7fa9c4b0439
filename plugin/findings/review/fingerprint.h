// Names for findings that stay the same when code is moved, reformatted or commented.
#ifndef AI_PLUGIN_FINDINGS_REVIEW_FINGERPRINT_H
#define AI_PLUGIN_FINDINGS_REVIEW_FINGERPRINT_H

#include "domains/support/map.h"
#include "plugin/findings/results.h"
#include "plugin/findings/review/sources.h"

enum { FINGERPRINT_HASH_DIGITS = 16 };

// Hashes of the statements around a finding's own. They hint at which of several like findings is the old
// one.
typedef struct {
    uint32_t before, after;
} Neighbours;

// Zero-initialise all but the arena.
typedef struct {
    Arena *arena;
    VECTOR(struct ScannedFile *) files;
    const Map *occurrences;
} Fingerprinter;

// A hash of the rule, the file, the function, the statement and the place within it, and then a number that
// counts the findings so far with that hash.
const char *fingerprint(Fingerprinter *fingerprinter, const Finding *finding, const char *uri, Spot spot);

Neighbours neighbours_of(Fingerprinter *fingerprinter, Spot spot);
#define NEIGHBOURS_FORMAT "%08x:%08x"
// All zero if the text is not of that format.
Neighbours parse_neighbours(const char *text);

#endif
