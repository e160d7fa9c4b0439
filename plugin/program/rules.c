#include "plugin/program/rules.h"

#include <string.h>

static const RuleInfo RULES[RULE_COUNT] = {
    [RULE_OUT_OF_BOUNDS] =
        {.name = "out-of-bounds",
         .title = "Access outside an array or object",
         .description = "An index or pointer reads or writes outside the array or object that it belongs to.",
         .help = "Before the access, test that the index is at least 0 and less than the number of elements.",
         .cwe = {125, 787},
         .security_severity = "8.1",
         .is_default = true},
    [RULE_DIVISION_BY_ZERO] = {.name = "division-by-zero",
                               .title = "Integer division by zero",
                               .description =
                                   "The right operand of an integer division or remainder is zero.",
                               .help = "Handle a divisor of zero before the division.",
                               .cwe = {369},
                               .security_severity = "5.5",
                               .is_default = true},
    [RULE_SIGNED_OVERFLOW] =
        {.name = "signed-overflow",
         .title = "Signed integer overflow",
         .description = "The result of a signed sum, difference, product, quotient or negation does not fit "
                        "its type, which is undefined behaviour.",
         .help = "Bound the operands first, compute in a wider type, or use __builtin_add_overflow and its "
                 "kin. Use an unsigned type where wrapping is intended.",
         .cwe = {190, 191},
         .security_severity = "6.5",
         .is_default = true},
    [RULE_INVALID_SHIFT] =
        {.name = "invalid-shift",
         .title = "Invalid shift",
         .description = "A shift count is negative or not less than the width of the type, or a signed left "
                        "shift has a negative operand or overflows.",
         .help = "Bound or mask the count, and shift unsigned values, as in 1u << n.",
         .cwe = {1335},
         .security_severity = "5.5",
         .is_default = true},
    [RULE_ASSERTION] = {.name = "assertion",
                        .title = "Failing assertion",
                        .description = "The condition of an assert() is false.",
                        .help = "Fix the code that leads to the assertion, or handle the case as an error "
                                "if input can cause it.",
                        .cwe = {617},
                        .security_severity = "5.3",
                        .is_default = true},
    [RULE_NULL_DEREFERENCE] =
        {.name = "null-dereference",
         .title = "Null pointer dereference",
         .description = "A null pointer is used to read or write memory.",
         .help = "Test the pointer before its use, above all the result of an allocation or a search.",
         .cwe = {476},
         .security_severity = "5.5",
         .is_default = true},
    [RULE_FLOAT_TO_INT] = {.name = "float-to-int",
                           .title = "Floating-point value out of an integer's range",
                           .description =
                               "A floating-point value that is NaN, infinite or too large is converted to an "
                               "integer type, which is undefined behaviour.",
                           .help =
                               "Convert only after a test that NaN fails too, such as x >= LOW && x <= HIGH.",
                           .cwe = {681},
                           .security_severity = "4.0",
                           .is_default = true},
    [RULE_UNSIGNED_OVERFLOW] =
        {.name = "unsigned-overflow",
         .title = "Unsigned integer wrap-around",
         .description = "The result of unsigned arithmetic wraps around. C defines this, but in a size or an "
                        "index it is usually a fault.",
         .help = "Bound the operands first, or use __builtin_add_overflow and its kin.",
         .cwe = {190, 191},
         .security_severity = "3.7"},
    [RULE_LOSSY_CONVERSION] =
        {.name = "lossy-conversion",
         .title = "Implicit conversion that changes a value",
         .description = "An implicit conversion between integer types drops bits or changes the sign.",
         .help = "Test that the value fits the target type, or write a cast where the change is intended.",
         .cwe = {197, 195},
         .security_severity = "3.7"},
};

const RuleInfo *rule_info(Rule rule) {
    return &RULES[rule];
}

RuleSet default_rules(void) {
    RuleSet rules = 0;
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        rules |= (RuleSet)RULES[rule].is_default << rule;
    return rules;
}

const char *verdict_name(Verdict verdict) {
    static const char *const NAMES[VERDICT_COUNT] = {
        [VERDICT_UNREACHABLE] = "unreachable", [VERDICT_PROVED] = "proved", [VERDICT_UNPROVED] = "unproved",
        [VERDICT_WARNING] = "warning",         [VERDICT_ERROR] = "error",
    };
    return NAMES[verdict];
}

Rule rule_named(const char *name) {
    Rule rule = 0;
    while (rule < RULE_COUNT && strcmp(RULES[rule].name, name) != 0)
        rule++;
    return rule;
}

const char *rung_name(Rung rung) {
    static const char *const NAMES[RUNG_COUNT] = {[RUNG_BASE] = "base",
                                                  [RUNG_POLYHEDRA] = "polyhedra",
                                                  [RUNG_BACKWARD] = "backward",
                                                  [RUNG_UNROLLING] = "unrolling",
                                                  [RUNG_DECISION_TREES] = "decision-trees",
                                                  [RUNG_SYMBOLIC] = "symbolic",
                                                  [RUNG_REFINEMENT] = "refinement",
                                                  [RUNG_LEAST_INVARIANTS] = "least-invariants",
                                                  [RUNG_INTERFACES] = "interfaces"};
    return NAMES[rung];
}

Verdict verdict_named(const char *name) {
    Verdict verdict = 0;
    while (verdict < VERDICT_COUNT && strcmp(verdict_name(verdict), name) != 0)
        verdict++;
    return verdict;
}
