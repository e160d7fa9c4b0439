#include "plugin/support/file.h"

#include "plugin/support/path.h"

#include <errno.h>
#include <fcntl.h>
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

static int write_all(FILE *out, FileWriter *writer, const void *context) {
    errno = 0;
    if (writer(out, context) && fflush(out) == 0 && !ferror(out))
        return 0;
    return errno ? errno : EIO;
}

static int write_and_close(FILE *out, FileWriter *writer, const void *context) {
    int error = write_all(out, writer, context);
    return fclose(out) != 0 && !error ? errno : error;
}

// Processes in different containers may share an id, hence the attempts.
static bool name_temporary(char name[PATH_MAX], const char *directory, unsigned attempt) {
    errno = ENAMETOOLONG;
    return snprintf(name, PATH_MAX, "%s/.ai-check-%d-%u.tmp", directory, (int)getpid(), attempt) < PATH_MAX;
}

static bool link_temporary(int descriptor, const char *directory, char name[PATH_MAX]) {
    char self[32];
    (void)snprintf(self, sizeof self, "/proc/self/fd/%d", descriptor);
    for (unsigned attempt = 0; name_temporary(name, directory, attempt); attempt++) {
        if (linkat(AT_FDCWD, self, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0)
            return true;
        if (errno != EEXIST)
            break;
    }
    return false;
}

enum { UNSUPPORTED = -1 };

// The file gets its name only once it is whole, so a killed process leaves nothing behind. Not all file
// systems can do this.
static int write_unnamed(const char *directory, char name[PATH_MAX], FileWriter *writer,
                         const void *context) {
    int descriptor = open(directory, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return UNSUPPORTED;
    FILE *out = fdopen(descriptor, "w");
    int error = out ? write_all(out, writer, context) : errno;
    if (!error && !link_temporary(descriptor, directory, name))
        error = UNSUPPORTED;
    (void)(out ? fclose(out) : close(descriptor));
    return error;
}

// Unlike mkstemp, this leaves the permissions to the umask.
static int write_named(const char *directory, char name[PATH_MAX], FileWriter *writer, const void *context) {
    for (unsigned attempt = 0; name_temporary(name, directory, attempt); attempt++) {
        FILE *out = fopen(name, "wxe");
        if (out) {
            int error = write_and_close(out, writer, context);
            if (error)
                (void)unlink(name);
            return error;
        }
        if (errno != EEXIST)
            break;
    }
    return errno;
}

int replace_file(Arena *arena, const char *path, FileWriter *writer, const void *context) {
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        // A rename would put a file in the place of the device or pipe.
        FILE *out = fopen(path, "we");
        return out ? write_and_close(out, writer, context) : errno;
    }
    const char *parent = path_resolved(arena, path_directory(arena, path));
    path = path_resolved(arena, path_join(arena, parent, path_base_name(path)));
    const char *directory = path_directory(arena, path);
    char temporary[PATH_MAX];
    int error = write_unnamed(directory, temporary, writer, context);
    if (error == UNSUPPORTED)
        error = write_named(directory, temporary, writer, context);
    if (!error && rename(temporary, path) != 0) {
        error = errno;
        (void)unlink(temporary);
    }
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
