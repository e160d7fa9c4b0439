#include "plugin/support/launcher.h"

#include "plugin/support/path.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// Clang's driver and a wrapper or two may stand between a cache and the front end.
enum { MOST_ANCESTORS = 4 };

// By its file, since a cache may be called by the compiler's name. Empty if it cannot be told.
static const char *program_of(pid_t process, char path[PATH_MAX]) {
    char link[32];
    (void)snprintf(link, sizeof link, "/proc/%d/exe", process);
    ssize_t length = readlink(link, path, PATH_MAX - 1);
    path[length > 0 ? length : 0] = '\0';
    return path_base_name(path);
}

// 0 if it cannot be told. The line is "PID (NAME) STATE PARENT ...".
static pid_t parent_of(pid_t process) {
    char text[128];
    (void)snprintf(text, sizeof text, "/proc/%d/stat", process);
    FILE *file = fopen(text, "re");
    if (!file)
        return 0;
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    (void)fclose(file);
    const char *end = strrchr(text, ')');
    return end && strlen(end) > strlen(") S ") ? (pid_t)strtol(end + strlen(") S "), NULL, 10) : 0;
}

bool is_ccache_lookup(char *const *arguments) {
    while (*arguments && strcmp(*arguments, "-E") != 0)
        arguments++;
    if (!*arguments)
        return false;
    char own[PATH_MAX], other[PATH_MAX];
    pid_t parent = getppid();
    if (strcmp(program_of(parent, other), program_of(getpid(), own)) == 0)
        parent = parent_of(parent);
    return strcmp(program_of(parent, other), "ccache") == 0;
}

const char *find_compiler_cache(void) {
    static const char *const CACHES[] = {"ccache", "sccache"};
    pid_t process = getppid();
    for (unsigned level = 0; level < MOST_ANCESTORS && process > 1; level++, process = parent_of(process)) {
        char path[PATH_MAX];
        const char *name = program_of(process, path);
        for (size_t i = 0; i < COUNT_OF(CACHES); i++)
            if (strcmp(name, CACHES[i]) == 0)
                return CACHES[i];
    }
    return NULL;
}
