// RUN: %cases --host=clang %s
// flags: -fwrapv

int wraps(int a, int b) {
    return a + b; // none: signed-overflow
}

int still_divides(int a) {
    return a / 0; // error: division-by-zero
}
