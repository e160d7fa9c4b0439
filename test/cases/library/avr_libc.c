// avr-libc has a 16-bit int, a 32-bit random() and a plain variable for errno.
// flags: --target=avr -mmcu=atmega328p -nostdlib
extern int errno;
long random(void), strtol(const char *, char **, int);
double frexp(double, int *);
int sscanf(const char *, const char *, ...);

int random_is_wider_than_int(void) {
    static char cells[2];
    return cells[random() > 32767 ? 2 : 0]; // alarm: out-of-bounds
}

int errno_changes(void) {
    errno = 1;
    strtol("1", 0, 10);
    return 10 / errno; // alarm: division-by-zero
}

void narrow_types(void) {
    int exponent;
    double real;
    frexp(1, &exponent);       // proved: out-of-bounds
    sscanf("1", "%lf", &real); // proved: out-of-bounds
}
