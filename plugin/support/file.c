#include "plugin/support/file.h"

#include "plugin/support/path.h"

#include <errno.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

int read_file(Arena *arena, const char *path, size_t limit, Text *content) {
    struct stat status;
    if (stat(path, &status) != 0)
        return errno;
    size_t capacity = S_ISREG(status.st_mode) ? (size_t)status.st_size : limit;
    if (capacity > limit)
        return EFBIG;
    char *bytes = arena_allocate(arena, capacity + 1);
    FILE *in = fopen(path, "rbe");
    if (!in)
        return errno;
    *content = (Text){bytes, fread(bytes, 1, capacity + 1, in)};
    int error = ferror(in) ? errno : content->size > limit ? EFBIG : 0;
    (void)fclose(in);
    return error;
}

static int write_and_close(FILE *out, FileWriter *writer, const void *context) {
    errno = 0;
    int error = writer(out, context) && !ferror(out) ? 0 : errno ? errno : EIO;
    if (fclose(out) != 0 && !error)
        error = errno;
    return error;
}

// Unlike mkstemp, this leaves the permissions to the umask.
static FILE *create_temporary(const char *directory, char name[PATH_MAX]) {
    for (unsigned attempt = 0;; attempt++) {
        if (snprintf(name, PATH_MAX, "%s/.ai-check-%d-%u.tmp", directory, (int)getpid(), attempt) >=
            PATH_MAX) {
            errno = ENAMETOOLONG;
            return NULL;
        }
        FILE *out = fopen(name, "wxe");
        if (out || errno != EEXIST)
            return out;
    }
}

int replace_file(Arena *arena, const char *path, FileWriter *writer, const void *context) {
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        // A rename would put a file in the place of the device or pipe.
        FILE *out = fopen(path, "we");
        return out ? write_and_close(out, writer, context) : errno;
    }
    const char *directory = path_resolved(arena, path_directory(arena, path));
    path = path_resolved(arena, path_join(arena, directory, path_base_name(path)));
    char temporary[PATH_MAX];
    FILE *out = create_temporary(path_directory(arena, path), temporary);
    if (!out)
        return errno;
    int error = write_and_close(out, writer, context);
    if (!error && rename(temporary, path) != 0)
        error = errno;
    if (error)
        (void)unlink(temporary);
    return error;
}

int make_directory(Arena *arena, const char *path) {
    if (!path[0] || is_directory(path))
        return 0;
    int error = make_directory(arena, path_directory(arena, path));
    if (error || mkdir(path, 0777) == 0)
        return error;
    error = errno;
    // Another compile of the same build may have made it meanwhile.
    return is_directory(path) ? 0 : error;
}
