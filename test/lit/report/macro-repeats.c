// One fault in a macro's argument is shown once, however often the macro uses it.
// RUN: %ai %s 2>&1 | FileCheck %s
#define BOTH(x) ((x) & (x))

int twice(int i) {
    static int table[4];
    return BOTH(table[i % 8]);
}
// CHECK:     warning: index 'i % 8'
// CHECK-NOT: warning: index
