// What a failure needs of the inputs. Each answer is for the line after its RUN line.
// DEFINE: %{says} = FileCheck %s --match-full-lines --check-prefix
#include <assert.h>

int table[10];
int next(void);

void through_a_loop(int n, int limit) {
    if (n > limit)
        return;
    for (int i = 0; i < n; i++)
        // RUN: %ai-check explain %s:%(line+1) | %{says}=LOOP
        table[i] = 0;
    // LOOP:      to settle it: {{.*}}
    // LOOP-NEXT: It can fail only if 'n' >= 11 and 'n' <= 'limit'.
}

int either_end(int i) {
    // RUN: %ai-check explain %s:%(line+1) | %{says}=ENDS
    return table[i];
    // ENDS: It can fail only if 'i' <= -1, or if 'i' >= 10.
}

int wraps(unsigned n) {
    // RUN: %ai-check explain %s:%(line+1) | %{says}=WRAPS
    return table[n - 1];
    // WRAPS: It can fail only if 'n' >= 11, or if 'n' == 0.
}

int equal(int a, int b) {
    // RUN: %ai-check explain %s:%(line+1) | %{says}=EQUAL
    return 100 / (a - b);
    // EQUAL: It can fail only if 'a' == 'b'.
}

int only_reached(const int *p, int flag) {
    // RUN: %ai-check explain %s:%(line+1) | %{says}=REACHED
    return flag ? *p : 0;
    // REACHED: It can fail only if 'flag' != 0.
}

void result_of_a_call(_Bool is_strict) {
    int got = next();
    if (is_strict)
        // RUN: %ai-check explain %s:%(line+1) | %{says}=CALL
        assert(got < 5);
    // CALL: It can fail only if 'got' >= 5 and 'is_strict' == 1.
}

int one_name_for_two_values(int n) {
    if (n < 3)
        return 0;
    n = next();
    // RUN: %ai-check explain %s:%(line+1) | %{says}=TWICE
    return 100 / n;
    // TWICE: It can fail only if 'n' (from [[@LINE-3]]:9) == 0 and 'n' (on entry) >= 3.
}

int adjacent_cases(const int *p, int kind) {
    if (kind != 1 && kind != 2)
        return 0;
    // RUN: %ai-check explain %s:%(line+1) | %{says}=ADJACENT
    return *p;
    // ADJACENT: It can fail only if 'kind' >= 1 and 'kind' <= 2.
}

// Cases that cover every input say nothing.
int every_case(int kind) {
    int divisor = kind > 14 ? next() : next() / 2;
    // RUN: %ai-check explain %s:%(line+1) | %{says}=NONE --implicit-check-not='{{.*}}only if{{.*}}'
    return 100 / divisor;
}

// A result in a loop has many values, so it is no input.
void no_condition(void) {
    for (int got; (got = next());)
        // RUN: %ai-check explain %s:%(line+1) | %{says}=NONE --implicit-check-not='{{.*}}only if{{.*}}'
        table[got] = 0;
    // NONE: to settle it: {{.*}}
}
