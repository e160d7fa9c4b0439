// A check in a callee is proved only if every way to it is.
#include <assert.h>

int input(void);

static void holds_everywhere(int in, int out) {
    for (int i = 0; i < 2; i++)
        assert(out <= 3 * in); // proved: assertion
}

static void fails_in_one_caller(int in, int out) {
    for (int i = 0; i < 2; i++)
        assert(out <= 3 * in); // alarm: assertion
}

void may_be_called_by_anyone(int in, int out) {
    for (int i = 0; i < 2; i++)
        assert(out <= 3L * in); // alarm: assertion
}

void triples(void) {
    int in = 0, out = 0;
    for (; in < 100000 && input(); in++)
        out += input() ? 1 : 3;
    holds_everywhere(in, out);
    fails_in_one_caller(in, out);
    may_be_called_by_anyone(in, out);
}

void quadruples(void) {
    int in = 0, out = 0;
    for (; in < 100000 && input(); in++)
        out += input() ? 1 : 4;
    fails_in_one_caller(in, out);
}
