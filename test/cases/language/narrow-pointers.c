// flags: --target=i386-linux-gnu -ffreestanding
void *malloc(unsigned size);

long narrow_long(int a) {
    return a * 2L; // alarm: signed-overflow
}

int size_wraps(unsigned n) {
    if (n == 0 || n > 0x40000000)
        return 0;
    int *v = malloc(n * sizeof *v);
    return v ? v[0] : 0; // alarm: out-of-bounds
}

int walk(void) {
    int a[4];
    for (int *p = a; p < a + 4; p++)
        *p = 0; // proved: out-of-bounds
    return a[0];
}

int address_wraps(unsigned n) {
    char a[16] = {0}, *start = a, *p = start + n;
    return p < a + 16 ? *p : 0; // alarm: out-of-bounds
}
