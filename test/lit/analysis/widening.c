// Each of the options on widening changes the invariant that is found.
// DEFINE: %{run} = %ai -w %arg-domain=interval %arg-dump=invariants %s
// RUN: %{run} | FileCheck %s --check-prefixes=BOUNDED,RING
// RUN: %{run} %arg-thresholds=0 | FileCheck %s --check-prefixes=BOUNDED,LOOSE-RING
// RUN: %{run} %arg-thresholds=0 %arg-narrowing=0 | FileCheck %s --check-prefixes=LOOSE,LOOSE-RING
// RUN: %{run} %arg-thresholds=0 %arg-narrowing=0 %arg-widening-delay=12 | FileCheck %s --check-prefixes=BOUNDED,RING
int input(void);

// BOUNDED:      loop at line [[#@LINE+6]]
// BOUNDED-NEXT: i in [0, 8]
// LOOSE:        loop at line [[#@LINE+4]]
// LOOSE-NEXT:   i >= 0
int count(void) {
    int i = 0;
    while (i < 8)
        i++;
    return i;
}

// RING:            loop at line [[#@LINE+6]]
// RING-NEXT:       head in [0, 5]
// LOOSE-RING:      loop at line [[#@LINE+4]]
// LOOSE-RING-NEXT: head >= 0
int ring(void) {
    int head = 0;
    while (input())
        if (input() && ++head == 6)
            head = 0;
    return head;
}
