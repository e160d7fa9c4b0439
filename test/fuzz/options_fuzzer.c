// Reads the input as a configuration file, and then as arguments, one on each line.
#include "plugin/program/options/config.h"
#include "test/fuzz/input.h"

#include <string.h>

// Joining the values of a repeated option is quadratic, and no command line has more.
enum { MOST_ARGUMENTS = 64 };

static void check_options(const Config *config) {
    const Options *options = &config->options;
    require(options->least_failing >= VERDICT_UNPROVED && options->least_failing <= FAIL_NEVER,
            "fail-on is one of its values, even after a problem");
    if (config->problems.count)
        return;
    require(options->analysis.rules && options->analysis.rules < 1U << RULE_COUNT, "some check is on");
    require(options->analysis.budget > 0, "there is a budget");
    for (size_t i = 0; i < options->analysis.entry_count; i++)
        require(options->analysis.entries[i][0], "an entry has a name");
    for (size_t i = 0; i < options->contract_file_count; i++)
        require(options->contract_files[i][0], "a contract file has a name");
}

static void read_as_file(Arena *arena, const char *path) {
    const char *argument = arena_format(arena, "config=%s", path);
    Config config = load_config(arena, "in.c", &argument, 1);
    for (size_t i = 0; i < config.problems.count; i++)
        require(strstr(config.problems.items[i], path), "a problem names its file");
    check_options(&config);
}

// The last argument keeps the input from choosing a file to open.
static void read_as_arguments(Arena *arena, Text content) {
    const char *arguments[MOST_ARGUMENTS + 1];
    size_t count = 0;
    for (char *rest = arena_string(arena, content.bytes, content.size); rest && count < MOST_ARGUMENTS;)
        arguments[count++] = strsep(&rest, "\n");
    arguments[count++] = "config=none";
    Config config = load_config(arena, "in.c", arguments, count);
    check_options(&config);
}

static void read_options(Arena *arena, const char *path, Text content) {
    read_as_file(arena, path);
    read_as_arguments(arena, content);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    with_file((Text){(const char *)bytes, size}, read_options);
    return 0;
}
