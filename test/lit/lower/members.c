// Records, and the members and records of accesses.
// RUN: %ai -w %arg-dump=layouts %s | FileCheck %s
// RUN: %ai -w %arg-dump=layouts -fno-strict-aliasing %s | FileCheck %s --check-prefix=RELAXED
// RUN: %emit-ir %s | %opt -passes='ai-check<dump=layouts>' | FileCheck %s --check-prefix=OPT

// CHECK: strict aliasing
// RELAXED-NOT: strict aliasing
// RELAXED: record
// OPT-NOT: {{record|line|object}}
// OPT: function paths
// OPT-NOT: {{record|line|object}}
#include <string.h>

struct unused { int x; };
struct pair { int x; char *p; };
typedef struct {
    long n;
    struct pair in;
    union {
        int u;
        struct { short a, b; };
        struct pair choices[2];
    };
    char text[40];
    struct pair items[3];
    int bit : 3;
    struct { int z; } named;
} Whole;
struct uses { int read, taken, in_asm, atomic, in_static, measured, offset, indexed[2], decayed[2], element[2]; };

// CHECK-NOT: struct unused
// CHECK-DAG: record struct pair: 16 bytes
// CHECK-DAG: {{^}}  x at 0: i32{{$}}
// CHECK-DAG: record Whole: 152 bytes
// CHECK-DAG: {{^}}  in at 8: struct pair, addressed
// CHECK-DAG: {{^}}  items at 96: struct pair[3]{{$}}
// CHECK-DAG: record Whole.3: 32 bytes, union
// CHECK-DAG: record Whole.named: 4 bytes
// CHECK-DAG: read at 0: i32{{$}}
// CHECK-DAG: taken at 4: i32, addressed
// CHECK-DAG: in_asm at 8: i32, addressed
// CHECK-DAG: atomic at 12: i32, addressed
// CHECK-DAG: in_static at 16: i32, addressed
// CHECK-DAG: measured at 20: i32{{$}}
// CHECK-DAG: offset at 24: i32, addressed
// CHECK-DAG: indexed at 28: i32[2]{{$}}
// CHECK-DAG: decayed at 36: i32[2], addressed
// CHECK-DAG: element at 44: i32[2], addressed
// CHECK-DAG: object global: Whole
// CHECK-DAG: object pairs: struct pair
// CHECK-DAG: object kept: Whole
// CHECK-DAG: object sparse: Whole
Whole global = {.a = 1};
struct pair pairs[4];
struct uses used;
int *pointer = &used.in_static;
void use(void *, ...);
struct pair make(void);

// CHECK-LABEL: function paths
// CHECK-NEXT: w: pointer to Whole (152 bytes, Whole)
// CHECK-NEXT: i: u32
void paths(Whole *w, unsigned i) {
    // CHECK: line [[#@LINE+4]]: load (Whole).n at 0
    // CHECK: line [[#@LINE+3]]: load (Whole).in.x at 8
    // CHECK-NEXT: line [[#@LINE+2]]: check (Whole).in.x at 8
    // CHECK-NEXT: line [[#@LINE+1]]: store (Whole).in.x at 8
    w->in.x += global.n;
    // CHECK: line [[#@LINE+2]]: load (struct pair).x at 0{{$}}
    // CHECK: line [[#@LINE+1]]: store (Whole)._._.b at 26
    w->b = w->items[i].x;
    // CHECK: line [[#@LINE+1]]: store (struct pair).p at 8 in a union
    w->choices[i].p = 0;
    // CHECK-NOT: line
    w->text[i] = w->bit = 1;
}

// CHECK-LABEL: function copies
void copies(Whole *w, Whole *other, void *raw, int i) {
    // CHECK: line [[#@LINE+1]]: copy of Whole from Whole
    *w = *other;
    // CHECK: line [[#@LINE+2]]: check (Whole).in at 8
    // CHECK: line [[#@LINE+1]]: copy (Whole).in at 8 of struct pair from struct pair
    w->in = pairs[i];
    // CHECK: line [[#@LINE+1]]: copy of struct pair from struct pair
    *(struct pair *)raw = ((struct pair *)w)[0];
    // CHECK: line [[#@LINE+1]]: fill of Whole
    memset((void *)w, 0, sizeof *w);
    // CHECK: line [[#@LINE+1]]: copy (Whole).in at 8 of struct pair{{$}}
    memcpy(&w->in, raw, i);
    // CHECK: line [[#@LINE+1]]: copy from struct pair
    memmove(raw, pairs, sizeof pairs);
}

// CHECK-LABEL: function initialisers
void initialisers(int i) {
    static Whole kept = {.a = 1};
    // CHECK: line [[#@LINE+4]]: fill of Whole
    // CHECK: line [[#@LINE+3]]: store (Whole).in.x at 8
    // CHECK: line [[#@LINE+2]]: store of Whole
    // CHECK: line [[#@LINE+1]]: store (struct pair).x at 0
    Whole sparse = {.in.x = 2, .u = 1, .items[1].x = 5};
    // CHECK: line [[#@LINE+4]]: store (Whole).n at 0
    // CHECK: line [[#@LINE+3]]: store of struct pair
    // CHECK: line [[#@LINE+2]]: copy (Whole).text at 56 of Whole
    // CHECK: line [[#@LINE+1]]: fill (Whole).items at 96 of struct pair
    Whole varied = {.n = i, .in = make(), .text = "a"};
    // CHECK: line [[#@LINE+1]]: store (struct pair).x at 0
    use(&kept, &sparse, &varied, &(struct pair){i});
}

void addresses(struct uses *s, int i) {
    __asm__("" : "=m"(s->in_asm) : "r"(s->read));
    __atomic_store_n(&s->atomic, s->indexed[i]++, 0);
    use(&s->taken, sizeof s->measured, __builtin_offsetof(struct uses, offset), s->decayed, &s->element[i]);
}

// CHECK-LABEL: function by_value
// CHECK-NEXT: _: pointer to Whole
// CHECK-NEXT: w: pointer to Whole
// CHECK-NEXT: line {{[0-9]+}}: copy of Whole from Whole
Whole by_value(Whole w) { return w; }
