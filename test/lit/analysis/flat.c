// What a function does still counts after it has passed a hard limit, for its callers and its callees too.
// RUN: %ai -w %arg-report=all %arg-budget=1 %arg-sarif=%t.sarif %s && %sarif %t.sarif | FileCheck %s
// RUN: FileCheck %s --check-prefix=LIMIT < %t.sarif
// RUN: %sarif %t.sarif | FileCheck %s --check-prefix=PROVED
// RUN: %ai -w %arg-report=all %arg-budget=1 %arg-entry=start %arg-sarif=%t.sarif %s
// RUN: %sarif %t.sarif | FileCheck %s
// LIMIT: 'huge' was analysed coarsely because a budget ran out
void *malloc(__SIZE_TYPE__);
void *memset(void *, int, __SIZE_TYPE__);
int input(void);
static int table[8], by_name = 1, by_pointer = 1;

#define TEN(x) x x x x x x x x x x
#define ALLOCATE if (!(*all++ = malloc(1))) return;

static int callee(int d) {
    return 10 / d; // CHECK-DAG: flat.c:[[@LINE]]:{{[0-9]+}} division-by-zero {{unproved|warning}}
}

static int callback(int d) {
    return 10 / d; // CHECK-DAG: flat.c:[[@LINE]]:{{[0-9]+}} division-by-zero {{unproved|warning}}
}

static void huge(char **all, int *out) {
    TEN(TEN(TEN(ALLOCATE ALLOCATE)))
    int i = input(), *p = i ? &by_pointer : out, (*call)(int) = i ? callback : 0;
    char small[4];
    *p = by_name = 0;
    callee(i);
    if (call)
        call(0);
    if (i >= 0 && i < 8)
        table[i] = 1; // PROVED-NOT: flat.c:[[@LINE]]:
    for (int j = 0; j <= 8; j++)
        table[j] = 1; // CHECK-DAG: flat.c:[[@LINE]]:{{[0-9]+}} out-of-bounds {{unproved|warning}}
    // This holds, but a flat run remembers nothing of memory.
    small[0] = 1;
    table[0] = 10 / small[0]; // CHECK-DAG: flat.c:[[@LINE]]:{{[0-9]+}} division-by-zero unproved
    memset(small, 0, i); // CHECK-DAG: flat.c:[[@LINE]]:{{[0-9]+}} out-of-bounds {{unproved|warning}}
}

unsigned start(char **all) {
    int local = 1;
    huge(all, &local);
    unsigned sum = 10 / local; // CHECK-DAG: flat.c:[[@LINE]]:{{[0-9]+}} division-by-zero {{unproved|warning}}
    sum += 10 / by_name;       // CHECK-DAG: flat.c:[[@LINE]]:{{[0-9]+}} division-by-zero {{unproved|warning}}
    sum += 10 / by_pointer;    // CHECK-DAG: flat.c:[[@LINE]]:{{[0-9]+}} division-by-zero {{unproved|warning}}
    return sum;
}
