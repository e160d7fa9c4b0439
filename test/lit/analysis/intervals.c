// The invariants of published worked examples, with intervals.
// RUN: %ai -w %arg-domain=interval %arg-dump=invariants %s | FileCheck %s
// RUN: %emit-ir %s | %opt -passes='ai-check<domain=interval;dump=invariants;report=errors>' | FileCheck %s
int input(void);
void use(int, int);

// Oh, Invariant Generation: widening finds y >= 0, and x ends at exactly 10.
// CHECK-LABEL: invariants of two_counters
// CHECK:       loop at line [[#@LINE+6]]
// CHECK-DAG:   x in [0, 10]
// CHECK-DAG:   y >= 0
// CHECK:       x = 10
void two_counters(void) {
    int x = 0, y = 0;
    while (x < 10) {
        x = x + 1;
        y = y + 1;
    }
    if (input())
        use(x, y);
}

// Oh: intervals do not bound p.
// CHECK-LABEL: invariants of lockstep
// CHECK:       loop at line [[#@LINE+5]]
// CHECK-DAG:   i in [0, 12]
// CHECK-DAG:   p >= 0
void lockstep(void) {
    int i = 0, p = 0;
    while (i < 12) {
        i = i + 1;
        p = p + 1;
    }
    if (input())
        use(i, p);
}

// The Calculus of Computation, chapter 12: the invariant is 0 <= i and 0 <= n.
// CHECK-LABEL: invariants of count_to
// CHECK:       loop at line [[#@LINE+7]]
// CHECK-DAG:   n >= 0
// CHECK-DAG:   i >= 0
void count_to(int n) {
    if (n < 0)
        return;
    int i = 0;
    while (i < n)
        i = i + 1;
    if (input())
        use(i, n);
}

// The same chapter: j + 2n <= 4 has no solution with j >= 5 and n >= 0.
// CHECK-LABEL: invariants of context
// CHECK-NOT:   at line [[#@LINE+3]]
void context(short j, short n) {
    if (n >= 0 && j >= 5 && j + 2 * n <= 4)
        use(j, n);
}

// Sutre, Software Verification, the running example: x is positive throughout, and so is y at the end.
// CHECK-LABEL: invariants of running_example
// CHECK:       loop at line [[#@LINE+10]]
// CHECK-DAG:   x in [1, 2147483646]
// CHECK-DAG:   y >= 1
// CHECK:       at line [[#@LINE+12]]
// CHECK-NEXT:  y in [1, 2147483646]
void running_example(int y) {
    int x = 1;
    if (y <= 10) {
        y = 10;
    } else {
        while (x < y) {
            x = 2 * x;
            y = y - 1;
        }
    }
    x = y + 1;
    use(x, 0);
}
