// What declarations state of their buffers.
// RUN: %ai -w -I%build/include %arg-dump=layouts %s | FileCheck %s
// RUN: %clang -w -E -I%build/include %s -o %t.i && %ai -w %arg-dump=layouts %t.i | FileCheck %s
// RUN: %ai -w -I%build/include -DBAD='int *p AI_COUNTED_BY(m), int n' %s 2>&1 | FileCheck %s --check-prefix=NAME
// RUN: %ai -w -I%build/include -DBAD='int n AI_STRING' %s 2>&1 | FileCheck %s --check-prefix=TYPE
#include <ai.h>

#ifdef BAD
// NAME: stated-sizes.c:[[#@LINE+2]]:{{[0-9]+}}: AI_COUNTED_BY(m) needs a number, or an integer parameter
// TYPE: stated-sizes.c:[[#@LINE+1]]:{{[0-9]+}}: AI_STRING is not on a pointer or an array
void bad(BAD) {}
#endif

#define KEY_SIZE (16u)
#define ACCESS(...) __attribute__((__access__(__VA_ARGS__)))
#define READS(pointer, size) ACCESS(__read_only__, pointer, size)

struct span { const char *start; long length; };

// CHECK-LABEL: record struct buffers:
// CHECK-NEXT: early at 0: {{.*}}), holds n elements{{$}}
// CHECK-NEXT: n at 8: i32{{$}}
// CHECK-NEXT: raw at 16: {{.*}}), holds n bytes or is null{{$}}
// CHECK-NEXT: name at 24: {{.*}}), string{{$}}
// CHECK-NEXT: sized at 32: {{.*}}), holds n bytes{{$}}
// CHECK-NEXT: maybe at 40: {{.*}}), holds n elements or is null{{$}}
// CHECK-NEXT: tail at 48: i16[], holds n elements{{$}}
struct buffers {
    int *early AI_COUNTED_BY(n);
    int n;
    void *raw AI_SIZED_BY_OR_NULL(n);
    const char *name AI_STRING;
    void *sized __attribute__((sized_by(n)));
    int *maybe __attribute__((counted_by_or_null(n)));
    short tail[] __attribute__((counted_by(n)));
};

// The span takes two arguments, and the definition has other names.
// CHECK-LABEL: function macros
// CHECK: p: {{.*}}), holds #4 elements{{$}}
// CHECK: key: {{.*}}), holds 16 bytes{{$}}
// CHECK: return: {{.*}}), holds #4 elements or is null{{$}}
int *macros(struct span, int *values AI_COUNTED_BY(count), int count, void *key AI_SIZED_BY(KEY_SIZE))
    AI_COUNTED_BY_OR_NULL(count);
int *macros(struct span s, int *p, int n, void *key) { return p; }

// CHECK-LABEL: function standard
// CHECK: a: {{.*}}), not null, holds #1 elements{{$}}
// CHECK: b: {{.*}}), not null, holds 4 elements{{$}}
// CHECK: c: {{.*}}), not null{{$}}
// CHECK: d: {{.*}}){{$}}
// CHECK: return: {{.*}}), not null{{$}}
__attribute__((nonnull(4), returns_nonnull))
void *standard(int n, int a[static n], int b[static 4], struct buffers *c, int d[4]) { return c; }

// CHECK-LABEL: function gnu
// CHECK: from: {{.*}}), holds #2 bytes{{$}}
// CHECK: out: {{.*}}), holds 1 elements or is null{{$}}
// CHECK: name: {{.*}}), string{{$}}
READS(1, 2) __attribute__((access(write_only, 3), null_terminated_string_arg(4)))
void gnu(const void *from, int n, int *out, const char *name) {}

// CHECK-LABEL: function first
// CHECK-NEXT: p: {{.*}}), holds #2 elements{{$}}
// CHECK-LABEL: function second
// CHECK-NEXT: p: {{.*}}){{$}}
// CHECK-LABEL: function allocate
// CHECK: return: {{.*}}), holds #1 * #2 bytes or is null{{$}}
void first(int *p, int n) READS(1, 2), second(int *p, int n, void (*hook)(int *, int) READS(1, 2));
void *allocate(int count, int size) __attribute__((alloc_size(1, 2)));
void call(void) { first(0, 0), second(0, 0, 0), allocate(1, 1); }
