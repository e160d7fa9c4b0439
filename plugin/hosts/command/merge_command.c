#include "plugin/hosts/command/merge_command.h"

#include "plugin/findings/review/stored_result.h"
#include "plugin/hosts/command/sarif_join.h"
#include "plugin/hosts/command/totals.h"
#include "plugin/hosts/command/words.h"
#include "plugin/output/counts.h"
#include "plugin/output/sarif/evidence_lists.h"
#include "plugin/output/sarif/report_file.h"
#include "plugin/output/sarif/sarif.h"
#include "plugin/output/sarif/sarif_message.h"
#include "plugin/program/options/config.h"
#include "plugin/support/json.h"
#include "plugin/support/path.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <string.h>

typedef struct {
    Arena *arena;
    Options options;
    VECTOR(SarifPart) parts;
    const char *root_uri;
    SessionOutcome outcome;
} ShardMerge;

static void show_problem(ShardMerge *merge, const char *problem) {
    merge->outcome.has_problem = true;
    (void)fprintf(stderr, "error: ai-check: %s\n", printable(merge->arena, text_of(problem)));
}

// These return NULL, or what is wrong.
static const char *configure(ShardMerge *merge, Strings settings) {
    for (size_t i = 0; i < settings.count; i++) {
        const char *name = arena_string(merge->arena, settings.items[i], strcspn(settings.items[i], "="));
        if (strcmp(name, "sarif") != 0 && strcmp(name, "fail-on") != 0 && strcmp(name, "config") != 0)
            return arena_format(merge->arena, "option '--%s' is for the runs that write the parts", name);
    }
    Config config = load_config(merge->arena, "./parts", settings.items, settings.count);
    merge->options = config.options;
    if (config.problems.count)
        return config.problems.items[0];
    const char *sarif = config.options.sarif;
    return sarif && path_base_name(sarif)[0] && !is_directory(sarif) ? NULL : "a merge needs '--sarif=FILE'";
}

// An earlier output among the parts would bring back findings that are gone.
static const char *list_directory(ShardMerge *merge, const char *path, Strings *files) {
    Arena *arena = merge->arena;
    const char *output = path_resolved(arena, merge->options.sarif);
    const char *beside = path_resolved(arena, incomplete_path(arena, merge->options.sarif));
    DIR *directory = opendir(path);
    if (!directory)
        return arena_format(arena, "cannot read '%s': %s", path, strerror(errno));
    for (const struct dirent *entry; (entry = readdir(directory));) {
        const char *file = path_join(arena, path, entry->d_name);
        if (fnmatch("*.sarif", entry->d_name, 0) == 0 && strcmp(path_resolved(arena, file), output) != 0 &&
            strcmp(path_resolved(arena, file), beside) != 0)
            VECTOR_PUSH(arena, *files, file);
    }
    (void)closedir(directory);
    sort_words(files);
    return files->count ? NULL : arena_format(arena, "'%s' holds no SARIF file", path);
}

static const char *read_parts(ShardMerge *merge, const char *path) {
    Strings files = {0};
    const char *problem = NULL;
    if (is_directory(path))
        problem = list_directory(merge, path, &files);
    else
        VECTOR_PUSH(merge->arena, files, path);
    for (size_t i = 0; !problem && i < files.count; i++) {
        VECTOR_PUSH(merge->arena, merge->parts, (SarifPart){.path = files.items[i]});
        problem = read_part(merge->arena, &merge->parts.items[merge->parts.count - 1], &merge->root_uri);
    }
    return problem;
}

static bool has_shard(const ShardMerge *merge, unsigned shard) {
    for (size_t i = 0; i < merge->parts.count; i++)
        if (merge->parts.items[i].head.shard == shard)
            return true;
    return false;
}

// The files of a lost shard would pass for clean.
static const char *find_missing_shard(const ShardMerge *merge) {
    const SarifPart *first = NULL;
    for (size_t i = 0; i < merge->parts.count; i++) {
        const SarifPart *part = &merge->parts.items[i];
        if (!part->head.shard)
            continue;
        first = first ? first : part;
        if (part->head.shard_count != first->head.shard_count)
            return arena_format(merge->arena, "'%s' is one of %u shards, but '%s' is one of %u", part->path,
                                part->head.shard_count, first->path, first->head.shard_count);
    }
    for (unsigned shard = 1; first && shard <= first->head.shard_count; shard++)
        if (!has_shard(merge, shard))
            return arena_format(merge->arena, "shard %u/%u, which belongs with '%s', is missing", shard,
                                first->head.shard_count, first->path);
    return NULL;
}

static const char *omissions_of(Arena *arena, const json_t *run) {
    const json_t *counts = json_object_get(json_object_get(run, "properties"), NOT_ANALYSED_PROPERTY);
    return totals_of_omissions(arena, (size_t)json_integer_value(json_object_get(counts, "filesNotChecked")),
                               (size_t)json_integer_value(json_object_get(counts, "functionsNotReached")),
                               (size_t)json_integer_value(json_object_get(counts, "functionsOverBudget")));
}

static void report(ShardMerge *merge, const JoinedLog *joined) {
    const json_t *notifications = json_object_get(invocation_of(joined->run), "toolExecutionNotifications");
    for (size_t i = 0; i < json_array_size(notifications); i++) {
        const json_t *notification = json_array_get(notifications, i);
        if (strcmp(string_member(notification, "level"), "error") == 0)
            show_problem(merge, plain_message(merge->arena, notification));
    }
    if (!joined->is_complete && !merge->outcome.has_problem)
        show_problem(merge, "the run that wrote one of the parts did not succeed");
    for (Verdict verdict = merge->options.least_failing; verdict < VERDICT_COUNT; verdict++)
        merge->outcome.has_failing_findings |= joined->new_counts[verdict] > 0;
    (void)fprintf(stderr, "ai-check: %zu part%s: %s%s\n", merge->parts.count,
                  merge->parts.count == 1 ? "" : "s",
                  describe_counts(merge->arena, joined->counts, joined->conditional_count),
                  omissions_of(merge->arena, joined->run));
}

static const char *merge_all(ShardMerge *merge, const CommandLine *line) {
    const char *problem = configure(merge, line->settings);
    for (size_t i = 0; !problem && i < line->files.count; i++)
        problem = read_parts(merge, line->files.items[i]);
    if (problem || (problem = find_missing_shard(merge)))
        return problem;
    JoinedLog joined = join_parts(merge->arena, merge->parts.items, merge->parts.count, merge->root_uri,
                                  merge->options.least_failing);
    ReportFile file = {"SARIF", merge->options.sarif, write_joined_log,
                       &joined, !joined.is_complete,  INCOMPLETE_SARIF_MARK};
    problem = save_report(merge->arena, &file);
    json_decref(joined.results);
    report(merge, &joined);
    return problem;
}

SessionOutcome merge_files(Arena *arena, const CommandLine *line) {
    ShardMerge merge = {.arena = arena};
    const char *problem = merge_all(&merge, line);
    if (problem)
        show_problem(&merge, problem);
    for (size_t i = 0; i < merge.parts.count; i++)
        json_decref(merge.parts.items[i].log);
    return merge.outcome;
}
