// What the user has asked UBSan to overlook is still checked, and stays overlooked in the user's object.
// REQUIRES: llvm-22
// RUN: %cases %s
// RUN: %clang -fsanitize=unsigned-integer-overflow -fsanitize-undefined-ignore-overflow-pattern=all -c %s -o %t.o
// RUN: %ai-cc -fsanitize=unsigned-integer-overflow -fsanitize-undefined-ignore-overflow-pattern=all -c %s -o %t.ai.o \
// RUN:   -w %arg-checks=all
// RUN: cmp %t.o %t.ai.o
// options: checks=signed-overflow+unsigned-overflow
// flags: -fsanitize=signed-integer-overflow,unsigned-integer-overflow
// flags: -fsanitize-undefined-ignore-overflow-pattern=all
// hosts: clang

int wraps(unsigned a, unsigned b) {
    return a + b < a; // alarm: unsigned-overflow
}

int overflows(int a, int b) {
    return a + b < a; // alarm: signed-overflow
}

unsigned count_down(unsigned n) {
    while (n--) // alarm: unsigned-overflow
        ;
    return n;
}

unsigned long all_ones(void) {
    return -1UL; // alarm: unsigned-overflow
}
