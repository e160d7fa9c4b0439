// A constant subscript of a global leaves no instruction, and must not claim the next access as its own.
static int values[5], others[3];

int next_line(unsigned i) {
    int *walker = values + i % 5;
    int *first = &others[0];
    if (walker[1] < 4) // warning: out-of-bounds
        return *first;
    return 0;
}
