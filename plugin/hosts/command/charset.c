#include "plugin/hosts/command/charset.h"

#include "plugin/hosts/command/words.h"
#include "plugin/support/file.h"
#include "plugin/support/path.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_BYTES_IN_CHARACTER = 4 };

static const char INPUT_FLAG[] = "-finput-charset=*";

static const char *charset(Strings flags, const char *pattern) {
    const char *flag = last_match(flags, pattern);
    return flag && !matches_any("*=[Uu][Tt][Ff]8 *=[Uu][Tt][Ff]-8", flag) ? strchr(flag, '=') + 1 : "UTF-8";
}

const char *input_charset(Strings flags) {
    return charset(flags, INPUT_FLAG);
}

const char *execution_charset(Strings flags) {
    return charset(flags, "-fexec-charset=*");
}

// These return 0, or an errno value.
static int convert(Arena *arena, const char *from, Text source, Text *converted) {
    size_t room = MOST_BYTES_IN_CHARACTER * source.size;
    char *in = (char *)source.bytes, *start = arena_allocate(arena, room + 1), *out = start;
    iconv_t converter = iconv_open("UTF-8", from);
    if ((intptr_t)converter == -1)
        return errno;
    bool has_failed = iconv(converter, &in, &source.size, &out, &room) == (size_t)-1 ||
                      iconv(converter, NULL, NULL, &out, &room) == (size_t)-1;
    int error = has_failed ? errno : 0;
    (void)iconv_close(converter);
    *converted = (Text){start, (size_t)(out - start)};
    return error;
}

static int remap(Arena *arena, const char *file, const char *from, Strings *flags, ConvertedCopies *copies) {
    Text source, converted = {0};
    int error = read_file(arena, file, INT32_MAX, &source);
    error = error ? error : convert(arena, from, source, &converted);
    if (error || !converted.size ||
        (converted.size == source.size && memcmp(converted.bytes, source.bytes, source.size) == 0))
        return error;
    int copy = memfd_create("source", MFD_CLOEXEC);
    if (copy < 0)
        return errno;
    VECTOR_PUSH(arena, *copies, copy);
    const char *pair = arena_format(arena, "%s;%s/fd/%d", file, path_resolved(arena, "/proc/self"), copy);
    append_words(arena, flags, (const char *[]){"-Xclang", "-remap-file", "-Xclang", pair}, 4);
    return write(copy, converted.bytes, converted.size) == (ssize_t)converted.size ? 0 : EIO;
}

const char *convert_sources(Arena *arena, const char *const *files, size_t count, Strings *flags,
                            ConvertedCopies *copies) {
    Strings given = *flags;
    const char *from = input_charset(given);
    // Literals that are converted back keep their bytes, so neither flag is needed.
    bool is_converted_back = strcasecmp(from, execution_charset(given)) == 0;
    *flags = (Strings){0};
    for (size_t i = 0; i < given.count; i++)
        if (!matches_any(is_converted_back ? "-finput-charset=* -fexec-charset=*" : INPUT_FLAG,
                         given.items[i]))
            VECTOR_PUSH(arena, *flags, given.items[i]);
    if (is_converted_back || strcmp(from, "UTF-8") == 0)
        return NULL;
    for (size_t i = 0; i < count; i++) {
        int error = remap(arena, files[i], from, flags, copies);
        if (error)
            return arena_format(arena, "cannot read '%s' as %s: %s", files[i], from, strerror(error));
    }
    return NULL;
}

void close_copies(ConvertedCopies copies) {
    for (size_t i = 0; i < copies.count; i++)
        (void)close(copies.items[i]);
}
