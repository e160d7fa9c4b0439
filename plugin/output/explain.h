// What `ai-check explain` prints about one line.
#ifndef AI_PLUGIN_OUTPUT_EXPLAIN_H
#define AI_PLUGIN_OUTPUT_EXPLAIN_H

#include "plugin/findings/results.h"

typedef struct {
    const char *path; // NULL if nothing is asked
    uint32_t line;
} Question;

// Reads FILE:LINE, or FILE:LINE:COLUMN as diagnostics give it. Returns NULL, or why it names no line of a
// file.
const char *parse_question(Arena *arena, const char *word, Question *question);

// The results list and describe every check.
void print_answer(FILE *out, Arena *arena, Question question, const Results *results);

#endif
