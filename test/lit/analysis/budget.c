// A budget that runs out costs proofs, never faults, and the report says so.
// RUN: %ai -w %arg-report=all %arg-sarif=%t.sarif %s && %sarif %t.sarif | FileCheck %s --check-prefix=FULL
// RUN: %ai %arg-report=all %arg-budget=1 %s 2>&1 | FileCheck %s
// RUN: %ai -w %arg-budget=1 %arg-sarif=%t.sarif %s && FileCheck %s --check-prefix=SARIF < %t.sarif
static int table[8];

#define SPIN(name, body) for (int name = 0; name < n; name++) body

static void clear(int *cell) {
    *cell = 0;
}

int run(int n) {
    int j = 0, d = 1;
    SPIN(a, SPIN(b, SPIN(c, SPIN(e, table[0] ^= a ^ b ^ c ^ e;))))
    for (int i = 0; i < 8 && i < n; i++) {
        table[j++] = 0;
        clear(&d);
    }
    return 10 / d;
}

// FULL-NOT:  budget.c:17
// FULL:      budget.c:20:{{[0-9]+}} division-by-zero warning
// FULL-NOT:  budget.c:17
// CHECK-DAG: budget.c:17:{{.*}} is not proved to be within 'table'
// CHECK-DAG: budget.c:20:{{.*}} divisor 'd'
// CHECK-DAG: 'run' was analysed coarsely because a budget ran out
// SARIF:     'run' was analysed coarsely because a budget ran out
