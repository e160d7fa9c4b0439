// Which findings the comments in the source suppress, and which comments suppress nothing.
#ifndef AI_PLUGIN_FINDINGS_REVIEW_SUPPRESSION_H
#define AI_PLUGIN_FINDINGS_REVIEW_SUPPRESSION_H

#include "plugin/findings/results.h"
#include "plugin/findings/review/sources.h"

typedef struct Suppressions Suppressions;

typedef VECTOR(Note) Complaints;

Suppressions *suppressions_new(Arena *arena, Sources sources);
// Reads a file that was given to be checked. Call it before the functions below.
void suppressions_add_unit(Suppressions *suppressions, const SourceFile *file);
// Reads the position's file, unless it is known.
void suppressions_add_place(Suppressions *suppressions, Position position);
bool has_suppressions(const Suppressions *suppressions);

// The reason with which a comment suppresses the finding, or NULL. Show it every check, proved ones too.
const char *suppress(Suppressions *suppressions, const Finding *finding);

// The malformed comments, and the unused ones for `rules`. What one unit leaves unused in a header, another
// may need, so those are named only if `has_all_units`.
Complaints suppression_complaints(const Suppressions *suppressions, RuleSet rules, bool has_all_units);

#endif
