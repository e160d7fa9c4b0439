#include "plugin/findings/review/sources.h"

#include "plugin/support/file.h"
#include "plugin/support/path.h"

#include <sys/stat.h>

typedef struct {
    const SourceFile *name;
    Text content;
    VECTOR(size_t) line_starts; // none if it cannot be read
} LoadedFile;

typedef struct {
    Arena *arena;
    VECTOR(LoadedFile) files;
} Disk;

static LoadedFile load(Arena *arena, const SourceFile *name) {
    LoadedFile file = {.name = name};
    const char *path = path_join(arena, name->directory, name->path);
    struct stat status;
    // Debug info may name a pipe or a terminal, which would block.
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        read_file(arena, path, UINT32_MAX, &file.content) != 0)
        return file;
    const char *bytes = file.content.bytes;
    VECTOR_PUSH(arena, file.line_starts, 0);
    for (size_t i = 1; i < file.content.size; i++)
        if (is_line_break(bytes[i - 1]) && !(bytes[i - 1] == '\r' && bytes[i] == '\n'))
            VECTOR_PUSH(arena, file.line_starts, i);
    return file;
}

static const LoadedFile *find_file(Disk *disk, const SourceFile *name) {
    for (size_t i = disk->files.count; i-- > 0;)
        if (disk->files.items[i].name == name)
            return &disk->files.items[i];
    VECTOR_PUSH(disk->arena, disk->files, load(disk->arena, name));
    return &disk->files.items[disk->files.count - 1];
}

static Spot find_on_disk(void *context, Position position) {
    if (position.line == 0)
        return (Spot){0};
    const LoadedFile *file = find_file(context, position.file);
    if (position.line > file->line_starts.count)
        return (Spot){0};
    Spot spot = {file->content, file->line_starts.items[position.line - 1]};
    size_t end =
        position.line < file->line_starts.count ? file->line_starts.items[position.line] : spot.file.size;
    while (end > spot.offset && is_line_break(spot.file.bytes[end - 1]))
        end--;
    if (position.column > end - spot.offset)
        return (Spot){0};
    spot.offset += position.column ? position.column - 1 : 0;
    return spot;
}

Sources sources_on_disk(Arena *arena) {
    Disk *disk = ARENA_NEW(arena, Disk, 1);
    disk->arena = arena;
    return (Sources){disk, find_on_disk};
}

typedef struct {
    Sources disk, preprocessed;
} Originals;

static Spot find_original_line(void *context, Position position) {
    const Originals *originals = context;
    Spot spot = originals->disk.find(originals->disk.context, (Position){position.file, position.line, 0});
    return spot.file.bytes ? spot : originals->preprocessed.find(originals->preprocessed.context, position);
}

Sources original_lines(Arena *arena, Sources preprocessed) {
    Originals originals = {sources_on_disk(arena), preprocessed};
    return (Sources){arena_copy(arena, &originals, sizeof originals), find_original_line};
}

Text line_before(Spot spot) {
    size_t start = spot.offset;
    while (start > 0 && !is_line_break(spot.file.bytes[start - 1]))
        start--;
    Text line = {spot.file.bytes + start, spot.offset - start};
    return start == 0 ? without_byte_order_mark(line) : line;
}

Text line_after(Spot spot) {
    size_t end = spot.offset;
    while (end < spot.file.size && !is_line_break(spot.file.bytes[end]))
        end++;
    return (Text){spot.file.bytes + spot.offset, end - spot.offset};
}
