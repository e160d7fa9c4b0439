// A write at one of several offsets may change only a part of a value that lies across two of them.
#include <assert.h>
#include <string.h>

typedef int __attribute__((aligned(1), may_alias)) loose_int;

void store_across(unsigned i) {
    char bytes[16];
    *(loose_int *)(bytes + 4) = 0;
    *(loose_int *)(bytes + 3 + 4 * (i & 1)) = -1;
    assert(*(loose_int *)(bytes + 4) <= 0); // alarm: assertion
}

void copy_across(unsigned i) {
    char element[8], bytes[16];
    memset(element, -1, sizeof element);
    element[4] = 0;
    *(loose_int *)(bytes + 6) = 0;
    memcpy(bytes + 8 * (i & 1), element, sizeof element);
    assert(*(loose_int *)(bytes + 6) <= 0); // alarm: assertion
}
