// Source text in a message stays text.
// RUN: %ai %s 2>&1 | FileCheck %s
// RUN: %emit-ir %s | %opt -passes=ai-check 2>&1 | FileCheck %s
#include <assert.h>

void percent(void) {
    int s = 3;
    assert(7 %s == 0 && "%0 %n");
    // CHECK: quoted-text.c:[[#@LINE-1]]:5: warning: {{.*}}7 %{{s}} == 0 && "%0 %n"{{.*}} [ai-assertion]
}
