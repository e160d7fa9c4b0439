// An open check names the writer that breaks the clause it needs, and is read first.
// RUN: %ai-check --report=all %s 2>&1 | FileCheck %s --implicit-check-not=warning:
#include <assert.h>
#include <stdlib.h>

struct ring { char *slots; unsigned size, head; };

int area(int width, int height) {
    // CHECK: causes.c:[[@LINE+1]]:{{.*}} remark: multiplication
    return width * height;
}

int ring_open(struct ring *r, unsigned size) {
    char *slots = size ? malloc(size) : 0;
    if (!slots)
        return -1;
    *r = (struct ring){slots, size, 0};
    return 0;
}

void ring_put(struct ring *r, char c) {
    // CHECK: causes.c:[[#PUT:@LINE+1]]:{{.*}} remark: write of 1 byte
    r->slots[r->head] = c;
    if (++r->head == r->size)
        r->head = 0;
}

void ring_seek(struct ring *r, const unsigned *places) {
    // CHECK: causes.c:[[@LINE+1]]:{{.*}} note: 'ring_seek' may break 'struct ring: head <{{=?}} size'
    r->head = places[0] ^ places[1];
}

// What only a caller outside can break is a requirement, and no warning.
int share(int parts) {
    // CHECK: causes.c:[[@LINE+1]]:{{.*}} remark: the assertion holds if callers keep the interface: 'share: parts >= 1'
    assert(parts > 0);
    return 100 / parts;
}

// CHECK: read these first:
// CHECK-NEXT: 1. {{.*}}causes.c:[[#PUT]]:
// CHECK-NEXT: 2. {{.*}} multiplication
