// Each declaration of a buffer's size adds to the earlier ones.
// flags: -DAI_CHECK
#include "../../../runtime/ai.h"

#include <stddef.h>

struct pair {
    struct {
        int x;
    } first;
    int second;
};

void part_after_whole(struct pair *p) {
    ai_assume(p);
    ai_buffer(p, sizeof *p);
    ai_buffer(&p->first, sizeof p->first);
    p->second = 1; // proved
}

void end_after_start(struct pair *p) {
    ai_assume(p);
    ai_buffer(&p->first, sizeof p->first);
    ai_buffer(&p->second, sizeof p->second);
    p->first.x = 1;   // proved
    p->second = 1;    // proved
    p[1].first.x = 1; // warning: out-of-bounds
}

void unrelated_sizes(char *p, size_t n, size_t m) {
    ai_assume(p && n > 0 && n < 100 && m > 0 && m < 100);
    ai_buffer(p, n);
    ai_buffer(p, m);
    p[n - 1] = 0; // proved
    p[m - 1] = 0; // proved
}
