#include "observe.h"
#include "fixtures.h"

#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

// ROOM is a multiple of any page size.
enum { MOST_BUFFERS = 8, ROOM = 1 << 16, LONGEST_REPORT = 1 << 17, NONE = -1 };

typedef struct {
    unsigned char *start, before[ROOM];
    size_t count, unit;
} Buffer;

static Buffer buffers[MOST_BUFFERS];
static int buffer_count, shortened;
static unsigned char *pages;
// Shared with the child that makes the call.
static char *report;

#define REPORT(...) snprintf(report + strlen(report), LONGEST_REPORT - strlen(report), __VA_ARGS__)

static unsigned char *guard_of(int buffer) {
    return pages + (size_t)(2 * buffer + 1) * ROOM;
}

void *place(const void *cells, size_t count, size_t unit) {
    Buffer *buffer = &buffers[buffer_count];
    buffer->count = count - (buffer_count == shortened);
    buffer->unit = unit;
    buffer->start = guard_of(buffer_count++) - buffer->count * unit;
    memcpy(buffer->before, cells, buffer->count * unit);
    return memcpy(buffer->start, cells, buffer->count * unit);
}

void observe_integer(unsigned long result) {
    REPORT("\"integer\": %lu, ", result);
}

void observe_real(long double result) {
    REPORT("\"real\": \"%La\", ", result);
}

void observe_pointer(const void *result) {
    REPORT("\"pointer\": %lu, ", (unsigned long)result);
}

void observe_string(const char *result) {
    observe_pointer(result);
    if (!result)
        return;
    REPORT("\"string\": [");
    for (; *result; result++)
        REPORT("%d, ", (unsigned char)*result);
    REPORT("0], ");
}

static long cell_at(const unsigned char *cell, size_t unit) {
    if (unit == 1)
        return *cell;
    return unit == sizeof(int) ? *(const int *)cell : *(const long *)cell;
}

static void observe_buffer(const Buffer *buffer) {
    size_t written = 0, unit = buffer->unit;
    REPORT("{\"address\": %lu, \"size\": %zu, \"cells\": [", (unsigned long)buffer->start,
           buffer->count * unit);
    for (size_t i = 0; i < buffer->count; i++) {
        REPORT("%s%ld", i ? ", " : "", cell_at(buffer->start + i * unit, unit));
        if (memcmp(buffer->start + i * unit, buffer->before + i * unit, unit) != 0)
            written = i + 1;
    }
    REPORT("], \"written\": %zu}", written);
}

static void fail(int signal_number) {
    _exit(signal_number);
}

static int run_in_child(const Call *call) {
    signal(SIGSEGV, fail);
    redirect_standard_streams();
    errno = 0;
    call->run();
    if (errno == EFAULT)
        return 1;
    REPORT("\"buffers\": [");
    for (int i = 0; shortened == NONE && i < buffer_count; i++) {
        REPORT("%s", i ? ", " : "");
        observe_buffer(&buffers[i]);
    }
    return 0;
}

// Each call gets a process, so that it cannot change the library's state for the next.
static bool runs_without_fault(const Call *call, int buffer_to_shorten) {
    shortened = buffer_to_shorten;
    *report = 0;
    pid_t child = fork();
    if (child == 0)
        _exit(run_in_child(call));
    int status = 0;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

static void observe_call(const Call *call) {
    if (!runs_without_fault(call, NONE)) {
        dprintf(STDOUT_FILENO, "null\n");
        return;
    }
    dprintf(STDOUT_FILENO, "{%s], \"needs_end\": [", report);
    for (int i = 0; i < call->buffer_count; i++)
        dprintf(STDOUT_FILENO, "%s%d", i ? ", " : "", !runs_without_fault(call, i));
    dprintf(STDOUT_FILENO, "]}\n");
}

int main(void) {
    int access = PROT_READ | PROT_WRITE;
    report = mmap(NULL, LONGEST_REPORT, access, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    pages = mmap(NULL, (size_t)2 * MOST_BUFFERS * ROOM, access, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (report == MAP_FAILED || pages == MAP_FAILED || !prepare_fixtures())
        return 1;
    for (int i = 0; i < MOST_BUFFERS; i++)
        mprotect(guard_of(i), ROOM, PROT_NONE);
    for (const Call *call = calls; call->run; call++)
        observe_call(call);
    return 0;
}
