// Why a check was not proved: the data from which its message is written, if it is ever shown.
#ifndef AI_PLUGIN_ENGINE_CORE_ALARM_H
#define AI_PLUGIN_ENGINE_CORE_ALARM_H

#include "plugin/program/settings.h"
#include "plugin/state/numbers/bounds.h"

// With what `values` holds.
typedef enum {
    ALARM_INDEX_NEGATIVE, // the index, the length
    ALARM_INDEX_PAST_END, // likewise
    ALARM_BEFORE_OBJECT,  // the offset, the length of the access, the size of the object
    ALARM_PAST_OBJECT,    // likewise
    ALARM_UNKNOWN_OBJECT, // the offset, the length
    ALARM_UNTERMINATED,
    ALARM_UNKNOWN_FORMAT,
    ALARM_NEGATIVE_LENGTH, // the length
    ALARM_ABSOLUTE,        // the operand
    ALARM_NULL,
    ALARM_ZERO_DIVISOR,   // the divisor
    ALARM_OVERFLOW,       // the operands, the exact result
    ALARM_SHIFT_AMOUNT,   // the shifted value, the amount
    ALARM_SHIFT_NEGATIVE, // likewise
    ALARM_SHIFT_OVERFLOW, // likewise
    ALARM_CONVERSION,     // the value
    ALARM_ASSERTION,
    ALARM_REQUIREMENT, // of a contract
    ALARM_NOT_MODELLED,
    ALARM_ABANDONED, // with its function
} AlarmKind;

typedef struct {
    Bounds values[3];
    Verdict verdict;
    AlarmKind kind;
    Origin origin;    // of the bound that allows the fault
    SiteId loop_test; // that let the unrolled iteration run in which this was seen, or 0
    ObjectId object;
    const char *text;   // the field that the access leaves, or what is asserted or required
    const char *callee; // the function that makes the access, or NULL
    uint32_t argument;  // then, which of the call's arguments is at fault, from 1
    bool is_write;
} Alarm;

// For a fault that is possible, and is certain if `is_certain`.
static inline Verdict verdict_of(bool is_certain, Origin origin) {
    if (is_certain)
        return VERDICT_ERROR;
    return origin_is_evidence(origin) ? VERDICT_WARNING : VERDICT_UNPROVED;
}

#endif
