// A string from getenv lasts until the environment changes.
#include <stdlib.h>
#include <string.h>

void lasts(void) {
    char out[4];
    char *value = getenv("MODE");
    if (!value || strlen(value) > 3)
        return;
    strerror(1);
    strcpy(out, value); // proved: out-of-bounds
    setenv("MODE", "longer", 1);
    strcpy(out, value); // alarm: out-of-bounds
}
