// The second code generation neither repeats nor adds a diagnostic of the compiler.
// RUN: %clang -Wall -Wpadded -c %s -o %t.o 2> %t.plain && FileCheck %s < %t.plain
// RUN: %ai-cc -Wall -Wpadded -c %s -o %t.o 2>&1 | diff %t.plain -
// CHECK: warning: unused function
// CHECK: warning: call to 'discouraged'

struct padded {
    char small;
    long large;
};

__attribute__((warning("do not"))) void discouraged(void);

static void unused(struct padded *pointer) {
    (void)pointer;
}

void caller(void) {
    discouraged();
}
