// Where the time of a run goes, for `dump=times`. No result depends on it.
#ifndef AI_PLUGIN_PROGRAM_STOPWATCH_H
#define AI_PLUGIN_PROGRAM_STOPWATCH_H

#include "plugin/program/settings.h"

typedef enum {
    PHASE_SETUP,
    PHASE_IR,
    PHASE_LOWERING,
    PHASE_RUNGS, // the first of RUNG_COUNT
    PHASE_REPORTING = PHASE_RUNGS + RUNG_COUNT,
    PHASE_COUNT
} Phase;

// For one thread.
typedef struct Stopwatch {
    double seconds[PHASE_COUNT];
    double since;
    Phase phase;
} Stopwatch;

Stopwatch stopwatch_start(void);
// The time from now on counts for the phase. These do nothing with NULL.
void stopwatch_enter(Stopwatch *stopwatch, Phase phase);
void stopwatch_print(Stopwatch *stopwatch, FILE *out);

static inline void stopwatch_enter_rung(Stopwatch *stopwatch, Rung rung) {
    stopwatch_enter(stopwatch, (Phase)(PHASE_RUNGS + rung));
}

#endif
