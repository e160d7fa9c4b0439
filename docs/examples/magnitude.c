int magnitude(short x) {
    return x >= 0 ? x : -x;
}
