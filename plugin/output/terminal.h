// Findings as compiler diagnostics.
#ifndef AI_PLUGIN_OUTPUT_TERMINAL_H
#define AI_PLUGIN_OUTPUT_TERMINAL_H

#include "plugin/findings/results.h"
#include "plugin/findings/review/sources.h"

typedef enum { LEVEL_NOTE, LEVEL_REMARK, LEVEL_WARNING, LEVEL_ERROR } Level;

typedef struct {
    void *context;
    // The message is one line of valid UTF-8. The position's file is NULL if it is about no place.
    void (*show)(void *context, Level level, Position position, const char *message);
} Terminal;

// For hosts that have no diagnostics of their own: prints to standard error in Clang's format.
Terminal plain_terminal(Arena *arena, Sources sources);

// Shows the findings from the verdict `least_shown` up, as errors from `least_failing` up. The conditional
// ones come last.
void show_results(Arena *arena, Terminal terminal, const Results *results, Verdict least_shown,
                  Verdict least_failing);

// The few open checks of the highest rank, to standard error.
void print_reading_list(Arena *arena, const Results *results);

void show_complaints(Arena *arena, Terminal terminal, const Note *complaints, size_t count);

#endif
