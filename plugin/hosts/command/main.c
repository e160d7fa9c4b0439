// The ai-check command.
#include "plugin/hosts/command/check.h"
#include "plugin/hosts/command/merge_command.h"

#include <llvm/Config/llvm-config.h>
#include <signal.h>

enum { EXIT_CLEAN, EXIT_FINDINGS, EXIT_PROBLEM };

static int fail(const char *problem) {
    (void)fprintf(stderr, "error: ai-check: %s\n", problem);
    return EXIT_PROBLEM;
}

static int exit_status(SessionOutcome outcome) {
    return outcome.has_problem ? EXIT_PROBLEM : outcome.has_failing_findings ? EXIT_FINDINGS : EXIT_CLEAN;
}

static int run_command(Arena *arena, char *const *words) {
    CommandLine line = parse_command_line(arena, words);
    if (line.problem && line.command != COMMAND_HELP)
        return fail(printable(arena, text_of(line.problem)));
    switch (line.command) {
    case COMMAND_CHECK:
    case COMMAND_AUDIT:
    case COMMAND_INFER:
    case COMMAND_SUMMARIZE:
        return exit_status(check_files(arena, &line));
    case COMMAND_MERGE:
        return exit_status(merge_files(arena, &line));
    case COMMAND_HELP:
        print_help();
        break;
    case COMMAND_VERSION:
        (void)puts("ai-check " AI_VERSION " (LLVM " LLVM_VERSION_STRING ")");
        break;
    }
    return EXIT_CLEAN;
}

static int run_within_memory(Arena *arena, jmp_buf *out_of_memory, char *const *words) {
    if (setjmp(*out_of_memory))
        return fail("out of memory");
    return run_command(arena, words);
}

int main(int count, char **words) {
    // If the parent ignores it, the compiler's exit status would be lost.
    (void)signal(SIGCHLD, SIG_DFL);
    jmp_buf out_of_memory;
    Arena arena = {.out_of_memory = &out_of_memory};
    int status = run_within_memory(&arena, &out_of_memory, words + (count > 0));
    arena_destroy(&arena);
    return fflush(stdout) == 0 && !ferror(stdout) ? status : fail("cannot write to standard output");
}
