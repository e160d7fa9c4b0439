// RUN: %ai -w %arg-dump=cfa %s | FileCheck %s
// RUN: %emit-ir %s | %opt -passes='ai-check<dump=cfa>' | FileCheck %s
// RUN: %ai -w %arg-dump=dot %s | FileCheck %s --check-prefix=DOT
#include <assert.h>

// CHECK-LABEL: function count(n%1:u32)
// CHECK: L1(i%[[#I:]]:u32) loop to L2 at [[#@LINE+9]]:5
// CHECK: = i%[[#I]] <u n%1
// CHECK: -> L1
// CHECK: i%[[#I]] := i%
// DOT-LABEL: digraph "count" {
// DOT: L1 [label="L1(i%{{.*}}", peripheries=2];
// DOT: L2 -> L1 [label="assume
unsigned count(unsigned n) {
    unsigned i;
    for (i = 0; i < n; i++)
        continue;
    return i;
}

// CHECK-LABEL: function choose(
// CHECK: assume 1 <= k%1
// CHECK-NEXT: assume k%1 <= 3
// CHECK: assume k%1 == 7
// CHECK: assume k%1 outside [1, 3]
// CHECK-NEXT: assume k%1 outside [7, 7]
// CHECK-NEXT: assume k%1 outside [1, 3]
int choose(int k) {
    switch (k) {
    case 7:
        return 2;
    case 3:
    case 1:
    case 2:
        return 1;
    }
    return 0;
}

// CHECK-LABEL: function asserted(
// CHECK: assume %{{[0-9]+}} != 0
// CHECK: assertion 'c != '"'' fails at [[#@LINE+5]]:5
// CHECK: check not-reached '0'
// DOT-LABEL: digraph "asserted" {
// DOT: assertion 'c != '\"'' fails{{.*}}style=dashed
void asserted(int c) {
    assert(c != '"');
    if (c == 1)
        assert(0);
}

// An uninitialised local is one value, and a new one in each iteration.
// CHECK-LABEL: function uninitialised(
// CHECK: loop to
// CHECK: x%[[#X:]]:i32 = havoc() uninitialised
// CHECK-NEXT: = x%[[#X]] ^ x%[[#X]]
void use(int);
void uninitialised(void) {
    for (;;) {
        int x;
        use(x ^ x);
        x = 1;
    }
}

// CHECK-LABEL: function jumps(
// CHECK: allocate @x
// CHECK: returns-twice
int setjmp(void *);
int jumps(void *buffer) {
    int x = 1;
    if (setjmp(buffer))
        return x;
    x = 2;
    return 0;
}

// CHECK: dead check in unreachable at [[#@LINE+4]]:
unsigned unreachable(unsigned x) {
    return 0;
never:
    return 1 / x;
}
