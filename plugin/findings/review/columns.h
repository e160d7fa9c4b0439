// Columns in characters, at a cost that does not grow with the length of the line.
#ifndef AI_PLUGIN_FINDINGS_REVIEW_COLUMNS_H
#define AI_PLUGIN_FINDINGS_REVIEW_COLUMNS_H

#include "domains/support/table.h"
#include "plugin/findings/review/sources.h"

// Zero-initialise all but the arena.
typedef struct {
    Arena *arena;
    Table texts;
} ColumnIndex;

// From 1. The spot has a text.
uint32_t column_of(ColumnIndex *index, Spot spot);

#endif
