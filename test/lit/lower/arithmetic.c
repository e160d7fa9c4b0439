// UBSan's handlers become checks, and nothing else of them is left.
// RUN: %ai -w %arg-dump=cfa %s | FileCheck %s --implicit-check-not=ubsan --implicit-check-not=allocate

// CHECK-LABEL: function sum(a%1:i32, b%2:i32)
// CHECK-NEXT: L0
// CHECK-NEXT: -> L1
// CHECK-NEXT: check overflow signed a%1 + b%2 at [[#@LINE+5]]:14
// CHECK-NEXT: = a%1 + b%2 no-wrap
// CHECK-NEXT: :=
// CHECK-NEXT: L1({{.*}}) exit
int sum(int a, int b) {
    return a + b;
}

// CHECK-LABEL: function folded(
// CHECK: check divisor 0
// CHECK: check overflow signed 2147483647 + 1
// CHECK: check shift 1 by 40 with-base
// CHECK: check float-to-int 1e+20 to i32
void folded(int x) {
    x = 1 / 0;
    x = 2147483647 + 1;
    x = 1 << 40;
    x = (int)1e20;
}

// Wide operands reach the handler through memory.
// CHECK-LABEL: function wide(
// CHECK: check overflow signed [[W:w%[0-9]+]] * [[W]]
// CHECK: check float-to-int x%{{[0-9]+}} to i32
int wide(long a, long double x) {
    __int128 w = a;
    w = w * w;
    return (int)x;
}

// CHECK-LABEL: function shifts(
// CHECK: check shift a%1 by n%3 with-base at
// CHECK-NEXT: check shift u%2 by n%3 at
// CHECK-NOT: check
void shifts(int a, unsigned u, long n) {
    a = a << n;
    u = u << n;
}

// Clang does not instrument this product.
// CHECK-LABEL: function promoted(
// CHECK: check overflow signed %{{[0-9]+}} * %
int promoted(short a, short b) {
    return a * b;
}

// CHECK-LABEL: function difference(
// CHECK-NOT: {{check|to-integer}}
// CHECK: distance p%1 - q%2
// CHECK-NOT: check
long difference(int *p, int *q) {
    return p - q;
}

// CHECK-LABEL: function magnitude(
// CHECK: check overflow signed 0 - x%1
// CHECK-NEXT: = abs x%1
int magnitude(int x) {
    return __builtin_abs(x);
}

// CHECK-LABEL: function narrow(
// CHECK: check overflow signed {{.*}} + -1 at
_BitInt(7) narrow(_BitInt(7) x) {
    return x + (_BitInt(7))-1;
}
