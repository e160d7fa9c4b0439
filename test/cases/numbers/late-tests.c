// A test bounds what was computed from its operand before it.
// options: domain=interval
int table[4];

int index_before_its_test(unsigned char address) {
    unsigned unit = (address >> 4) - 2;
    switch (address) {
    case 0x20:
    case 0x50:
        return table[unit]; // proved: out-of-bounds
    case 0x21:
    case 0x60:
        return table[unit]; // alarm: out-of-bounds
    }
    return 0;
}

int product_before_its_tests(unsigned char rows, unsigned char columns) {
    int cells = rows * columns;
    if (rows > 2 || columns > 2)
        return 0;
    if (rows < 2)
        return table[cells]; // proved: out-of-bounds
    return table[cells];     // alarm: out-of-bounds
}
