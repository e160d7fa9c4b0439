// A recursive call sees what a global holds now, even one that it knows only through a pointer.
// options: entry=main
static int share = 1;

static int divide(const int *divisor, int depth) {
    return depth ? divide(divisor, depth - 1) : 10 / *divisor; // alarm: division-by-zero
}

int main(void) {
    share = 0;
    return divide(&share, 2);
}
