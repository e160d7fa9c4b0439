// flags: --target=powerpc-linux-gnu -ffreestanding
static int table[2];

int first_byte(void) {
    union {
        unsigned whole;
        unsigned char bytes[4];
    } u = {0};
    u.whole = 0x01020300;
    return table[u.bytes[0]]   // proved: out-of-bounds
           | 10 / u.bytes[3]; // error: division-by-zero
}

int constant_table(unsigned i) {
    static const unsigned short indices[] = {1, 0, 1};
    return table[indices[i % 3]]; // proved: out-of-bounds
}
