#include "plugin/output/explain.h"

#include "plugin/findings/review/sources.h"
#include "plugin/output/counts.h"
#include "plugin/program/rules.h"
#include "plugin/support/file.h"
#include "plugin/support/path.h"

#include <stdlib.h>
#include <string.h>

typedef VECTOR(const Finding *) FindingList;

// Cuts ":NUMBER" off the end of the text. Returns 0 if there is none.
static unsigned long cut_number(char *text) {
    char *colon = strrchr(text, ':');
    if (!colon || !colon[1] || colon[1 + strspn(colon + 1, "0123456789")])
        return 0;
    *colon = '\0';
    return strtoul(colon + 1, NULL, 10);
}

static Spot find_line(Arena *arena, Question question) {
    Sources disk = sources_on_disk(arena);
    return disk.find(disk.context, (Position){&(SourceFile){question.path, ""}, question.line, 0});
}

const char *parse_question(Arena *arena, const char *word, Question *question) {
    char *path = arena_string(arena, word, strlen(word));
    unsigned long last = cut_number(path), before = cut_number(path), line = before ? before : last;
    if (!last || line > UINT32_MAX || !*path)
        return arena_format(arena, "bad position '%s'; expected FILE:LINE, with lines from 1", word);
    *question = (Question){path, (uint32_t)line};
    if (find_line(arena, *question).file.bytes)
        return NULL;
    Text content;
    int error = read_file(arena, path, UINT32_MAX, &content);
    return error ? arena_format(arena, "cannot read '%s': %s", path, strerror(error))
                 : arena_format(arena, "'%s' has no line %lu", path, line);
}

static FindingList checks_in_file(Arena *arena, const char *path, const Results *results) {
    const char *wanted = path_resolved(arena, path);
    FindingList checks = {0};
    const SourceFile *file = NULL;
    bool is_wanted = false;
    for (size_t i = 0; i < results->finding_count; i++) {
        const Finding *finding = &results->findings[i];
        if (finding->position.file != file) {
            file = finding->position.file;
            is_wanted =
                strcmp(path_resolved(arena, path_join(arena, file->directory, file->path)), wanted) == 0;
        }
        if (is_wanted)
            VECTOR_PUSH(arena, checks, finding);
    }
    return checks;
}

static void print_line(FILE *out, Arena *arena, const char *line) {
    (void)fprintf(out, "%s\n", printable(arena, text_of(line)));
}

static void print_source(FILE *out, Arena *arena, Spot line, Position position) {
    Text text = line_after(line);
    Text shown = line.offset ? text : without_byte_order_mark(text);
    (void)fprintf(out, "%5u | %s\n", position.line, printable(arena, shown));
    if (position.column && position.column <= text.size) {
        Text before = line_before((Spot){line.file, line.offset + position.column - 1});
        (void)fprintf(out, "      | %*s^\n", (int)count_characters(before), "");
    }
}

static void print_labelled(FILE *out, Arena *arena, const char *lines, const char *first_label,
                           const char *later_label) {
    for (const char *rest = lines; rest && *rest;) {
        size_t length = strcspn(rest, "\n");
        (void)fprintf(out, "  %s%s\n", rest == lines ? first_label : later_label,
                      printable(arena, (Text){rest, length}));
        rest += length + (rest[length] != '\0');
    }
}

static void print_details(FILE *out, Arena *arena, const Finding *check) {
    print_labelled(out, arena, check->proved_if, "proved if: ", "proved if: ");
    print_labelled(out, arena, check->values, "known: ", "known: ");
    for (const Note *note = check->notes; note && note < check->notes + check->note_count; note++)
        print_line(out, arena,
                   arena_format(arena, "  path: %s:%u: %s", note->position.file->path, note->position.line,
                                note->message));
    print_labelled(out, arena, check->remedy, "to settle it: ", "");
}

static const char *describe_absence(Arena *arena, const FindingList *checks, uint32_t line) {
    uint32_t before = 0, after = 0;
    for (size_t i = 0; i < checks->count && !after; i++) {
        uint32_t other = checks->items[i]->position.line;
        *(other < line ? &before : &after) = other;
    }
    if (before && after)
        return arena_format(arena, "the nearest are on lines %u and %u", before, after);
    if (before || after)
        return arena_format(arena, "the nearest is on line %u", before ? before : after);
    return "the code that was analysed has none in this file";
}

static void print_totals(FILE *out, Arena *arena, const char *path, const FindingList *checks) {
    size_t counts[VERDICT_COUNT] = {0}, conditional = 0;
    for (size_t i = 0; i < checks->count; i++) {
        counts[checks->items[i]->verdict]++;
        conditional += checks->items[i]->proved_if != NULL;
    }
    if (counts[VERDICT_UNPROVED])
        (void)fprintf(out, "\n%s\n", describe_counts_of_file(arena, path, counts, conditional));
}

void print_answer(FILE *out, Arena *arena, Question question, const Results *results) {
    FindingList checks = checks_in_file(arena, question.path, results);
    Spot line = find_line(arena, question);
    size_t count = 0;
    for (size_t i = 0; i < checks.count; i++) {
        const Finding *check = checks.items[i];
        if (check->position.line != question.line)
            continue;
        (void)fputs(count++ ? "\n" : "", out);
        print_line(out, arena,
                   arena_format(arena, "%s:%u:%u: %s: %s [ai-%s]", question.path, question.line,
                                check->position.column, verdict_name(check->verdict), check->message,
                                rule_info(check->rule)->name));
        if (line.file.bytes)
            print_source(out, arena, line, check->position);
        print_details(out, arena, check);
    }
    if (!count)
        print_line(out, arena,
                   arena_format(arena, "%s:%u: no checks on this line; %s", question.path, question.line,
                                describe_absence(arena, &checks, question.line)));
    else
        print_totals(out, arena, question.path, &checks);
}
