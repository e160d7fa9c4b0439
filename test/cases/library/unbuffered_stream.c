// A null buffer gives a stream nothing of the program's.
#include <stdio.h>

int parts;

int after_puts(void) {
    setvbuf(stdout, NULL, _IONBF, 0);
    setbuf(stderr, NULL);
    parts = 1;
    puts("");
    return 1 / parts; // proved: division-by-zero
}
