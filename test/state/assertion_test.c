// What follows a failed assertion. The faults are planted in the automata, since no source can cause them.
#include "plugin/findings/analysis.h"
#include "plugin/frontend/lower/lower.h"
#include "plugin/program/cfa/cfa.h"
#include "test/domains/testing.h"

#include <llvm-c/Core.h>
#include <llvm-c/IRReader.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// Each function has one division, which is safe.
static const char SOURCE[] = "@divisor = internal global i32 1\n"
                             "define internal i32 @callee(i32 %d) {\n"
                             "  %q = udiv i32 10, %d\n"
                             "  ret i32 %q\n"
                             "}\n"
                             "define internal i32 @faulty(i32 %n) {\n"
                             "  store i32 3, ptr @divisor\n"
                             "  %c = icmp eq i32 %n, 0\n"
                             "  %d = select i1 %c, i32 77, i32 2\n"
                             "  %q = udiv i32 10, %d\n"
                             "  %r = call i32 @callee(i32 %d)\n"
                             "  ret i32 %r\n"
                             "}\n"
                             "define internal i32 @bystander(i32 %n) {\n"
                             "  %d = or i32 %n, 1\n"
                             "  %q = udiv i32 10, %d\n"
                             "  ret i32 %q\n"
                             "}\n"
                             "define i32 @caller(i32 %n) {\n"
                             "  store i32 5, ptr @divisor\n"
                             "  %r = call i32 @faulty(i32 %n)\n"
                             "  %s = call i32 @bystander(i32 %r)\n"
                             "  %d = load i32, ptr @divisor\n"
                             "  %q = udiv i32 10, %d\n"
                             "  ret i32 %q\n"
                             "}\n";

typedef enum {
    FAULT_NONE,
    FAULT_IN_TYPES, // the select copies its condition, which has another type than its result
    FAULT_IN_RULES, // checks have no rule, so they cannot even be reported as unproved
} PlantedFault;

static void plant(const Program *program, PlantedFault fault) {
    for (SiteId site = 1; site < program->site_count; site++) {
        Operation *operation = (Operation *)program->sites[site].operation;
        if (!operation)
            continue;
        if (fault == FAULT_IN_TYPES && operation->kind == OPERATION_ASSIGN &&
            operation->variant == ASSIGN_SELECT)
            operation->variant = ASSIGN_COPY;
        if (fault == FAULT_IN_RULES && operation->kind == OPERATION_CHECK)
            operation->rule = RULE_COUNT;
    }
}

static Results analyse(Arena *arena, PlantedFault fault, Effort effort, size_t entry_count) {
    LLVMContextRef context = LLVMContextCreate();
    LLVMModuleRef module;
    char *problem = NULL;
    assert_false(LLVMParseIRInContext(
        context, LLVMCreateMemoryBufferWithMemoryRangeCopy(SOURCE, strlen(SOURCE), "test"), &module,
        &problem));
    AnalysisSettings settings = {.rules = 1U << RULE_DIVISION_BY_ZERO,
                                 .effort = effort,
                                 .entries = (const char *[]){"caller"},
                                 .entry_count = entry_count,
                                 .budget = 100,
                                 .least_listed = VERDICT_UNREACHABLE,
                                 .describes_checks = true,
                                 .threads = 1};
    const Program *program = lower_module(arena, module, settings.rules);
    plant(program, fault);
    Results results = analyse_program(arena, program, &settings);
    LLVMContextDispose(context);
    return results;
}

static Verdict verdict_in(const Results *results, const char *function) {
    for (size_t i = 0; i < results->finding_count; i++)
        if (strcmp(results->findings[i].function, function) == 0)
            return results->findings[i].verdict;
    return VERDICT_COUNT;
}

static void sound_program_is_proved(void **state) {
    (void)state;
    Arena arena = {0};
    setenv("AI_STRICT", "1", 1);
    Results results = analyse(&arena, FAULT_NONE, EFFORT_NORMAL, 0);
    assert_int_equal(results.counts[VERDICT_PROVED], 4);
    assert_int_equal(results.limit_count, 0);
    arena_destroy(&arena);
}

static void function_becomes_unknown_code(void **state) {
    (void)state;
    unsetenv("AI_STRICT");
    for (Effort effort = EFFORT_FAST; effort <= EFFORT_DEEP; effort++) {
        for (size_t entry_count = 0; entry_count <= 1; entry_count++) {
            Arena arena = {0};
            Results results = analyse(&arena, FAULT_IN_TYPES, effort, entry_count);
            assert_int_equal(verdict_in(&results, "faulty"), VERDICT_UNPROVED);
            assert_int_equal(verdict_in(&results, "callee"), VERDICT_UNPROVED);
            assert_int_equal(verdict_in(&results, "caller"), VERDICT_UNPROVED);
            assert_int_equal(verdict_in(&results, "bystander"), VERDICT_PROVED);
            assert_int_equal(results.limit_count, 1);
            assert_non_null(strstr(results.limits->message,
                                   "'faulty' was not analysed because of an internal error at "));
            arena_destroy(&arena);
        }
    }
}

static void second_failure_ends_the_analysis(void **state) {
    (void)state;
    unsetenv("AI_STRICT");
    Arena arena = {0};
    Results results = analyse(&arena, FAULT_IN_RULES, EFFORT_NORMAL, 0);
    assert_non_null(strstr(results.failure, "internal error at checks.c:"));
    assert_int_equal(results.finding_count, 0);
    arena_destroy(&arena);
}

static void strict_run_aborts_with_the_place(void **state) {
    (void)state;
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDERR_FILENO);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        setenv("AI_STRICT", "1", 1);
        analyse(&(Arena){0}, FAULT_IN_TYPES, EFFORT_NORMAL, 0);
        _exit(0);
    }
    close(ends[1]);
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
    char message[256] = "";
    assert_true(read(ends[0], message, sizeof message - 1) > 0);
    close(ends[0]);
    assert_non_null(strstr(message, "ai-check: internal error at frame.c:"));
    assert_non_null(strstr(message, "types_match"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sound_program_is_proved),
        cmocka_unit_test(function_becomes_unknown_code),
        cmocka_unit_test(second_failure_ends_the_analysis),
        cmocka_unit_test(strict_run_aborts_with_the_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
