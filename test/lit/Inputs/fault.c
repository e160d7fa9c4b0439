int fault(int x) {
    int zero = 0;
    return x / zero;
}
