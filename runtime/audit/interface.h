// What an audited program calls, and the claims that it passes. The command lays those out for its own
// machine.
#ifndef AI_RUNTIME_AUDIT_INTERFACE_H
#define AI_RUNTIME_AUDIT_INTERFACE_H

#include "domains/range.h"

#include <stddef.h>

enum { AUDIT_EXIT_BROKEN_CLAIM = 86, AUDIT_EXIT_FAULT = 87 };

// The unused bytes after each object in the table, so that its end is never the start of another.
enum { AUDIT_PADDING = 32 };

#define AUDIT_UNKNOWN_SIZE SIZE_MAX

// The operands are a and b. The first four hold if their value is within the claim's range.
typedef enum {
    TEST_VALUE,
    TEST_SUM,
    TEST_DIFFERENCE,
    TEST_PRODUCT,
    TEST_QUOTIENT, // a / b does not overflow the range
    TEST_INDEX,
    TEST_INDEX_OR_END,
    TEST_NOT_ZERO,
    TEST_NOT_NULL, // or the length b is 0
    TEST_SHIFT_COUNT,
    TEST_SHIFT, // the count, and that the result is within the range
    TEST_NEVER,
} AuditTest;

typedef enum {
    EXPECT_PASS,             // failing breaks the claim
    EXPECT_NOTHING,          // failing is a fault
    EXPECT_FAULT,            // passing breaks the claim, and failing is a fault
    EXPECT_HARMLESS_FAILURE, // passing breaks the claim, and failing is well defined
} AuditExpectation;

// An operand without a name is not shown.
typedef enum {
    TEXT_PLACE,
    TEXT_RULE,
    TEXT_CLAIM,
    TEXT_NAME_A,
    TEXT_NAME_B,
    TEXT_SOURCE,
    TEXT_COUNT
} AuditText;

typedef struct {
    Range range;
    uint8_t test;        // AuditTest; only for integers
    uint8_t expectation; // AuditExpectation
    uint8_t bits[2];     // of a and b; 0 if absent
    bool is_signed[2];
    char texts[]; // each AuditText in turn, with its terminator
} AuditClaim;

enum { AUDIT_MOST_STEPS = 5 };

// A value, or what is loaded from it in steps.
typedef struct {
    size_t offsets[AUDIT_MOST_STEPS]; // each is added before a load
    uint8_t step_count;
    uint8_t size; // of the value; 0 if there is none
    bool is_signed;
    bool is_array; // the last step gives the address and loads nothing
} AuditSubject;

typedef enum {
    FORM_NUMBERS,  // subject - other is within the claim's range
    FORM_ELEMENTS, // the subject points to other + count elements
    FORM_SPAN,     // or to all up to the other
    FORM_STRING,
} AuditForm;

typedef struct {
    AuditSubject subject, other;
    int64_t count, element_size;
    uint8_t form; // AuditForm
    bool may_be_null, may_be_null_if_empty;
} AuditClause;

typedef struct {
    uintptr_t begin;
    size_t size;
} AuditExtent;

// NOLINTBEGIN(bugprone-reserved-identifier): the names must not clash with the program's.

// Each operand comes as its low and its high 64 bits.
void __ai_audit_integers(const AuditClaim *claim, uint64_t a_low, uint64_t a_high, uint64_t b_low,
                         uint64_t b_high);
// Fails if `is_taken`, and shows the operands.
void __ai_audit_branch(const AuditClaim *claim, uint64_t a_low, uint64_t a_high, uint64_t b_low,
                       uint64_t b_high, uint64_t is_taken);
// Whether `rounded + rest`, truncated, fits the type that the claim gives for b.
void __ai_audit_real(const AuditClaim *claim, double rounded, double rest);
// The address was computed from `base`, which starts an object of `size` bytes unless that is unknown.
void __ai_audit_access(const AuditClaim *claim, const char *address, const char *base, size_t size,
                       size_t length);
// Likewise for a string. Returns its length.
size_t __ai_audit_string(const AuditClaim *claim, const char *address, const char *base, size_t size);

// Tests the clause if it `applies`, from the values that its subjects start at. `caller` may be NULL.
void __ai_audit_clause(const AuditClaim *claim, const AuditClause *clause, uint64_t subject, uint64_t other,
                       uint64_t applies, const void *caller);
// Tests a struct's clause unless the current call from outside has written one of its members.
void __ai_audit_found_struct(const AuditClaim *claim, const AuditClause *clause, uintptr_t record);
// Tests it if that call has written all of them, and now returns.
void __ai_audit_left_struct(const AuditClaim *claim, const AuditClause *clause, uintptr_t record,
                            size_t is_from_outside);
// At the start of an exported function. Gives whether the call is from outside, for the return.
size_t __ai_audit_call(const void *caller);
void __ai_audit_return(size_t is_from_outside);
void __ai_audit_write(const char *address, size_t length);

// A function passes what `enter` gave to `leave` when it returns.
size_t __ai_audit_enter(void);
void __ai_audit_leave(size_t depth);
void __ai_audit_local(const char *begin, size_t size);
// Forgets the locals below the caller's stack pointer, after a jump or the end of a variable-length array.
void __ai_audit_unwind(const char *stack_pointer);

// The program defines it. It ends with a `begin` of 0.
extern const AuditExtent __ai_audit_globals[];

// NOLINTEND(bugprone-reserved-identifier)

#endif
