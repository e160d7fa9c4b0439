#include "plugin/hosts/command/infer.h"

#include "plugin/findings/amend.h"
#include "plugin/program/contracts/update.h"
#include "plugin/support/file.h"
#include "plugin/support/yaml_reader.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { MOST_ROUNDS = 8 };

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

static const char *update_file(Arena *arena, InferenceRounds *rounds, const Interfaces *interfaces) {
    const char *path = rounds->path;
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
    rounds->added += updated.added;
    return NULL;
}

const char *state_interfaces(Arena *arena, InferenceRounds *rounds, const Results *results) {
    const Interfaces *interfaces = results->interfaces ? &results->interfaces->to_state : &(Interfaces){0};
    if (rounds->path)
        return update_file(arena, rounds, interfaces);
    (void)fputs(interfaces_text(arena, interfaces), stdout);
    return NULL;
}

bool start_next_round(Arena *arena, InferenceRounds *rounds) {
    bool has_added = rounds->added > rounds->added_before;
    rounds->added_before = rounds->added;
    if (has_added && ++rounds->round < MOST_ROUNDS)
        return true;
    if (rounds->path)
        (void)fprintf(stderr, "%s: %zu clause%s added%s\n", printable(arena, text_of(rounds->path)),
                      rounds->added, rounds->added == 1 ? "" : "s",
                      has_added ? "; another run may add more" : "");
    return false;
}
