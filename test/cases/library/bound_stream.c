// Once a stream has the program's memory, the functions on the standard streams may write it.
#include <stdio.h>

static char buffer[64];

int after_puts(void) {
    setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
    buffer[0] = 1;
    puts("");
    return 1 / buffer[0]; // alarm: division-by-zero
}

int after_printf(void) {
    buffer[0] = 1;
    printf("%c", 0);
    return 1 / buffer[0]; // alarm: division-by-zero
}

int after_getchar(void) {
    buffer[0] = 1;
    getchar();
    return 1 / buffer[0]; // alarm: division-by-zero
}
