// Characters that are read up to a limit need no terminator, so they may fill their array.
#include <assert.h>
#include <string.h>

void read_name(char *name);

void measure(void) {
    char name[6];
    read_name(name);
    size_t length = strnlen(name, sizeof name); // proved: out-of-bounds
    assert(length <= 6);                        // proved: assertion
    name[length] = 0;                           // alarm: out-of-bounds
}
