// The innermost callee gets a slice that lies inside the text.
// hosts: clang
#include "../../../runtime/ai.h"
#include <stddef.h>
static char text[512];

static void blanks(const char *p, size_t *at, size_t n) {
    size_t i = *at;
    while (i < n && p[i] == ' ') // proved
        i++;
    *at = i;
}
static size_t words(const char *p, size_t n) {
    size_t i = 0, count = 0;
    while (i < n) {
        blanks(p, &i, n);
        if (i < n && p[i] == ',') // proved
            count++;
        i++;
    }
    return count;
}
size_t field(size_t start, size_t length) {
    ai_input(text);
    if (start >= sizeof text || length > sizeof text - start)
        return 0;
    return words(text + start, length);
}
