#include "plugin/hosts/command/timed_run.h"

#include "plugin/hosts/command/words.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { STREAM_COUNT = 3, MOST_OUTPUT_BYTES = 4 << 20, LOOKS_PER_SECOND = 1000 };

static char *const *make_environment(Arena *arena) {
    Strings variables = {0};
    for (char **variable = environ; *variable; variable++)
        if (!matches_any("LC_ALL=* CPATH=* C_INCLUDE_PATH=* *DEPENDENCIES*=*", *variable))
            VECTOR_PUSH(arena, variables, *variable);
    append_words(arena, &variables, (const char *[]){"LC_ALL=C", NULL}, 2);
    return (char *const *)variables.items;
}

// These return 0, or an errno value. The program leads a group, so that all it starts can be stopped.
static int start(const char *const *command, char *const *environment, const int *streams, pid_t *process) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    for (int i = 0; !error && i < STREAM_COUNT; i++)
        error = posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    error = error ? error : posix_spawnattr_init(&attributes);
    if (!error) {
        (void)posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
        error = posix_spawnp(process, command[0], &actions, &attributes, (char *const *)command, environment);
        (void)posix_spawnattr_destroy(&attributes);
    }
    (void)posix_spawn_file_actions_destroy(&actions);
    return error;
}

static int await(pid_t process, int seconds, int *status) {
    const struct timespec pause = {.tv_nsec = 1000000000 / LOOKS_PER_SECOND};
    for (int look = 0; look < seconds * LOOKS_PER_SECOND; look++) {
        pid_t ended = waitpid(process, status, WNOHANG);
        if (ended)
            return ended < 0 ? errno : 0;
        (void)nanosleep(&pause, NULL);
    }
    (void)kill(-process, SIGKILL);
    (void)waitpid(process, status, 0);
    return ETIMEDOUT;
}

static const char *read_stream(Arena *arena, int stream) {
    struct stat status;
    size_t size = fstat(stream, &status) == 0 ? (size_t)status.st_size : 0;
    size = size < MOST_OUTPUT_BYTES ? size : MOST_OUTPUT_BYTES;
    char *bytes = arena_zeroed(arena, size + 1, 1);
    return pread(stream, bytes, size, 0) == (ssize_t)size ? bytes : "";
}

TimedRun run_timed(Arena *arena, const char *const *command, Text input, int seconds) {
    char *const *environment = make_environment(arena);
    int streams[STREAM_COUNT], error = 0, status = 0;
    for (int i = 0; i < STREAM_COUNT; i++)
        if ((streams[i] = memfd_create("stream", MFD_CLOEXEC)) < 0)
            error = errno;
    if (!error && pwrite(streams[STDIN_FILENO], input.bytes, input.size, 0) != (ssize_t)input.size)
        error = EIO;
    pid_t process = 0;
    error = error ? error : start(command, environment, streams, &process);
    error = error ? error : await(process, seconds, &status);
    TimedRun run = {.output = "", .messages = ""};
    if (error)
        run.failure = error == ENOENT      ? "it is not installed"
                      : error == ETIMEDOUT ? "it does not answer in time"
                                           : strerror(error);
    else
        run = (TimedRun){NULL, status == 0, read_stream(arena, streams[STDOUT_FILENO]),
                         read_stream(arena, streams[STDERR_FILENO])};
    for (int i = 0; i < STREAM_COUNT; i++)
        if (streams[i] >= 0)
            (void)close(streams[i]);
    return run;
}
