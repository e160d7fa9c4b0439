#include "plugin/output/terminal.h"

#include "plugin/findings/ranking.h"
#include "plugin/program/rules.h"

#include <string.h>

// A longer line is generated code, and is not quoted.
enum { MAX_QUOTED_BYTES = 4096 };

typedef struct {
    Arena *arena;
    Sources sources;
} PlainTerminal;

static void print_caret(const PlainTerminal *terminal, Position position) {
    Spot spot = terminal->sources.find(terminal->sources.context, position);
    if (!spot.file.bytes)
        return;
    // A line that fills the window on either side is too long, so no more of it is read.
    size_t reach = 2 * (size_t)MAX_QUOTED_BYTES, start = spot.offset > reach ? spot.offset - reach : 0;
    size_t end = spot.file.size - spot.offset > reach ? spot.offset + reach : spot.file.size;
    spot = (Spot){{spot.file.bytes + start, end - start}, spot.offset - start};
    Text before = line_before(spot);
    Text line = {before.bytes, before.size + line_after(spot).size};
    if (line.size > MAX_QUOTED_BYTES)
        return;
    int margin = fprintf(stderr, "%5u", position.line);
    (void)fprintf(stderr, " | %s\n", printable(terminal->arena, line));
    if (position.column)
        (void)fprintf(stderr, "%*s | %*s^\n", margin, "", (int)count_characters(before), "");
}

static void print_position(Arena *arena, Position position) {
    (void)fprintf(stderr, "%s:", printable(arena, text_of(position.file->path)));
    if (position.line)
        (void)fprintf(stderr, "%u:", position.line);
    if (position.line && position.column)
        (void)fprintf(stderr, "%u:", position.column);
    (void)fputc(' ', stderr);
}

static void print_diagnostic(void *context, Level level, Position position, const char *message) {
    static const char *const NAMES[] = {[LEVEL_NOTE] = "note",
                                        [LEVEL_REMARK] = "remark",
                                        [LEVEL_WARNING] = "warning",
                                        [LEVEL_ERROR] = "error"};
    const PlainTerminal *terminal = context;
    if (position.file)
        print_position(terminal->arena, position);
    (void)fprintf(stderr, "%s: %s\n", NAMES[level], message);
    if (position.file)
        print_caret(terminal, position);
}

Terminal plain_terminal(Arena *arena, Sources sources) {
    PlainTerminal terminal = {arena, sources};
    return (Terminal){arena_copy(arena, &terminal, sizeof terminal), print_diagnostic};
}

static void show(Arena *arena, Terminal terminal, Level level, Position position, const char *message) {
    terminal.show(terminal.context, level, position, printable(arena, text_of(message)));
}

// The level tells only whether the build fails, so the words set the verdict `error` apart.
static void show_finding(Arena *arena, Terminal terminal, const Finding *finding, Verdict least_failing) {
    Level level = finding->verdict >= least_failing      ? LEVEL_ERROR
                  : finding->verdict == VERDICT_UNPROVED ? LEVEL_REMARK
                                                         : LEVEL_WARNING;
    const char *label = finding->verdict == VERDICT_ERROR ? "certain fault: " : "";
    const char *place = finding->position.line || !finding->function
                            ? ""
                            : arena_format(arena, "in '%s': ", finding->function);
    show(arena, terminal, level, finding->position,
         arena_format(arena, "%s%s%s [ai-%s]", place, label, finding->message,
                      rule_info(finding->rule)->name));
    for (size_t i = 0; i < finding->note_count; i++)
        show(arena, terminal, LEVEL_NOTE, finding->notes[i].position, finding->notes[i].message);
}

// A macro that uses its argument twice has the same fault twice, in one place.
static bool repeats_previous(const Results *results, size_t index) {
    const Finding *a = &results->findings[index], *b = index ? a - 1 : NULL;
    return b && a->position.line && a->position.file == b->position.file &&
           a->position.line == b->position.line && a->position.column == b->position.column &&
           a->verdict == b->verdict && strcmp(a->message, b->message) == 0;
}

static void show_findings(Arena *arena, Terminal terminal, const Results *results, Verdict least_shown,
                          Verdict least_failing, bool are_conditional) {
    for (size_t i = 0; i < results->finding_count; i++) {
        const Finding *finding = &results->findings[i];
        if (finding->verdict >= least_shown && finding->verdict >= VERDICT_UNPROVED &&
            (finding->proved_if != NULL) == are_conditional && !repeats_previous(results, i))
            show_finding(arena, terminal, finding, least_failing);
    }
}

void show_results(Arena *arena, Terminal terminal, const Results *results, Verdict least_shown,
                  Verdict least_failing) {
    show_findings(arena, terminal, results, least_shown, least_failing, false);
    show_findings(arena, terminal, results, least_shown, least_failing, true);
    // A spent budget explains unproved checks, so it is shown with them.
    if (least_shown <= VERDICT_UNPROVED)
        for (size_t i = 0; i < results->limit_count; i++)
            show(arena, terminal, LEVEL_REMARK, results->limits[i].position,
                 arena_format(arena, "%s [ai-budget]", results->limits[i].message));
}

void print_reading_list(Arena *arena, const Results *results) {
    enum { MOST_LISTED = 10 };
    size_t *order, count = order_open_findings(arena, results->findings, results->finding_count, &order);
    if (count < 2)
        return;
    (void)fprintf(stderr, "ai-check: of the %zu open checks above, read these first:\n", count);
    for (size_t i = 0, listed = 0; i < count && listed < MOST_LISTED; i++) {
        const Finding *finding = &results->findings[order[i]];
        if (listed && finding->rank < LEADING_RANK)
            break;
        if (listed && repeats_previous(results, order[i]))
            continue;
        (void)fprintf(stderr, "%4zu. ", ++listed);
        print_position(arena, finding->position);
        (void)fprintf(stderr, "%s\n", printable(arena, text_of(finding->message)));
    }
}

void show_complaints(Arena *arena, Terminal terminal, const Note *complaints, size_t count) {
    for (size_t i = 0; i < count; i++)
        show(arena, terminal, LEVEL_WARNING, complaints[i].position,
             arena_format(arena, "%s [ai-suppression]", complaints[i].message));
}
