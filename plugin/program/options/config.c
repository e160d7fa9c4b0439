#include "plugin/program/options/config.h"

#include "plugin/program/options/yaml_file.h"
#include "plugin/support/path.h"

#include <string.h>

static const char FILE_NAME[] = ".ai-check.yaml";

static const Setting *find_last(const Settings *settings, const char *name) {
    for (size_t i = settings->count; i-- > 0;)
        if (strcmp(settings->items[i].name, name) == 0)
            return &settings->items[i];
    return NULL;
}

static Setting parse_argument(Arena *arena, const Settings *earlier, const char *argument) {
    size_t length = strcspn(argument, "=");
    Setting setting = {.name = arena_string(arena, argument, length),
                       .value = argument[length] ? argument + length + 1 : "",
                       .directory = "",
                       .lacks_value = !argument[length]};
    const OptionInfo *option = option_find(setting.name);
    const Setting *previous = find_last(earlier, setting.name);
    if (previous && setting.value[0] && option && option->shape == OPTION_SET)
        setting.value = arena_format(arena, "%s+%s", previous->value, setting.value);
    return setting;
}

static void apply_settings(Arena *arena, Config *config, const Settings *settings) {
    for (size_t i = 0; i < settings->count; i++) {
        const Setting *setting = &settings->items[i];
        const char *problem = apply_setting(arena, &config->options, setting);
        if (problem && setting->origin)
            problem = arena_format(arena, "%s: %s", setting->origin, problem);
        if (problem)
            VECTOR_PUSH(arena, config->problems, problem);
    }
}

static const char *choose_file(Arena *arena, const char *source, const Settings *arguments) {
    const Setting *given = find_last(arguments, "config");
    if (given && given->value[0])
        return strcmp(given->value, "none") == 0 ? NULL : given->value;
    const char *directory = find_directory_above(arena, source, FILE_NAME);
    return directory ? path_join(arena, directory, FILE_NAME) : NULL;
}

static void apply_file(Arena *arena, Config *config, const char *path) {
    ConfigFile file = read_config_file(arena, path);
    if (!file.problem) {
        apply_settings(arena, config, &file.settings);
        return;
    }
    VECTOR_PUSH(arena, config->problems, file.problem);
    const Setting *fail_on = find_last(&file.settings, "fail-on");
    if (fail_on ? strcmp(fail_on->value, "never") != 0 : file.mentions_fail_on)
        config->options.least_failing = VERDICT_ERROR;
}

Config load_config(Arena *arena, const char *source, const char *const *arguments, size_t count) {
    Config config = {.options = default_options()};
    Settings settings = {0};
    for (size_t i = 0; i < count; i++)
        VECTOR_PUSH(arena, settings, parse_argument(arena, &settings, arguments[i]));
    const char *path = choose_file(arena, source, &settings);
    if (path)
        apply_file(arena, &config, path);
    apply_settings(arena, &config, &settings);
    return config;
}
