// Evaluates the clauses of interfaces. What the table of objects does not know passes.
#include "runtime/audit/changes.h"
#include "runtime/audit/objects.h"
#include "runtime/audit/report.h"

#include <errno.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

// NOLINTBEGIN(performance-no-int-to-ptr): the program's pointers come as words.

typedef struct {
    const AuditClaim *claim;
    const AuditClause *clause;
    Integer subject, other;
    char *values; // VALUES_SIZE bytes for what breaks it
} ClauseTrial;

static bool is_mapped(uintptr_t address) {
    int error = errno;
    uintptr_t page = address & -(uintptr_t)getpagesize();
    bool is_there = msync((void *)page, 1, MS_ASYNC) == 0 || errno != ENOMEM;
    errno = error;
    return is_there;
}

// The bytes from the address to the end of its object.
static size_t room_at(uintptr_t address) {
    AuditExtent object = ai_audit_find_object(address);
    if (!object.begin)
        return is_mapped(address) ? AUDIT_UNKNOWN_SIZE : 0;
    return address - object.begin < object.size ? object.size - (address - object.begin) : 0;
}

static uint64_t load(uintptr_t address, size_t size) {
    switch (size) {
    case 1:
        return *(const uint8_t *)address;
    case 2:
        return *(const uint16_t *)address;
    case 4:
        return *(const uint32_t *)address;
    default:
        return *(const uint64_t *)address;
    }
}

// False if a pointer on the way leads nowhere, which is for another clause to forbid.
static bool find_value(const AuditSubject *subject, uint64_t word, Integer *value) {
    for (unsigned i = 0; i < subject->step_count; i++) {
        bool is_last = i + 1 == subject->step_count;
        size_t size = is_last ? subject->size : sizeof(void *);
        if (!word || room_at(word) < subject->offsets[i] + (is_last && subject->is_array ? 0 : size))
            return false;
        word += subject->offsets[i];
        word = is_last && subject->is_array ? word : load(word, size);
    }
    unsigned unused = (64 - (8U * subject->size)) % 64;
    *value = subject->is_signed ? (Integer)((int64_t)(word << unused) >> unused)
                                : (Integer)(word << unused >> unused);
    return true;
}

static size_t show_number(char *text, const char *name, Integer value) {
    return (size_t)snprintf(text, VALUES_SIZE / 2, "%.128s = %s%llu", name, value < 0 ? "-" : "",
                            (unsigned long long)(value < 0 ? -value : value));
}

static bool numbers_hold(const ClauseTrial *trial) {
    if (range_contains(trial->claim->range, trial->subject - trial->other))
        return true;
    char *end =
        trial->values + show_number(trial->values, ai_audit_text(trial->claim, TEXT_NAME_A), trial->subject);
    if (trial->clause->other.size) {
        *end++ = ',';
        *end++ = ' ';
        show_number(end, ai_audit_text(trial->claim, TEXT_NAME_B), trial->other);
    }
    return false;
}

static Integer bytes_needed(const ClauseTrial *trial) {
    const AuditClause *clause = trial->clause;
    if (clause->form == FORM_SPAN)
        return trial->other - trial->subject;
    return (trial->other + clause->count) * clause->element_size;
}

static bool fail_pointer(const ClauseTrial *trial, const char *fact) {
    const char *name = ai_audit_text(trial->claim, TEXT_NAME_A);
    size_t used = (size_t)snprintf(trial->values, VALUES_SIZE / 2, "%.128s %s", name, fact);
    if (trial->clause->form == FORM_ELEMENTS && trial->clause->other.size) {
        trial->values[used++] = ',';
        trial->values[used++] = ' ';
        show_number(trial->values + used, ai_audit_text(trial->claim, TEXT_NAME_B), trial->other);
    }
    return false;
}

static bool pointer_holds(const ClauseTrial *trial) {
    const AuditClause *clause = trial->clause;
    Integer needed = bytes_needed(trial);
    if (!trial->subject)
        return clause->may_be_null || (clause->may_be_null_if_empty && needed == 0) ||
               fail_pointer(trial, "is null");
    if (needed < 0)
        return fail_pointer(trial, clause->form == FORM_SPAN ? "is past its end" : "has a negative count");
    size_t room = needed ? room_at((uintptr_t)trial->subject) : 0;
    if (room == AUDIT_UNKNOWN_SIZE)
        return needed <= PTRDIFF_MAX || fail_pointer(trial, "cannot have that many bytes");
    if (clause->form == FORM_STRING)
        return length_within((const char *)(uintptr_t)trial->subject, room) < room ||
               fail_pointer(trial, "has no terminator");
    if (needed <= room)
        return true;
    char fact[64];
    (void)snprintf(fact, sizeof fact, "has %zu byte%s", room, room == 1 ? "" : "s");
    return fail_pointer(trial, fact);
}

// NOLINTEND(performance-no-int-to-ptr)

void __ai_audit_clause(const AuditClaim *claim, const AuditClause *clause, uint64_t subject, uint64_t other,
                       uint64_t applies, const void *caller) {
    char values[VALUES_SIZE];
    ClauseTrial trial = {claim, clause, .values = values};
    if (!applies || !find_value(&clause->subject, subject, &trial.subject) ||
        (clause->other.size && !find_value(&clause->other, other, &trial.other)))
        return;
    if (!(clause->form == FORM_NUMBERS ? numbers_hold(&trial) : pointer_holds(&trial)))
        ai_audit_report_clause(claim, values, caller);
}

static bool is_changed(const AuditSubject *member, uintptr_t record) {
    return member->size && !member->is_array && ai_audit_is_written(record + member->offsets[0]);
}

void __ai_audit_found_struct(const AuditClaim *claim, const AuditClause *clause, uintptr_t record) {
    const void *caller = ai_audit_outside_caller();
    if (caller && !is_changed(&clause->subject, record) && !is_changed(&clause->other, record))
        __ai_audit_clause(claim, clause, record, record, true, caller);
}

void __ai_audit_left_struct(const AuditClaim *claim, const AuditClause *clause, uintptr_t record,
                            size_t is_from_outside) {
    if (is_from_outside && ai_audit_find_object(record).begin && is_changed(&clause->subject, record) &&
        (!clause->other.size || is_changed(&clause->other, record)))
        __ai_audit_clause(claim, clause, record, record, true, ai_audit_outside_caller());
}
