// The finder reports success only with a slice inside its text; the caller narrows to it again and again.
// hosts: clang
#include "../../../runtime/ai.h"
#include <stddef.h>
static char text[512];

static int inner(const char *p, size_t n, size_t *from, size_t *length) {
    size_t i = 0, j;
    while (i < n && p[i] != '(') i++; // proved
    if (i >= n) return 0;
    for (j = i + 1; j < n && p[j] != ')'; j++) {}
    if (j <= i + 1) return 0;
    *from = i + 1;
    *length = j - i - 1;
    return 1;
}
char descend(size_t n, unsigned depth) {
    size_t start = 0, from = 0;
    ai_input(text);
    if (n == 0 || n > sizeof text) return 0;
    while (depth--) {
        if (!inner(text + start, n, &from, &n)) return 0;
        start += from;
    }
    return text[start]; // proved
}
