// RUN: %ai -w %arg-dump=cfa %s | FileCheck %s
struct queue {
    int items[4];
    int count, crc32;
    int rest[1];
};

// CHECK-LABEL: function field(
// CHECK: = q%1 + 0 'items'
// CHECK-NEXT: field of 16 bytes
// CHECK-NEXT: check index signed i%2 < 4 'items' at [[#@LINE+4]]:5
// CHECK: check not-null q%1 at [[#@LINE+3]]:5
// CHECK-NEXT: check write of 4 bytes at %{{[0-9]+}} at [[#@LINE+2]]:5
void field(struct queue *q, int i) {
    q->items[i] = 0;
}

// The last array may be flexible. A number after a field's name is LLVM's only if the name was taken.
// CHECK-LABEL: function names(
// CHECK: + 16 'count'
// CHECK: + 20 'crc32'
// CHECK-NOT: {{field of|check index}}
void names(struct queue *q, int count) {
    q->count = count;
    q->crc32 = 0;
    q->rest[5] = 0;
}

// CHECK-LABEL: function constant_indices(
// CHECK: check index signed 1 < 3 'grid'
// CHECK-NEXT: check index signed 7 < 5 'grid'
// CHECK: check index signed 3 <= 3 'grid'
void *constant_indices(void) {
    static int grid[3][5];
    grid[1][7] = 0;
    return &grid[3];
}

// CHECK-LABEL: function copy(
// CHECK: check not-null s%2 'memcpy'
// CHECK: check write of n%3 bytes at d%1 'memcpy'
// CHECK-NEXT: copy n%3 bytes from s%2 to d%1
void copy(char *d, const char *s, __SIZE_TYPE__ n) {
    __builtin_memcpy(d, s, n);
}

// The cast is what lets the address escape, so it must stay.
// CHECK-LABEL: function hidden_address(
// CHECK: %[[#BITS:]]:{{.*}} = to-integer
// CHECK-NEXT: havoc(%[[#BITS]]) writes
int hidden_address(void) {
    int x = 0;
    __asm__ volatile("" : : "r"((__UINTPTR_TYPE__)&x) : "memory");
    return x;
}
