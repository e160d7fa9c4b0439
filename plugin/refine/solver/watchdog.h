// The backstop for what Z3 does not count: a thread that interrupts it when it takes too much time or memory.
#ifndef AI_PLUGIN_REFINE_SOLVER_WATCHDOG_H
#define AI_PLUGIN_REFINE_SOLVER_WATCHDOG_H

#include "domains/smt/smt.h"

#include <pthread.h>
#include <time.h>

// All zero is one that does not run.
typedef struct {
    Smt *smt;
    clockid_t clock; // the processor time of the thread that uses Z3, so that a busy machine changes nothing
    uint64_t last_millisecond, query_milliseconds;
    pthread_t thread;
    pthread_mutex_t mutex;
    pthread_cond_t wakes;
    bool is_running;
} Watchdog;

// The context is open, and belongs to the calling thread. `budget` is in percent. If no thread can be
// started, the context counts as interrupted.
void watchdog_start(Watchdog *watchdog, Smt *smt, unsigned budget);
// Before the context is closed.
void watchdog_stop(Watchdog *watchdog);

#endif
