// An assumption that can never hold would make all that follows it pass.
// flags: -DAI_CHECK
#include "../../../runtime/ai.h"

int contradicts(unsigned char n) {
    ai_assume(n > 300); // warning: assertion
    return 1 / n;       // unreachable: division-by-zero
}

int contradicts_another(int n) {
    ai_assume(n > 0);          // none: assertion
    ai_assume(n < 0 && n > -9); // warning: assertion
    return n;
}

int constant(int n) {
    ai_assume(sizeof(char) == 2); // warning: assertion
    return n + 1;
}

static int inverse(int n) {
    ai_assume(n != 0); // none: assertion
    return 100 / n;
}

int holds_in_one_call(int which) { return which ? inverse(0) : inverse(4); }

void holds_before_a_loop(int n) {
    ai_assume(n > 0); // none: assertion
    while (n > 0) {
        n--;
        ai_assume(n != 5); // none: assertion
    }
}

void holds_at_the_end(int n) {
    ai_assume(n > 0); // none: assertion
}
