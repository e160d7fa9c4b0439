// RUN: %ai -w %s %arg-sarif=%t.sarif && %sarif --flows %t.sarif | FileCheck %s
int slots[4];

// CHECK: step 0 {{.*}}code-flows.c:[[@LINE+14]]:{{.*}} in this call of 'middle'
// CHECK-NEXT: step 1 {{.*}}code-flows.c:[[@LINE+9]]:{{.*}} in this call of 'inner'
// CHECK-NEXT: step 2 {{.*}}code-flows.c:[[@LINE+3]]:
// CHECK-NEXT: step 2 {{.*}}code-flows.c:[[@LINE+3]]:{{.*}} 'slots'
static void inner(int *to, int last) {
    for (int i = 0; i <= last; i++)
        slots[i] = *to;
}

static void middle(int *to, int last) {
    inner(to, last);
}

void outer(void) {
    middle(slots, 4);
}
