// No flag that leaves the program's meaning alone changes a finding.
// RUN: rm -rf %t && mkdir %t && cd %t
// RUN: echo 'src:*' > ignored.txt
// DEFINE: %{check} = %ai-cc -w -c %s %arg-report=checks
// DEFINE: %{same} = %arg-sarif=other.sarif && cmp plain.sarif other.sarif && rm other.sarif
// RUN: %{check} %arg-sarif=plain.sarif && %sarif plain.sarif | FileCheck %s
// RUN: %{check} -fsyntax-only %{same}
// RUN: %{check} -O2 -g %{same}
// RUN: %{check} -Os -flto -gline-tables-only -gno-column-info %{same}
// RUN: %{check} -O2 -D_FORTIFY_SOURCE=2 %{same}
// RUN: %{check} -fsanitize=address,undefined,integer -fno-sanitize-recover=all %{same}
// RUN: %{check} -fsanitize=undefined -fsanitize-trap=undefined %{same}
// RUN: %{check} -fsanitize=undefined -fsanitize-minimal-runtime %{same}
// RUN: %{check} -fsanitize=undefined -fsanitize-ignorelist=ignored.txt %{same}
// RUN: %{check} -fsanitize=undefined -fsanitize-undefined-strip-path-components=-1 %{same}
// RUN: %{check} -ftrapv -ftrivial-auto-var-init=zero -finstrument-functions %{same}
// RUN: %{check} --coverage -fprofile-instr-generate -fcoverage-mapping -fsanitize-coverage=trace-pc %{same}
// RUN: %{check} -g -ffile-prefix-map=%S=/elsewhere -fdebug-compilation-dir=/nowhere %{same}
#include <limits.h>
#include <stdlib.h>
#include <string.h>

int folded_division(void) {
    return 1 / 0; // CHECK: flags.c:[[#@LINE]]:14 division-by-zero error
}

int folded_overflow(void) {
    return INT_MAX + 1; // CHECK: flags.c:[[#@LINE]]:20 signed-overflow error
}

int uninitialised(void) {
    int divisor;
    return 7 % divisor;
}

int library(const char *text) {
    char copy[8];
    memcpy(copy, text, sizeof copy);
    return 7 / atoi(copy);
}
