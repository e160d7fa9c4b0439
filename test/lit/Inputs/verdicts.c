// One check of each verdict, the least severe first.
int unreachable(int x) {
    int never = 0;
    return never ? 7 / x : 0;
}

int proved(int x) {
    return x > 0 ? 7 / x : 0;
}

int unproved(int a, int b) {
    return a + b;
}

void warning(void) {
    int slots[10];
    for (int i = 0; i <= 10; i++)
        slots[i] = 0;
}

int error(int x) {
    int zero = 0;
    return x / zero;
}
