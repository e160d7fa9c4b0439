#include "plugin/support/path.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *path_join(Arena *arena, const char *directory, const char *path) {
    if (path[0] == '/' || !directory[0])
        return path;
    return arena_format(arena, "%s%s%s", directory, directory[strlen(directory) - 1] == '/' ? "" : "/", path);
}

const char *path_absolute(Arena *arena, const char *path) {
    char working_directory[PATH_MAX];
    if (path[0] != '/' && getcwd(working_directory, sizeof working_directory))
        path = path_join(arena, working_directory, path);
    char *result = arena_zeroed(arena, strlen(path) + 2, 1);
    char *end = result;
    while (*(path += strspn(path, "/"))) {
        size_t length = strcspn(path, "/");
        if (length == 2 && path[0] == '.' && path[1] == '.') {
            end = end == result ? result : memrchr(result, '/', (size_t)(end - result));
        } else if (length != 1 || path[0] != '.') {
            *end++ = '/';
            end = mempcpy(end, path, length);
        }
        path += length;
    }
    *end = '\0';
    return end == result ? "/" : result;
}

const char *path_resolved(Arena *arena, const char *path) {
    char resolved[PATH_MAX];
    if (!realpath(path, resolved))
        return path_absolute(arena, path);
    return arena_string(arena, resolved, strlen(resolved));
}

const char *path_directory(Arena *arena, const char *path) {
    const char *slash = strrchr(path, '/');
    if (!slash)
        return "";
    return slash == path ? "/" : arena_string(arena, path, (size_t)(slash - path));
}

const char *path_base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_below(const char *directory, const char *path) {
    size_t length = strcmp(directory, "/") == 0 ? 0 : strlen(directory);
    return strncmp(directory, path, length) == 0 && path[length] == '/' ? path + length + 1 : NULL;
}

const char *find_directory_above(Arena *arena, const char *file, const char *name) {
    const char *directory = path_resolved(arena, path_directory(arena, file));
    struct stat status;
    while (lstat(path_join(arena, directory, name), &status) != 0) {
        if (strcmp(directory, "/") == 0)
            return NULL;
        directory = path_directory(arena, directory);
    }
    return directory;
}

bool is_directory(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool path_ends_with(const char *path, const char *end) {
    size_t length = strlen(end), whole = strlen(path);
    return length <= whole && strcmp(path + whole - length, end) == 0 &&
           (length == whole || path[whole - length - 1] == '/');
}
