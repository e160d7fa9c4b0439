// options: entry=main
#include "../../../../runtime/ai.h"

int main(int count, char **words) {
    unsigned char key[4];
    ai_input(key);
    ai_assume(key[0] > 200);
    ai_assert(key[0] + key[3] != 333);
    return count == 3 ? 1 / (key[1] - 9) : 0;
}
