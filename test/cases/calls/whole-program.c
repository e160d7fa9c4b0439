// options: entry=main
#include <stdlib.h>
#include <string.h>

void unknown(void);
int visible = 2;
static int own = 2, last = 1;

int never_called(int x) {
    return 10 / x; // unreachable: division-by-zero
}

static void at_exit(void) {
    own = 10 / last; // alarm: division-by-zero
}

int main(int argc, char **argv) {
    int sum = 10 / visible; // proved: division-by-zero
    for (int i = 0; i < argc; i++)
        sum ^= (int)strlen(argv[i]); // proved: out-of-bounds null-dereference
    sum ^= argv[argc] == NULL;       // proved: out-of-bounds
    sum ^= argv[1] == NULL;          // reported: out-of-bounds
    if (argc > 1) {
        char name[16];
        strcpy(name, argv[1]); // warning: out-of-bounds
    }
    unknown();
    sum ^= 10 / visible; // alarm: division-by-zero
    atexit(at_exit);
    last = 0;
    return sum;
}
