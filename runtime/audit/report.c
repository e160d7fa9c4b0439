#include "runtime/audit/report.h"

#include <errno.h>
#include <link.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_REPORTS = 1024 };

typedef struct {
    uintptr_t address;
    const char *file;
} CodePlace;

// Of the broken clauses that the run went on after.
static const AuditClaim *_Atomic reported[MOST_REPORTS];

const char *ai_audit_text(const AuditClaim *claim, AuditText which) {
    const char *text = claim->texts;
    for (unsigned i = 0; i < which; i++)
        text += length_within(text, SIZE_MAX) + 1;
    return text;
}

static void flush_output(void) {
    if (ftrylockfile(stdout) != 0)
        return;
    (void)fflush(stdout);
    funlockfile(stdout);
}

static void print_report(const AuditClaim *claim, bool is_fault, const char *values) {
    const char *source = ai_audit_text(claim, TEXT_SOURCE);
    flush_output();
    (void)dprintf(STDERR_FILENO, "ai-check %s: %s: %s%s%s%s%s\n", is_fault ? "fault" : "audit",
                  ai_audit_text(claim, TEXT_PLACE), ai_audit_text(claim, is_fault ? TEXT_RULE : TEXT_CLAIM),
                  *values ? ": " : "", values, *source ? " | " : "", source);
}

void ai_audit_end_run(const AuditClaim *claim, bool holds, const char *values) {
    bool is_fault = !holds && claim->expectation != EXPECT_PASS;
    print_report(claim, is_fault, values);
    _exit(is_fault ? AUDIT_EXIT_FAULT : AUDIT_EXIT_BROKEN_CLAIM);
}

// Makes the address one in its file, as addr2line takes it.
static int place_in_file(struct dl_phdr_info *file, size_t size, void *context) {
    (void)size;
    CodePlace *place = context;
    for (size_t i = 0; i < file->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &file->dlpi_phdr[i];
        if (segment->p_type == PT_LOAD &&
            place->address - file->dlpi_addr - segment->p_vaddr < segment->p_memsz) {
            place->address -= file->dlpi_addr;
            place->file = *file->dlpi_name ? file->dlpi_name : program_invocation_name;
            return 1;
        }
    }
    return 0;
}

static bool is_first_report(const AuditClaim *claim) {
    for (size_t i = 0; i < MOST_REPORTS; i++) {
        const AuditClaim *earlier = NULL;
        if (atomic_compare_exchange_strong(&reported[i], &earlier, claim) || earlier == claim)
            return earlier != claim;
    }
    return false;
}

void ai_audit_report_clause(const AuditClaim *claim, const char *values, const void *caller) {
    if (!is_first_report(claim))
        return;
    int error = errno;
    char text[2 * VALUES_SIZE];
    CodePlace place = {(uintptr_t)caller - 1, NULL};
    if (caller && dl_iterate_phdr(place_in_file, &place)) {
        (void)snprintf(text, sizeof text, "%s; called from %.400s+%#zx", values, place.file,
                       (size_t)place.address);
        values = text;
    }
    const char *keeps_going = getenv("AI_AUDIT_KEEP_GOING");
    if (!keeps_going || !*keeps_going)
        ai_audit_end_run(claim, false, values);
    print_report(claim, false, values);
    errno = error;
}

// It runs after the program's own.
__attribute__((destructor(101))) static void fail_after_reports(void) {
    if (!reported[0])
        return;
    (void)fflush(NULL);
    _exit(AUDIT_EXIT_BROKEN_CLAIM);
}
