// The source text at a position.
#ifndef AI_PLUGIN_FINDINGS_REVIEW_SOURCES_H
#define AI_PLUGIN_FINDINGS_REVIEW_SOURCES_H

#include "plugin/program/cfa/source.h"
#include "plugin/support/text.h"

typedef struct {
    Text file; // its bytes are NULL if the position cannot be found, and keep their address otherwise
    size_t offset;
} Spot;

typedef struct {
    void *context;
    Spot (*find)(void *context, Position position);
} Sources;

// For hosts that have no copy of the source: reads each file once.
Sources sources_on_disk(Arena *arena);
// Preprocessing drops comments and moves columns. This finds the start of the line on disk, if the file is
// there.
Sources original_lines(Arena *arena, Sources preprocessed);

// The parts of the spot's line before it and from it on, without a byte-order mark or line ending.
Text line_before(Spot spot);
Text line_after(Spot spot);

#endif
