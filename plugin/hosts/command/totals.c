#include "plugin/hosts/command/totals.h"

#include "plugin/program/rules.h"

#include <string.h>

const char *totals_of_verdicts(Arena *arena, const size_t counts[VERDICT_COUNT]) {
    const char *text = "";
    for (unsigned verdict = VERDICT_COUNT; verdict-- > 0;)
        text = arena_format(arena, "%s%s%zu %s%s", text, text[0] ? ", " : "", counts[verdict],
                            verdict_name(verdict),
                            verdict >= VERDICT_WARNING && counts[verdict] != 1 ? "s" : "");
    return text;
}

static const char *omission(Arena *arena, size_t count, const char *noun, const char *rest) {
    return count ? arena_format(arena, "; %zu %s%s %s", count, noun, count == 1 ? "" : "s", rest) : "";
}

const char *totals_of_omissions(Arena *arena, size_t unchecked_files, size_t unreached, size_t over_budget) {
    return arena_format(arena, "%s%s%s", omission(arena, unchecked_files, "file", "not checked"),
                        omission(arena, unreached, "function", "not reached"),
                        omission(arena, over_budget, "function", "over budget"));
}

const char *totals_of_units(Arena *arena, Units units, const Results *results) {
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
    return arena_format(arena, "%zu file%s (%zu cached, %zu not checked): %s%s", files, files == 1 ? "" : "s",
                        cached, failed, totals_of_verdicts(arena, results->counts),
                        totals_of_omissions(arena, 0, results->unreached_count, results->limit_count));
}
