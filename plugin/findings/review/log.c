#include "plugin/findings/review/log.h"

#include "plugin/findings/review/columns.h"
#include "plugin/findings/review/scan.h"
#include "plugin/support/path.h"

#include <string.h>

typedef struct {
    const SourceFile *file;
    const char *uri;
    bool is_relative;
} Artifact;

typedef struct {
    Arena *arena;
    Sources sources;
    const char *root;
    VECTOR(Artifact) artifacts;
    Fingerprinter fingerprinter;
    ColumnIndex columns;
} LogBuilder;

static const char *percent_encode(Arena *arena, const char *path) {
    static const char KEPT[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/";
    char *encoded = arena_zeroed(arena, strlen(path) + 1, 3);
    for (char *end = encoded; *path; path++) {
        if (strchr(KEPT, *path))
            *end++ = *path;
        else
            end += snprintf(end, 4, "%%%02X", (unsigned char)*path);
    }
    return encoded;
}

static const char *file_uri(Arena *arena, const char *path) {
    return arena_format(arena, "file://%s", percent_encode(arena, path));
}

// A symbolic link is followed, since a host shows only the file itself, unless that leads out of the root.
static Artifact make_artifact(const LogBuilder *builder, const SourceFile *file) {
    Arena *arena = builder->arena;
    const char *path = path_join(arena, file->directory, file->path);
    const char *resolved = path_resolved(arena, path);
    const char *relative = path_below(builder->root, resolved);
    if (!relative)
        relative = path_below(builder->root, path_absolute(arena, path));
    return (Artifact){file, relative ? percent_encode(arena, relative) : file_uri(arena, resolved),
                      relative != NULL};
}

static Artifact find_artifact(LogBuilder *builder, const SourceFile *file) {
    for (size_t i = builder->artifacts.count; i-- > 0;)
        if (builder->artifacts.items[i].file == file)
            return builder->artifacts.items[i];
    Artifact artifact = make_artifact(builder, file);
    VECTOR_PUSH(builder->arena, builder->artifacts, artifact);
    return artifact;
}

static Spot find_spot(const LogBuilder *builder, Position position) {
    return builder->sources.find(builder->sources.context, position);
}

static Remark make_remark(LogBuilder *builder, Position position, Spot spot, const char *message) {
    Artifact artifact = find_artifact(builder, position.file);
    Remark remark = {.uri = artifact.uri,
                     .is_relative = artifact.is_relative,
                     .line = position.line,
                     .column = position.column,
                     .message = valid_utf8(builder->arena, text_of(message)).bytes};
    if (position.column && spot.file.bytes) {
        remark.column = column_of(&builder->columns, spot);
        size_t end = spot.offset < spot.file.size ? end_of_token(spot.file, spot.offset) : spot.offset;
        Text token = line_after((Spot){{spot.file.bytes, end}, spot.offset});
        remark.end_column = remark.column + (uint32_t)count_characters(token);
    }
    return remark;
}

static const Remark *make_remarks(LogBuilder *builder, const Note *notes, size_t count) {
    Remark *remarks = ARENA_NEW(builder->arena, Remark, count);
    for (size_t i = 0; i < count; i++) {
        remarks[i] =
            make_remark(builder, notes[i].position, find_spot(builder, notes[i].position), notes[i].message);
        remarks[i].kind = notes[i].kind;
    }
    return remarks;
}

const Remark *remarks_of(Arena *arena, Sources sources, const char *root, const Note *notes, size_t count) {
    return make_remarks(
        &(LogBuilder){.arena = arena, .sources = sources, .root = root, .columns.arena = arena}, notes,
        count);
}

const char *uri_of(Arena *arena, const char *root, const SourceFile *file) {
    return make_artifact(&(LogBuilder){.arena = arena, .root = root}, file).uri;
}

static LogEntry make_entry(LogBuilder *builder, const Results *results, size_t index) {
    const Finding *finding = &results->findings[index];
    Spot spot = find_spot(builder, finding->position);
    Remark remark = make_remark(builder, finding->position, spot, finding->message);
    return (LogEntry){
        .rule = finding->rule,
        .verdict = finding->verdict,
        .rung = finding->rung,
        .remark = remark,
        .function = finding->function ? valid_utf8(builder->arena, text_of(finding->function)).bytes : NULL,
        .witness = finding->witness,
        .proved_if =
            finding->proved_if ? valid_utf8(builder->arena, text_of(finding->proved_if)).bytes : NULL,
        .rank = finding->rank,
        .fingerprint = fingerprint(&builder->fingerprinter, finding, remark.uri, spot),
        .notes = make_remarks(builder, finding->notes, finding->note_count),
        .note_count = finding->note_count,
        .finding = index,
        .neighbours = neighbours_of(&builder->fingerprinter, spot),
    };
}

// Like findings are numbered in this order too, so listing the less severe ones changes no fingerprint.
static const LogEntry *make_entries(LogBuilder *builder, const Results *results) {
    LogEntry *entries = ARENA_NEW(builder->arena, LogEntry, results->finding_count);
    size_t count = 0;
    for (unsigned verdict = VERDICT_COUNT; verdict-- > 0;)
        for (size_t i = 0; i < results->finding_count; i++)
            if (results->findings[i].verdict == verdict)
                entries[count++] = make_entry(builder, results, i);
    return entries;
}

ReportLog make_log(Arena *arena, const Results *results, RuleSet rules, Sources sources, const char *root,
                   const char *unit) {
    LogBuilder builder = {.arena = arena,
                          .sources = sources,
                          .root = root,
                          .fingerprinter.arena = arena,
                          .columns.arena = arena};
    ReportLog log = {
        .root_uri = file_uri(arena, strcmp(root, "/") == 0 ? root : arena_format(arena, "%s/", root)),
        .rules = rules,
        .entries = make_entries(&builder, results),
        .entry_count = results->finding_count,
        .limit_count = results->limit_count,
        .unchecked_count = results->unchecked_count,
        .shard = results->shard,
        .counts = results->counts,
        .conditional_count = results->conditional_count,
        .groupings = results->premises[PREMISE_GROUPING],
    };
    log.unchecked = make_remarks(&builder, results->unchecked, results->unchecked_count);
    log.limits = make_remarks(&builder, results->limits, results->limit_count);
    if (unit)
        log.category =
            arena_format(arena, "ai-check/%s/", make_artifact(&builder, &(SourceFile){unit, ""}).uri);
    return log;
}
