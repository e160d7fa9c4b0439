#include "plugin/output/harnesses.h"

#include "plugin/program/rules.h"
#include "plugin/support/file.h"
#include "plugin/support/path.h"

#include <string.h>

static bool write_text(FILE *out, const void *text) {
    return fputs(text, out) >= 0;
}

// The hash tells apart files of one name, and checks in one place.
static const char *name_of(Arena *arena, const Finding *finding) {
    Position position = finding->position;
    return arena_format(arena, "%.100s-%u-%s-%08x.c", path_base_name(position.file->path), position.line,
                        rule_info(finding->rule)->name,
                        (unsigned)hash_string(HASH_START + position.column, finding->harness));
}

const char *save_harnesses(Arena *arena, const char *directory, const Results *results) {
    int error = make_directory(arena, directory);
    for (size_t i = 0; !error && i < results->finding_count; i++) {
        const Finding *finding = &results->findings[i];
        if (finding->harness)
            error = replace_file(arena, path_join(arena, directory, name_of(arena, finding)), write_text,
                                 finding->harness);
    }
    return error ? arena_format(arena, "cannot write harnesses to '%s': %s", directory, strerror(error))
                 : NULL;
}
