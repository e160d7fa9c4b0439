#include "plugin/program/stopwatch.h"

#include "plugin/program/rules.h"

#include <time.h>

static double now(void) {
    struct timespec time = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + ((double)time.tv_nsec / 1e9);
}

Stopwatch stopwatch_start(void) {
    return (Stopwatch){.since = now()};
}

void stopwatch_enter(Stopwatch *stopwatch, Phase phase) {
    if (!stopwatch)
        return;
    double time = now();
    stopwatch->seconds[stopwatch->phase] += time - stopwatch->since;
    stopwatch->since = time;
    stopwatch->phase = phase;
}

void stopwatch_print(Stopwatch *stopwatch, FILE *out) {
    static const char *const NAMES[PHASE_COUNT] = {[PHASE_SETUP] = "setup",
                                                   [PHASE_IR] = "ir",
                                                   [PHASE_LOWERING] = "lowering",
                                                   [PHASE_REPORTING] = "reporting"};
    if (!stopwatch)
        return;
    stopwatch_enter(stopwatch, stopwatch->phase);
    for (Phase phase = 0; phase < PHASE_COUNT; phase++)
        (void)fprintf(out, "time %s %.6f\n",
                      NAMES[phase] ? NAMES[phase] : rung_name((Rung)(phase - PHASE_RUNGS)),
                      stopwatch->seconds[phase]);
    (void)fflush(out);
}
