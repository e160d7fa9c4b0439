// Repeats runs in an audited program. Reads lines of `PROGRAM RUN`, and prints each program that fails, after
// the audit's report on it.
#include "world.h"

#include <sys/wait.h>
#include <unistd.h>

enum { MOST_SECONDS = 5 };

void fuzz_stop(void) {
    _exit(0);
}

int fuzz_replay(void) {
    dup2(STDOUT_FILENO, STDERR_FILENO);
    for (int program, run; scanf("%d %d", &program, &run) == 2;) {
        if (fork() == 0) {
            alarm(MOST_SECONDS);
            world_begin(run);
            return program;
        }
        int status = -1;
        if (wait(&status) < 0 || status != 0)
            dprintf(STDOUT_FILENO, "status %d in run %d of program %d\n", status, run, program);
    }
    _exit(0);
}
