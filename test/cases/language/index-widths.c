// An index is checked with all its bits, whatever the type of the bound.
// hosts: clang

struct list {
    unsigned char count;
    int items[] __attribute__((counted_by(count)));
};

int within(struct list *list, long i) {
    if (i < 0 || i >= list->count)
        return 0;
    return list->items[i]; // proved: out-of-bounds
}

int low_bits_within(struct list *list, long i) {
    return list->count > 4 && i >= 256 && i < 260 ? list->items[i] : 0; // error: out-of-bounds
}

int constant_with_low_bits_within(struct list *list) {
    return list->count > 4 ? list->items[256] : 0; // error: out-of-bounds
}

int rows[4][4];

int wider_than_a_pointer(int flag) {
    __int128 i = (__int128)1 << 64 | !flag;
    return rows[0][i]; // alarm: out-of-bounds
}

int narrow_and_negative(signed char i) {
    return i < 0 && i > -4 ? rows[1][i] : 0; // error: out-of-bounds
}

int precise(_BitInt(5) i) {
    return i >= 0 && i < 4 ? rows[1][i] : 0; // proved: out-of-bounds
}

int precise_constant(void) {
    return rows[1][(_BitInt(5))-1]; // error: out-of-bounds
}
