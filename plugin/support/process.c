#include "plugin/support/process.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static int spawn(const char *const *command, int output, int messages, pid_t *process) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    error = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    if (!error)
        error = posix_spawn_file_actions_adddup2(&actions, messages, STDERR_FILENO);
    if (!error)
        error = posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (!error)
        error = posix_spawnp(process, command[0], &actions, NULL, (char *const *)command, environ);
    (void)posix_spawn_file_actions_destroy(&actions);
    return error;
}

static int read_back(Arena *arena, int descriptor, Text *text) {
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return errno;
    size_t size = (size_t)status.st_size;
    char *bytes = arena_zeroed(arena, size + 1, 1);
    for (size_t done = 0; done < size;) {
        ssize_t count = pread(descriptor, bytes + done, size - done, (off_t)done);
        if (count <= 0)
            return EIO;
        done += (size_t)count;
    }
    *text = (Text){bytes, size};
    return 0;
}

static Captured run(Arena *arena, const char *const *command, int output, int messages) {
    pid_t process = 0;
    int status = 0;
    int error = spawn(command, output, messages, &process);
    while (!error && waitpid(process, &status, 0) < 0)
        error = errno == EINTR ? 0 : errno;
    Captured captured = {.output = text_of(""), .messages = text_of("")};
    error = error ? error : read_back(arena, output, &captured.output);
    captured.error = error ? error : read_back(arena, messages, &captured.messages);
    captured.has_succeeded = !captured.error && status == 0;
    return captured;
}

// Files in memory cannot fill up and block the program, as two pipes could.
Captured capture_program(Arena *arena, const char *const *command) {
    int output = memfd_create("output", MFD_CLOEXEC);
    int messages = output < 0 ? -1 : memfd_create("messages", MFD_CLOEXEC);
    Captured captured = messages < 0 ? (Captured){errno, false, text_of(""), text_of("")}
                                     : run(arena, command, output, messages);
    if (output >= 0)
        (void)close(output);
    if (messages >= 0)
        (void)close(messages);
    return captured;
}
