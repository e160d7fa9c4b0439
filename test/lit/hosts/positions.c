// The caret is where the user wrote the operation, or the macro that holds it.
// RUN: %ai -Wno-division-by-zero %s 2>&1 | FileCheck %s --strict-whitespace
// RUN: %clang -E %s -o %t.i && %ai -Wno-division-by-zero %t.i 2>&1 | FileCheck %s --check-prefix=PREPROCESSED
// RUN: %ai -xc - < %S/../Inputs/fault.c 2>&1 | FileCheck %s --check-prefix=STDIN
// STDIN: <stdin>:3:14: warning: {{.*}} [ai-division-by-zero]
// STDIN-NEXT: return x / zero;

#define RATIO(a, b) ((a) / (b))

int in_macro(int x) {
    return RATIO(x, 0);
}
// CHECK-DAG: positions.c:[[#@LINE-2]]:12: warning: {{.*}} [ai-division-by-zero]{{[[:space:]].*}} return RATIO(x, 0);{{[[:space:]]+}}|            ^
// PREPROCESSED-DAG: positions.c:[[#@LINE-3]]:{{[0-9]+}}: warning: {{.*}} [ai-division-by-zero]

#line 500 "zz-grammar.y"
int generated(int x) {
    return x % 0;
}
// CHECK-DAG: zz-grammar.y:501:14: warning: {{.*}} [ai-division-by-zero]{{[[:space:]].*}} return x % 0;{{[[:space:]]+}}|              ^
// PREPROCESSED-DAG: zz-grammar.y:501:14: warning: {{.*}} [ai-division-by-zero]
