// RUN: %cases --host=clang %s
// options: checks=unsigned-overflow+lossy-conversion

unsigned wraps(void) {
    unsigned zero = 0;
    return zero - 1; // reported: unsigned-overflow
}

unsigned char truncates(void) {
    int large = 300;
    return large; // reported: lossy-conversion
}

int not_asked_for(int x) {
    return x / 0; // none: division-by-zero
}
