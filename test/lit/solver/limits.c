// A query whose circuit is too large is not asked. Its check stays open and the report says so; others go on.
// RUN: %ai %arg-effort=deep %arg-report=all %arg-checks=assertion %s 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not="'small' was" --implicit-check-not="limits.c:11:"
#include <assert.h>

#define TEN(x) x x x x x x x x x x

// The same identity as below, which only the solver proves.
void small(unsigned a, unsigned b) {
    unsigned sum = (a ^ b) + 2 * (a & b);
    assert(sum == a + b);
}

// CHECK-DAG: 'large' was analysed coarsely because a budget ran out
void large(unsigned long long a, unsigned long long b) {
    TEN(TEN(a = a * a + b; b = a * b + 1;))
    // CHECK-DAG: limits.c:[[@LINE+1]]:{{.*}}not proved
    assert((a ^ b) + 2 * (a & b) == a + b);
}
