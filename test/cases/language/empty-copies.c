// The library's functions take no null pointer even for no bytes.
// hosts: clang
#include <string.h>

void copies(const char *from) {
    memcpy(NULL, from, 0); // reported: null-dereference
}

void fills(void) {
    char *nothing = NULL;
    memset(nothing, 0, 0); // reported: null-dereference
}
