// Evaluates claims, and ends the run at the first that breaks or at the first fault.
#include "runtime/audit/objects.h"
#include "runtime/audit/report.h"

#include <stdio.h>

// Wide enough for any operand, signed or not.
typedef struct {
    Natural magnitude;
    bool is_negative;
} Number;

static bool ends_run(const AuditClaim *claim, bool holds) {
    if (claim->expectation == EXPECT_HARMLESS_FAILURE)
        return holds;
    return !holds || claim->expectation == EXPECT_FAULT;
}

static Number number_of(Integer value) {
    return (Number){value < 0 ? -(Natural)value : (Natural)value, value < 0};
}

static Number read_operand(const AuditClaim *claim, unsigned index, uint64_t low, uint64_t high) {
    Natural bits = (Natural)high << 64 | low;
    if (!claim->is_signed[index] || !claim->bits[index])
        return (Number){bits, false};
    unsigned unused = 128U - claim->bits[index];
    return number_of((Integer)(bits << unused) >> unused);
}

static const char *decimal(Number number, char text[static INTEGER_TEXT_SIZE]) {
    char *start = text + INTEGER_TEXT_SIZE - 1;
    *start = '\0';
    do
        *--start = (char)('0' + number.magnitude % 10);
    while (number.magnitude /= 10);
    if (number.is_negative)
        *--start = '-';
    return start;
}

static _Noreturn void end_with_operands(const AuditClaim *claim, bool holds, const Number operands[2]) {
    char values[VALUES_SIZE] = "", digits[INTEGER_TEXT_SIZE];
    for (unsigned i = 0; i < 2; i++) {
        const char *name = ai_audit_text(claim, TEXT_NAME_A + i);
        size_t used = length_within(values, sizeof values);
        if (*name)
            (void)snprintf(values + used, sizeof values - used, "%s%.128s = %s", used ? ", " : "", name,
                           decimal(operands[i], digits));
    }
    ai_audit_end_run(claim, holds, values);
}

// The range of the unsigned type of 128 bits is given as [0, INTEGER_MAX].
static bool is_within(Number number, Range range) {
    if (number.is_negative && number.magnitude)
        return number.magnitude <= (Natural)INTEGER_MAX + 1 && range.low <= (Integer)-number.magnitude &&
               (Integer)-number.magnitude <= range.high;
    if (number.magnitude > (Natural)INTEGER_MAX)
        return range.low == 0 && range.high == INTEGER_MAX;
    return range.low <= (Integer)number.magnitude && (Integer)number.magnitude <= range.high;
}

static bool is_sum_within(Number a, Number b, Range range) {
    if (a.is_negative == b.is_negative)
        return !__builtin_add_overflow(a.magnitude, b.magnitude, &a.magnitude) && is_within(a, range);
    return is_within(a.magnitude < b.magnitude ? (Number){b.magnitude - a.magnitude, b.is_negative}
                                               : (Number){a.magnitude - b.magnitude, a.is_negative},
                     range);
}

static bool is_product_within(Number a, Number b, Range range) {
    Number product = {.is_negative = a.is_negative != b.is_negative};
    return !__builtin_mul_overflow(a.magnitude, b.magnitude, &product.magnitude) && is_within(product, range);
}

static bool is_below(Number number, Natural limit) {
    return !number.is_negative && number.magnitude < limit;
}

static bool evaluate(const AuditClaim *claim, Number a, Number b) {
    switch ((AuditTest)claim->test) {
    case TEST_VALUE:
        return is_within(a, claim->range);
    case TEST_SUM:
        return is_sum_within(a, b, claim->range);
    case TEST_DIFFERENCE:
        return is_sum_within(a, (Number){b.magnitude, !b.is_negative}, claim->range);
    case TEST_PRODUCT:
        return is_product_within(a, b, claim->range);
    case TEST_QUOTIENT:
        return b.magnitude != 1 || is_product_within(a, b, claim->range);
    case TEST_INDEX:
        return is_below(a, b.magnitude);
    case TEST_INDEX_OR_END:
        return !a.is_negative && a.magnitude <= b.magnitude;
    case TEST_NOT_ZERO:
        return a.magnitude != 0;
    case TEST_NOT_NULL:
        return a.magnitude != 0 || (claim->bits[1] && b.magnitude == 0);
    case TEST_SHIFT_COUNT:
        return is_below(b, claim->bits[0]);
    case TEST_SHIFT:
        return is_below(b, claim->bits[0]) && !a.is_negative &&
               is_product_within(a, (Number){(Natural)1 << b.magnitude, false}, claim->range);
    case TEST_NEVER:
        break;
    }
    return false;
}

void __ai_audit_integers(const AuditClaim *claim, uint64_t a_low, uint64_t a_high, uint64_t b_low,
                         uint64_t b_high) {
    Number operands[] = {read_operand(claim, 0, a_low, a_high), read_operand(claim, 1, b_low, b_high)};
    bool holds = evaluate(claim, operands[0], operands[1]);
    if (ends_run(claim, holds))
        end_with_operands(claim, holds, operands);
}

void __ai_audit_branch(const AuditClaim *claim, uint64_t a_low, uint64_t a_high, uint64_t b_low,
                       uint64_t b_high, uint64_t is_taken) {
    if (is_taken)
        __ai_audit_integers(claim, a_low, a_high, b_low, b_high);
}

void __ai_audit_real(const AuditClaim *claim, double rounded, double rest) {
    long double value = (long double)rounded + rest;
    long double half = (long double)((Natural)1 << (claim->bits[1] - 1));
    long double least = claim->is_signed[1] ? -half : 0, limit = claim->is_signed[1] ? half : 2 * half;
    // For the widest types, `least - 1` rounds to `least`.
    bool holds = (value >= least || value > least - 1) && value < limit;
    if (!ends_run(claim, holds))
        return;
    char values[VALUES_SIZE];
    (void)snprintf(values, sizeof values, "%.128s = %.17g", ai_audit_text(claim, TEXT_NAME_A), rounded);
    ai_audit_end_run(claim, holds, values);
}

static bool contains(AuditExtent object, uintptr_t address, size_t length) {
    return address - object.begin <= object.size && length <= object.size - (address - object.begin);
}

// A base from the table may have strayed from its own object, so it counts only if the address is in none.
static AuditExtent object_for(const char *address, const char *base, size_t size) {
    if (size != AUDIT_UNKNOWN_SIZE)
        return (AuditExtent){(uintptr_t)base, size};
    AuditExtent hit = ai_audit_find_object((uintptr_t)address);
    if (base == address || (hit.begin && contains(hit, (uintptr_t)address, 1)))
        return hit;
    AuditExtent home = ai_audit_find_object((uintptr_t)base);
    return home.begin && contains(home, (uintptr_t)base, 0) ? home : hit;
}

static _Noreturn void end_with_access(const AuditClaim *claim, const char *what, const char *address,
                                      AuditExtent object) {
    char values[VALUES_SIZE];
    (void)snprintf(values, sizeof values, "%s at offset %td of an object of %zu bytes", what,
                   (ptrdiff_t)((uintptr_t)address - object.begin), object.size);
    ai_audit_end_run(claim, false, values);
}

void __ai_audit_access(const AuditClaim *claim, const char *address, const char *base, size_t size,
                       size_t length) {
    AuditExtent object = object_for(address, base, size);
    if (!length || !object.begin || contains(object, (uintptr_t)address, length))
        return;
    char what[INTEGER_TEXT_SIZE];
    (void)snprintf(what, sizeof what, "%zu byte%s", length, length == 1 ? "" : "s");
    end_with_access(claim, what, address, object);
}

size_t __ai_audit_string(const AuditClaim *claim, const char *address, const char *base, size_t size) {
    AuditExtent object = object_for(address, base, size);
    if (!object.begin)
        return length_within(address, SIZE_MAX);
    size_t offset = (uintptr_t)address - object.begin;
    size_t room = offset < object.size ? object.size - offset : 0, length = length_within(address, room);
    if (length == room)
        end_with_access(claim, "an unterminated string", address, object);
    return length;
}
