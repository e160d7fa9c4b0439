// SARIF names the rung that proved a check. Each function is beyond the rungs before its own.
// RUN: %ai -w %arg-report=checks %arg-checks=assertion %arg-sarif=%t.sarif %s
// RUN: %sarif --rungs %t.sarif | FileCheck %s --match-full-lines
//
// There is no ladder at the least effort, nor with a pinned domain.
// RUN: %ai -w %arg-effort=fast %arg-report=checks %arg-sarif=%t.sarif %s
// RUN: %sarif --rungs %t.sarif | not grep -Ev 'unproved|warning|base'
// RUN: %ai -w %arg-domain=octagon %arg-report=checks %arg-sarif=%t.sarif %s
// RUN: %sarif --rungs %t.sarif | not grep -Ev 'unproved|warning|base'
#include <assert.h>

int input(void);

// An open check has no rung.
void open(int n) {
    // CHECK: [[#@LINE+1]] unproved
    assert(n != 7);
}

void base(unsigned char n) {
    // CHECK: [[#@LINE+1]] proved base
    assert(n < 256);
}

void polyhedra(void) {
    int in = 0, out = 0;
    for (; in < 100000 && input(); in++)
        out += input() ? 1 : 3;
    // CHECK: [[#@LINE+1]] proved polyhedra
    assert(out <= 3 * in);
}

void backward(int wide, int i) {
    int limit = wide > 0 ? 64 : 4;
    if (i >= limit || wide > 0)
        return;
    // CHECK: [[#@LINE+1]] proved backward
    assert(i < 4);
}

void unrolling(unsigned value) {
    int digits = 0;
    do
        digits++;
    while (value /= 10);
    // CHECK: [[#@LINE+1]] proved unrolling
    assert(digits <= 10);
}

void trees(void) {
    int x = 0, y = 0;
    for (; y >= 0; x++)
        y += x <= 50000 ? 1 : -1;
    // CHECK: [[#@LINE+1]] proved decision-trees
    assert(x == 100003);
}
