// The solver takes no more from a contract than it says.
// RUN: %ai %arg-effort=deep %arg-report=all %arg-contracts=%S/Inputs/contracts.yaml %s 2>&1 | FileCheck %s
#include <assert.h>

unsigned sensor(void);
char *some_room(unsigned most);

void wide_input(void) {
    assert(sensor() < 3000000000U); // CHECK: contracts.c:[[#@LINE]]:{{.*}} [ai-assertion]
}

char uncertain_size(void) {
    return some_room(4)[7]; // CHECK: contracts.c:[[#@LINE]]:{{.*}} [ai-out-of-bounds]
}
