#include "plugin/output/counts.h"

#include "plugin/support/text.h"

static const char *counted(Arena *arena, size_t count, const char *noun) {
    return arena_format(arena, "%zu %s%s", count, noun, count == 1 ? "" : "s");
}

static const char *describe_rest(Arena *arena, const size_t counts[VERDICT_COUNT], size_t conditional,
                                 const char *noun) {
    size_t unreachable = counts[VERDICT_UNREACHABLE], proved = counts[VERDICT_PROVED] + unreachable;
    return arena_format(arena, "%s: %zu proved%s, %zu proved if callers keep the interface, %zu open",
                        counted(arena, proved + counts[VERDICT_UNPROVED], noun), proved,
                        unreachable ? arena_format(arena, " (%zu unreachable)", unreachable) : "",
                        conditional, counts[VERDICT_UNPROVED] - conditional);
}

static bool has_faults(const size_t counts[VERDICT_COUNT]) {
    return counts[VERDICT_ERROR] || counts[VERDICT_WARNING];
}

const char *describe_counts(Arena *arena, const size_t counts[VERDICT_COUNT], size_t conditional) {
    return arena_format(
        arena, "%s, %s, %s", counted(arena, counts[VERDICT_ERROR], "error"),
        counted(arena, counts[VERDICT_WARNING], "warning"),
        describe_rest(arena, counts, conditional, has_faults(counts) ? "other check" : "check"));
}

const char *describe_counts_of_file(Arena *arena, const char *path, const size_t counts[VERDICT_COUNT],
                                    size_t conditional) {
    return arena_format(arena, "%s: %s", printable(arena, text_of(path)),
                        has_faults(counts) ? describe_counts(arena, counts, conditional)
                                           : describe_rest(arena, counts, conditional, "check"));
}
