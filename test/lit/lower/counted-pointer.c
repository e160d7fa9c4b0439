// A pointer's count bounds the index, but says nothing of an access that follows.
// REQUIRES: llvm-22
// RUN: %cases %s
// hosts: clang

struct view {
    unsigned char count;
    int *items __attribute__((counted_by(count)));
};

int past_the_count(struct view *view) {
    return view->items[view->count]; // error: out-of-bounds
}

int low_bits_within(struct view *view) {
    return view->count > 4 ? view->items[256] : 0; // alarm: out-of-bounds
}
