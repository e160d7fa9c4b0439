#include "runtime/audit/objects.h"

#include <stdatomic.h>

enum { SLOT_COUNT = 1 << 18, MOST_LOCALS = 512, BEING_WRITTEN = 1 };

typedef struct {
    _Atomic uintptr_t begin; // 0 if empty
    _Atomic size_t size;
} Slot;

// An object of scale k takes at least 2^k and less than 2^(k+1) bytes, so no two of them start in the same
// aligned cell of 2^k bytes. Scale and cell choose the slot, and a newcomer evicts what is there.
static Slot slots[SLOT_COUNT];
static _Atomic uint64_t used_scales;

// The innermost last.
static _Thread_local AuditExtent locals[MOST_LOCALS];
static _Thread_local size_t local_count;

static Slot *slot_of(unsigned scale, uintptr_t cell) {
    return &slots[(cell + (uintptr_t)scale * 0x9E3779B1U) % SLOT_COUNT];
}

static bool covers(AuditExtent object, uintptr_t address) {
    return address - object.begin < object.size + AUDIT_PADDING;
}

void ai_audit_add_object(AuditExtent object) {
    unsigned scale = 63 - (unsigned)__builtin_clzll(object.size + AUDIT_PADDING);
    Slot *slot = slot_of(scale, object.begin >> scale);
    used_scales |= UINT64_C(1) << scale;
    if (atomic_exchange(&slot->begin, BEING_WRITTEN) == BEING_WRITTEN)
        return;
    slot->size = object.size;
    slot->begin = object.begin;
}

void ai_audit_remove_object(uintptr_t begin) {
    for (uint64_t rest = used_scales; begin && rest; rest &= rest - 1) {
        unsigned scale = (unsigned)__builtin_ctzll(rest);
        uintptr_t expected = begin;
        atomic_compare_exchange_strong(&slot_of(scale, begin >> scale)->begin, &expected, 0);
    }
}

static AuditExtent find_shared(uintptr_t address) {
    for (uint64_t rest = used_scales; rest; rest &= rest - 1) {
        unsigned scale = (unsigned)__builtin_ctzll(rest);
        for (unsigned back = 0; back <= 2; back++) {
            Slot *slot = slot_of(scale, (address >> scale) - back);
            uintptr_t begin = slot->begin;
            AuditExtent object = {begin, slot->size};
            if (begin > BEING_WRITTEN && covers(object, address) && slot->begin == begin)
                return object;
        }
    }
    return (AuditExtent){0};
}

AuditExtent ai_audit_find_object(uintptr_t address) {
    bool may_be_local = address > (uintptr_t)__builtin_frame_address(0);
    for (size_t i = may_be_local ? local_count : 0; i-- > 0;)
        if (covers(locals[i], address))
            return locals[i];
    return find_shared(address);
}

__attribute__((constructor(101))) static void add_globals(void) {
    for (const AuditExtent *global = __ai_audit_globals; global->begin; global++)
        ai_audit_add_object(*global);
}

void __ai_audit_unwind(const char *stack_pointer) {
    while (local_count && locals[local_count - 1].begin < (uintptr_t)stack_pointer)
        local_count--;
}

size_t __ai_audit_enter(void) {
    // Code that is not audited may have jumped out of frames.
    __ai_audit_unwind(__builtin_frame_address(0));
    return local_count;
}

void __ai_audit_leave(size_t depth) {
    if (depth < local_count)
        local_count = depth;
}

void __ai_audit_local(const char *begin, size_t size) {
    size_t index = local_count;
    if (index == MOST_LOCALS)
        return;
    // A signal handler may use the entry until it is counted, so it is written again after that.
    locals[index] = (AuditExtent){(uintptr_t)begin, size};
    atomic_signal_fence(memory_order_seq_cst);
    local_count = index + 1;
    atomic_signal_fence(memory_order_seq_cst);
    locals[index] = (AuditExtent){(uintptr_t)begin, size};
}
