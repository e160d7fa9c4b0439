#include "plugin/hosts/command/precompiled.h"

#include "plugin/hosts/command/words.h"
#include "plugin/support/path.h"

#include <string.h>
#include <unistd.h>

static const char PRECOMPILED[] = "*.gch *.pch";

void note_precompiled_header(Arena *arena, PrecompiledHeaders *headers, const char *source,
                             const char *output) {
    if (output && matches_any(PRECOMPILED, output))
        VECTOR_PUSH(arena, *headers, (PrecompiledHeader){source, output});
}

static const char *find_source(Arena *arena, const PrecompiledHeaders *headers, const char *folder,
                               const char *output) {
    output = path_absolute(arena, path_join(arena, folder, output));
    for (size_t i = 0; i < headers->count; i++)
        if (strcmp(headers->items[i].output, output) == 0)
            return headers->items[i].source;
    return NULL;
}

// In each folder of the include path, GCC looks for NAME.gch before NAME.
static const char *resolve_forced_header(Arena *arena, const PrecompiledHeaders *headers,
                                         const char *directory, Strings flags, const char *name) {
    const char *output = arena_format(arena, "%s.gch", name);
    const char *source = find_source(arena, headers, directory, output);
    for (size_t i = 0; !source && i + 1 < flags.count; i++) {
        if (!matches_any("-I -iquote", flags.items[i]))
            continue;
        source = find_source(arena, headers, flags.items[i + 1], output);
        if (!source && access(path_join(arena, flags.items[i + 1], name), F_OK) == 0)
            break;
    }
    return source ? source : name;
}

static const char *resolve_output(Arena *arena, const PrecompiledHeaders *headers, const char *directory,
                                  const char *output) {
    const char *source = find_source(arena, headers, directory, output);
    if (source || !matches_any(PRECOMPILED, output))
        return source;
    source = path_join(arena, directory, arena_string(arena, output, strlen(output) - strlen(".pch")));
    return access(source, F_OK) == 0 ? source : NULL;
}

const char *replace_precompiled_headers(Arena *arena, const PrecompiledHeaders *headers,
                                        const char *directory, Strings *flags) {
    for (size_t i = 0; i + 1 < flags->count; i++) {
        const char **flag = &flags->items[i], **value = flag + 1;
        if (strcmp(*flag, "-Xclang") == 0) {
            i++;
        } else if (headers->count && strcmp(*flag, "-include") == 0 && (*value)[0] != '/') {
            *value = resolve_forced_header(arena, headers, directory, *flags, *value);
        } else if (strcmp(*flag, "-include-pch") == 0) {
            const char *source = resolve_output(arena, headers, directory, *value);
            if (!source)
                return arena_format(arena, "no command makes the precompiled header '%s'", *value);
            *flag = "-include";
            *value = source;
        }
    }
    return NULL;
}
