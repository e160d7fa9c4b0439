// The checks of unused static functions and of inline definitions are counted.
// RUN: %ai -w %s %arg-report=checks %arg-sarif=%t.sarif && %sarif %t.sarif | FileCheck %s

static int unused(int x) {
    return 7 / x; // CHECK-DAG: bodies.c:[[#@LINE]]:14 division-by-zero
}

inline int inline_definition(int x) {
    return 7 / x; // CHECK-DAG: bodies.c:[[#@LINE]]:14 division-by-zero
}

extern inline __attribute__((gnu_inline)) int redefined(int x) {
    return x;
}

int redefined(int x) {
    return 7 / x; // CHECK-DAG: bodies.c:[[#@LINE]]:14 division-by-zero
}

int tentative[4];

int caller(int x) {
    tentative[4] = 0; // CHECK-DAG: bodies.c:[[#@LINE]]:5 out-of-bounds error
    return 0;
}
