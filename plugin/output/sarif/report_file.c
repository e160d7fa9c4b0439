#include "plugin/output/sarif/report_file.h"

#include "plugin/support/path.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum { HOLDS_NOTHING, HOLDS_INCOMPLETE, HOLDS_COMPLETE } Holding;

const char *incomplete_path(Arena *arena, const char *path) {
    const char *dot = strrchr(path_base_name(path), '.');
    size_t stem = dot ? (size_t)(dot - path) : strlen(path);
    return arena_format(arena, "%.*s.incomplete%s", (int)stem, path, path + stem);
}

static Holding find_holding(Arena *arena, const char *path, const char *mark) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || !status.st_size)
        return HOLDS_NOTHING;
    ArenaMark before = arena_mark(arena);
    Text text;
    bool has_mark =
        read_file(arena, path, UINT32_MAX, &text) == 0 && memmem(text.bytes, text.size, mark, strlen(mark));
    arena_release(arena, before);
    return has_mark ? HOLDS_INCOMPLETE : HOLDS_COMPLETE;
}

const char *save_report(Arena *arena, const ReportFile *file) {
    const char *beside = incomplete_path(arena, file->path);
    bool goes_beside =
        file->spares_complete && find_holding(arena, file->path, file->incomplete_mark) == HOLDS_COMPLETE;
    const char *path = goes_beside ? beside : file->path;
    int error = replace_file(arena, path, file->writer, file->context);
    if (error)
        return arena_format(arena, "cannot write %s to '%s': %s", file->format, path, strerror(error));
    if (goes_beside)
        return arena_format(arena,
                            "not all files were checked, so '%s' is left as it was; this run's %s is in '%s'",
                            file->path, file->format, beside);
    if (find_holding(arena, beside, file->incomplete_mark) == HOLDS_INCOMPLETE)
        (void)unlink(beside);
    return NULL;
}
