// A witness shows on the terminal, in SARIF, in the HTML report and in `explain`, and survives the cache.
// RUN: rm -rf %t && mkdir %t
// RUN: %ai %s 2>&1 | count 0
// RUN: %ai %arg-effort=deep %s 2>&1 | FileCheck %s
// RUN: %ai-check --effort=deep --cache=%t/cache --sarif=%t/first.sarif --html=%t/report.html %s 2>&1 | FileCheck %s
// RUN: %ai-check --effort=deep --cache=%t/cache --sarif=%t/again.sarif --html=%t/report.html --witness-dir=%t/w %s
// RUN: cmp %t/first.sarif %t/again.sarif && ls %t/w | FileCheck %s --check-prefix=FILES
// RUN: %sarif %t/first.sarif > /dev/null && FileCheck %s --check-prefix=SARIF < %t/first.sarif
// RUN: grep -q "witness: 'entry' with key = 41" %t/report.html
// RUN: %ai-check explain %s:22 --effort=deep | FileCheck %s --check-prefix=EXPLAIN
// RUN: not %ai-check --effort=deep --witness-dir=%s/below-a-file %s 2>&1 | FileCheck %s --check-prefix=ERROR

// A pinned domain has no solver.
// RUN: %ai %arg-effort=deep %arg-domain=octagon %arg-report=all %s 2>&1 \
// RUN:   | FileCheck %s --check-prefix=PINNED

unsigned input(void);

static unsigned share(unsigned parts) {
    // CHECK: reports.c:[[#@LINE+2]]:16: warning: {{.*}}; witness: 'entry' with key = 41, input() = 42, which
    // CHECK-SAME: rests on unconstrained parameters and unknown functions [ai-division-by-zero]
    return 100 / parts;
}

unsigned entry(unsigned key) {
    return key == 41 ? share(input() ^ (key + 1)) : 0;
}

// CHECK: note: in this call of 'share'
// CHECK: note: input() = 42
// CHECK: note: the witness calls 'entry' with key = 41

// FILES: reports.c-22-division-by-zero-{{[0-9a-f]+}}.c

// SARIF: "verdict":"warning","witness":{"function":"entry","inputs":[{"kind":"parameter","name":"key","value":"41"},
// SARIF-SAME: {"kind":"unknown-function","name":"input()","value":"42"}],"restsOn":["parameter","unknown-function"]}
// SARIF-SAME: "codeFlows"
// SARIF-SAME: the witness calls 'entry'
// SARIF-SAME: input() = 42
// SARIF-SAME: in this call of 'share'

// EXPLAIN: warning: {{.*}} witness: 'entry' with key = 41
// EXPLAIN: path: {{.*}} input() = 42

// ERROR: cannot write harnesses to '{{.*}}below-a-file'
// PINNED: remark: {{.*}} [ai-division-by-zero]
