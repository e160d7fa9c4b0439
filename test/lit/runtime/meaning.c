// RUN: %ai -I%build/include %arg-report=all -DNDEBUG %s 2>&1 | FileCheck %s --implicit-check-not='[ai-'
// RUN: %ai-check --report=all %s 2>&1 | FileCheck %s --implicit-check-not='[ai-'
#include <ai.h>

int table[8];

int assumed(int index) {
    ai_assume(index >= 0 && index < 8);
    ai_assert(index != 8);
    return table[index];
}

void asserted(void) {
    int count = 3;
    // CHECK: meaning.c:[[@LINE+1]]:{{.*}} certain fault: {{.*}} [ai-assertion]
    ai_assert(count > 3);
}

char sized(const char *text, int which) {
    ai_assume(text);
    ai_buffer(text, 4);
    if (which)
        return text[3];
    // CHECK: meaning.c:[[@LINE+1]]:{{.*}} warning: {{.*}} [ai-out-of-bounds]
    return text[4];
}

int from_input(void) {
    int index = 0;
    ai_input(index);
    // CHECK: meaning.c:[[@LINE+1]]:{{.*}} warning: {{.*}} [ai-out-of-bounds]
    return table[index];
}

int from_input_bytes(void) {
    unsigned char packet[2] = {0, 0};
    ai_input_bytes(packet, sizeof packet);
    // CHECK: meaning.c:[[@LINE+1]]:{{.*}} warning: {{.*}} [ai-out-of-bounds]
    return table[packet[1]];
}
