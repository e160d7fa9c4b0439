// RUN: %ai %s 2>&1 | FileCheck %s --allow-empty --check-prefix=WITHOUT
// RUN: %ai %s %arg-contracts=%S/Inputs/uart.yaml 2>&1 | FileCheck %s --implicit-check-not='[ai-'
//
// A path in a configuration file starts from that file.
// RUN: rm -rf %t && mkdir %t && cp %S/Inputs/uart.yaml %t && echo 'contracts: [uart.yaml]' > %t/c.yaml
// RUN: %ai %s %arg-config=%t/c.yaml 2>&1 | FileCheck %s --implicit-check-not='[ai-'
//
// A later file wins.
// RUN: echo '{version: 1, functions: {uart_read: {steps: [returns(0)]}}}' > %t/later.yaml
// RUN: %ai %s %arg-contracts=%S/Inputs/uart.yaml %arg-contracts=%t/later.yaml 2>&1 \
// RUN:   | FileCheck %s --allow-empty --check-prefix=WITHOUT
//
// WITHOUT-NOT: {{warning|error}}:

int uart_read(char *buffer, unsigned size);

void too_small(void) {
    char line[8];
    // CHECK: user.c:[[@LINE+1]]:{{.*}}[ai-
    uart_read(line, 9);
}

char no_room_for_terminator(void) {
    char line[8];
    int count = uart_read(line, 8);
    if (count < 0)
        return 0;
    // CHECK: user.c:[[@LINE+1]]:{{.*}}[ai-
    line[count] = 0;
    return line[0];
}

char right(void) {
    char line[8];
    int count = uart_read(line, 7);
    if (count < 0)
        return 0;
    line[count] = 0;
    return line[0];
}
