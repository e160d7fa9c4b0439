#include "runtime/audit/changes.h"

#include <stdatomic.h>

enum { CELL_SIZE = 4, STAMP_COUNT = 1 << 20 };

// Time counts the calls from outside, of all threads. A stamp is the time of the last write to one of the
// cells that share it.
static _Atomic uint64_t now, stamps[STAMP_COUNT], stamp_of_all;

static _Thread_local struct {
    const char *frame;
    const void *caller;
    uint64_t start;
} outside_call;

static _Atomic uint64_t *stamp_of(uintptr_t cell) {
    return &stamps[(cell + (cell / STAMP_COUNT) * 0x9E3779B1U) % STAMP_COUNT];
}

// The stack grows down, so a frame that is not above the new one was left by a jump.
size_t __ai_audit_call(const void *caller) {
    const char *frame = __builtin_frame_address(0);
    if (outside_call.caller && (uintptr_t)frame < (uintptr_t)outside_call.frame)
        return false;
    outside_call.frame = frame;
    outside_call.caller = caller;
    outside_call.start = ++now;
    return true;
}

void __ai_audit_return(size_t is_from_outside) {
    if (is_from_outside)
        outside_call.caller = NULL;
}

void __ai_audit_write(const char *address, size_t length) {
    uint64_t time = atomic_load_explicit(&now, memory_order_relaxed);
    if (!time || !length)
        return;
    if (length / CELL_SIZE >= STAMP_COUNT) {
        stamp_of_all = time;
        return;
    }
    uintptr_t last = ((uintptr_t)address + length - 1) / CELL_SIZE;
    for (uintptr_t cell = (uintptr_t)address / CELL_SIZE; cell <= last; cell++)
        atomic_store_explicit(stamp_of(cell), time, memory_order_relaxed);
}

const void *ai_audit_outside_caller(void) {
    return outside_call.caller;
}

bool ai_audit_is_written(uintptr_t address) {
    return stamp_of_all >= outside_call.start || *stamp_of(address / CELL_SIZE) >= outside_call.start;
}
