// The comments `ai-check: ignore CHECK, CHECK: REASON` of one file.
#ifndef AI_PLUGIN_FINDINGS_REVIEW_COMMENTS_H
#define AI_PLUGIN_FINDINGS_REVIEW_COMMENTS_H

#include "plugin/program/cfa/source.h"
#include "plugin/support/text.h"

typedef struct {
    uint32_t line, column;
    size_t covered_start, covered_end; // the offsets of the line that it is about
    bool is_conditional;               // within an #if
    RuleSet rules;
    const char *reason;  // valid UTF-8
    const char *mistake; // NULL, or why it suppresses nothing
} IgnoreComment;

typedef VECTOR(IgnoreComment) IgnoreComments;

// In the order of the file, and so of the lines that they cover.
IgnoreComments find_ignore_comments(Arena *arena, Text file);

#endif
