// Attributes that switch off sanitizers, debug info or optimisation do not hide a check.
// RUN: %cases --host=clang %s

__attribute__((no_sanitize("undefined"))) int unsanitized(void) {
    return 1 / 0; // error: division-by-zero
}

__attribute__((disable_sanitizer_instrumentation)) int uninstrumented(void) {
    return 1 << 40; // error: invalid-shift
}

__attribute__((nodebug, optnone)) int inherited(int x);
int inherited(int x) {
    __attribute__((nodebug)) int zero = 0;
    return x / zero; // error: division-by-zero
}
