#include "plugin/refine/solver/watchdog.h"

enum { MILLISECONDS_IN_ALL = 120000, MILLISECONDS_PER_QUERY = 20000, MILLISECONDS_PER_LOOK = 50 };
enum { BYTES_PER_QUERY = 1 << 30 };
enum { THOUSAND = 1000, MILLION = THOUSAND * THOUSAND, BILLION = THOUSAND * MILLION };

// When the watchdog first saw that a query had begun.
typedef struct {
    uint64_t query, millisecond, bytes;
} WatchdogSighting;

static uint64_t milliseconds_of(clockid_t clock) {
    struct timespec now = {0};
    (void)clock_gettime(clock, &now);
    return ((uint64_t)now.tv_sec * THOUSAND) + ((uint64_t)now.tv_nsec / MILLION);
}

// Z3 counts the bytes of all its contexts together.
static WatchdogSighting look(const Watchdog *watchdog) {
    return (WatchdogSighting){watchdog->smt->query_count, milliseconds_of(watchdog->clock),
                              Z3_get_estimated_alloc_size()};
}

static bool has_passed_limit(const Watchdog *watchdog, WatchdogSighting *first) {
    WatchdogSighting now = look(watchdog);
    if (now.query != first->query)
        *first = now;
    return now.millisecond > watchdog->last_millisecond ||
           now.millisecond > first->millisecond + watchdog->query_milliseconds ||
           now.bytes > first->bytes + BYTES_PER_QUERY;
}

static void wait_for_next_look(Watchdog *watchdog) {
    struct timespec until = {0};
    (void)clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += (long)MILLISECONDS_PER_LOOK * MILLION;
    until.tv_sec += until.tv_nsec / BILLION;
    until.tv_nsec %= BILLION;
    (void)pthread_cond_timedwait(&watchdog->wakes, &watchdog->mutex, &until);
}

// Z3 may take an interruption back when a query ends, so it is repeated.
static void *watch(void *argument) {
    Watchdog *watchdog = argument;
    WatchdogSighting first = look(watchdog);
    pthread_mutex_lock(&watchdog->mutex);
    while (watchdog->is_running) {
        if (watchdog->smt->is_interrupted || has_passed_limit(watchdog, &first)) {
            watchdog->smt->is_interrupted = true;
            Z3_interrupt(watchdog->smt->z3);
        }
        wait_for_next_look(watchdog);
    }
    pthread_mutex_unlock(&watchdog->mutex);
    return NULL;
}

void watchdog_start(Watchdog *watchdog, Smt *smt, unsigned budget) {
    // A small budget does not shorten the time limits, so that the deterministic counts still end the run
    // first.
    uint64_t percent = budget > 100 ? budget : 100;
    *watchdog = (Watchdog){.smt = smt,
                           .query_milliseconds = MILLISECONDS_PER_QUERY * percent / 100,
                           .mutex = PTHREAD_MUTEX_INITIALIZER,
                           .wakes = PTHREAD_COND_INITIALIZER,
                           .is_running = true};
    if (pthread_getcpuclockid(pthread_self(), &watchdog->clock) != 0)
        watchdog->clock = CLOCK_MONOTONIC;
    watchdog->last_millisecond = milliseconds_of(watchdog->clock) + (MILLISECONDS_IN_ALL * percent / 100);
    if (pthread_create(&watchdog->thread, NULL, watch, watchdog) != 0) {
        watchdog->is_running = false;
        smt->is_interrupted = true;
    }
}

void watchdog_stop(Watchdog *watchdog) {
    if (!watchdog->is_running)
        return;
    pthread_mutex_lock(&watchdog->mutex);
    watchdog->is_running = false;
    pthread_cond_signal(&watchdog->wakes);
    pthread_mutex_unlock(&watchdog->mutex);
    pthread_join(watchdog->thread, NULL);
    pthread_cond_destroy(&watchdog->wakes);
    pthread_mutex_destroy(&watchdog->mutex);
}
