#include "plugin/hosts/command/infer.h"

#include "plugin/findings/amend.h"
#include "plugin/program/contracts/update.h"
#include "plugin/support/file.h"
#include "plugin/support/yaml_reader.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

const char *adapt_to_inference(Options *options) {
    AnalysisSettings *settings = &options->analysis;
    settings->entry_count = 0;
    settings->interfaces = INTERFACES_INFER;
    settings->domain = NULL;
    settings->effort = settings->effort == EFFORT_FAST ? EFFORT_NORMAL : settings->effort;
    options->baseline = options->diff = NULL;
    options->keeps_interfaces = true;
    const char *path = options->contract_file_count ? options->contract_files[0] : NULL;
    if (path && access(path, F_OK) != 0 && errno == ENOENT) {
        options->contract_files++;
        options->contract_file_count--;
    }
    return path;
}

static bool write_text(FILE *out, const void *context) {
    const Text *text = context;
    return fwrite(text->bytes, 1, text->size, out) == text->size;
}

static const char *update_file(Arena *arena, const char *path, const Interfaces *interfaces) {
    Text old = {0};
    int error = read_file(arena, path, (size_t)MOST_YAML_KIB * 1024, &old);
    if (error && error != ENOENT)
        return arena_format(arena, "cannot read '%s': %s", path, strerror(error));
    UpdatedFile updated = with_interfaces(arena, path, old, interfaces);
    if (updated.problem)
        return updated.problem;
    error = updated.added || !old.size ? replace_file(arena, path, write_text, &updated.content) : 0;
    if (error)
        return arena_format(arena, "cannot write '%s': %s", path, strerror(error));
    (void)fprintf(stderr, "%s: %zu clause%s added\n", printable(arena, text_of(path)), updated.added,
                  updated.added == 1 ? "" : "s");
    return NULL;
}

const char *state_interfaces(Arena *arena, const char *path, const Results *results) {
    const Interfaces *interfaces = results->interfaces ? &results->interfaces->to_state : &(Interfaces){0};
    if (path)
        return update_file(arena, path, interfaces);
    (void)fputs(interfaces_text(arena, interfaces), stdout);
    return NULL;
}
