// Just enough of C's lexical rules to tell code, literals and comments apart. Offsets lie within the text.
#ifndef AI_PLUGIN_FINDINGS_REVIEW_SCAN_H
#define AI_PLUGIN_FINDINGS_REVIEW_SCAN_H

#include "plugin/support/text.h"

bool has_prefix_at(Text text, size_t offset, const char *prefix);
// A line goes on after a backslash.
size_t end_of_line(Text text, size_t offset);
// `offset` itself if no comment starts there.
size_t end_of_comment(Text text, size_t offset);
// A piece is a string or character literal, or else one byte.
size_t end_of_piece(Text text, size_t offset);
// A token is a name, a number, or else a piece.
size_t end_of_token(Text text, size_t offset);

#endif
