// The invariants of published worked examples, with zones and octagons.
// RUN: %ai -w %arg-domain=octagon %arg-dump=invariants %s | FileCheck %s --check-prefixes=CHECK,OCTAGON
// RUN: %ai -w %arg-domain=zone %arg-dump=invariants %s | FileCheck %s --check-prefixes=CHECK,ZONE
// RUN: %emit-ir %s | %opt -passes='ai-check<domain=octagon;dump=invariants;report=errors>' \
// RUN:   | FileCheck %s --check-prefixes=CHECK,OCTAGON
int input(void);
void use(int, int);

// Oh, Invariant Generation: p - i is 0, so both end at 12.
// CHECK-LABEL: invariants of lockstep
// CHECK:       loop at line [[#@LINE+8]]
// CHECK-DAG:   i in [0, 12]
// CHECK-DAG:   p in [0, 12]
// CHECK-DAG:   {{i - p|p - i}} = 0
// CHECK-DAG:   i = 12
// CHECK-DAG:   p = 12
void lockstep(void) {
    int i = 0, p = 0;
    while (i < 12) {
        i = i + 1;
        p = p + 1;
    }
    if (input())
        use(i, p);
}

// Oh, and The Calculus of Computation: 0 <= i <= n is inductive, and gives i = n.
// CHECK-LABEL: invariants of count_to
// CHECK:       loop at line [[#@LINE+8]]
// CHECK:       i >= 0
// CHECK-NEXT:  n - i >= 0
// CHECK:       n - i = 0
void count_to(int n) {
    if (n < 0)
        return;
    int i = 0;
    while (i < n)
        i = i + 1;
    if (input())
        use(i, n);
}

// A sum is what octagons add to zones.
// CHECK-LABEL: invariants of mirror
// OCTAGON:     {{i \+ j|j \+ i}} = 99
// ZONE-NOT:    {{i \+ j|j \+ i}} = 99
void mirror(void) {
    int j = 99;
    for (int i = 0; i < 100; i++)
        use(i, j--);
}
