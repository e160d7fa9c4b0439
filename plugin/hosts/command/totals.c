#include "plugin/hosts/command/totals.h"

#include "plugin/output/counts.h"

#include <string.h>

static const char *omission(Arena *arena, size_t count, const char *noun, const char *rest) {
    return count ? arena_format(arena, "; %zu %s%s %s", count, noun, count == 1 ? "" : "s", rest) : "";
}

const char *totals_of_omissions(Arena *arena, size_t unchecked_files, size_t unreached, size_t over_budget) {
    return arena_format(arena, "%s%s%s", omission(arena, unchecked_files, "file", "not checked"),
                        omission(arena, unreached, "function", "not reached"),
                        omission(arena, over_budget, "function", "over budget"));
}

const char *totals_of_units(Arena *arena, Units units, bool is_build, const Results *results) {
    size_t files = 0, cached = 0, failed = 0;
    for (size_t start = 0, end = 0; start < units.count; start = end, files++) {
        bool is_cached = true, has_failed = false;
        for (; end < units.count && strcmp(units.items[end].file, units.items[start].file) == 0; end++) {
            is_cached &= units.items[end].is_cached;
            has_failed |= units.items[end].problem != NULL;
        }
        cached += is_cached;
        failed += has_failed;
    }
    const char *omissions = totals_of_omissions(arena, 0, results->unreached_count, results->limit_count);
    if (files == 1 && !is_build)
        return arena_format(
            arena, "%s%s",
            describe_counts_of_file(arena, units.items->file, results->counts, results->conditional_count),
            omissions);
    return arena_format(arena, "ai-check: %zu file%s (%zu cached, %zu not checked): %s%s", files,
                        files == 1 ? "" : "s", cached, failed,
                        describe_counts(arena, results->counts, results->conditional_count), omissions);
}
