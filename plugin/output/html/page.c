#include "plugin/output/html/page.h"

#include "domains/support/hash.h"
#include "domains/support/table.h"
#include "plugin/findings/review/columns.h"
#include "plugin/support/path.h"

typedef struct {
    const SourceFile *file;
    size_t index;
} FileNumber;

typedef struct {
    Arena *arena;
    Sources sources, disk;
    const char *root;
    Table numbers;
    ColumnIndex columns;
    Page page;
} PageBuilder;

static const char *valid_string(Arena *arena, const char *string) {
    return string ? valid_utf8(arena, text_of(string)).bytes : NULL;
}

// Not through a check's own position: after `#line`, that leads to a text that is numbered otherwise.
static Text find_text(const PageBuilder *builder, const SourceFile *file) {
    Position start = {file, 1, 0};
    Spot spot = builder->sources.find(builder->sources.context, start);
    if (!spot.file.bytes || spot.offset > 0)
        spot = builder->disk.find(builder->disk.context, start);
    return spot.file.bytes ? valid_utf8(builder->arena, without_byte_order_mark(spot.file)) : (Text){0};
}

static PageFile make_file(const PageBuilder *builder, const SourceFile *file) {
    Arena *arena = builder->arena;
    const char *path = path_resolved(arena, path_join(arena, file->directory, file->path));
    const char *relative = path_below(builder->root, path);
    return (PageFile){valid_string(arena, relative ? relative : path), find_text(builder, file)};
}

static bool is_number_of(const void *number, const void *file) {
    return ((const FileNumber *)number)->file == file;
}

static size_t number_of(PageBuilder *builder, const SourceFile *file) {
    uint64_t hash = hash_mix(0, (uintptr_t)file);
    FileNumber *number = table_find(&builder->numbers, hash, is_number_of, file);
    if (!number) {
        number = arena_copy(builder->arena, &(FileNumber){file, builder->page.files.count}, sizeof *number);
        table_insert(builder->arena, &builder->numbers, hash, number);
        VECTOR_PUSH(builder->arena, builder->page.files, make_file(builder, file));
    }
    return number->index;
}

static PageRemark make_remark(PageBuilder *builder, Position position, const char *message) {
    Spot spot = builder->sources.find(builder->sources.context, position);
    uint32_t column = position.column;
    if (column && spot.file.bytes)
        column = column_of(&builder->columns, spot);
    return (PageRemark){number_of(builder, position.file), position.line, column,
                        valid_string(builder->arena, message)};
}

static const PageRemark *make_remarks(PageBuilder *builder, const Note *notes, size_t count) {
    PageRemark *remarks = ARENA_NEW(builder->arena, PageRemark, count);
    for (size_t i = 0; i < count; i++)
        remarks[i] = make_remark(builder, notes[i].position, notes[i].message);
    return remarks;
}

static const char *status_of(const Finding *finding, Standing standing) {
    if (standing.justification)
        return "suppressed";
    return standing.is_known && finding->verdict >= VERDICT_UNPROVED ? "in baseline" : NULL;
}

static PageCheck make_check(PageBuilder *builder, const Finding *finding, Standing standing) {
    Arena *arena = builder->arena;
    PageRemark remark = make_remark(builder, finding->position, finding->message);
    return (PageCheck){.rule = finding->rule,
                       .verdict = finding->verdict,
                       .remark = remark,
                       .function = valid_string(arena, finding->function),
                       .values = valid_string(arena, finding->values),
                       .remedy = valid_string(arena, finding->remedy),
                       .proved_if = valid_string(arena, finding->proved_if),
                       .rank = finding->rank,
                       .status = status_of(finding, standing),
                       .reason = valid_string(arena, standing.justification),
                       .notes = make_remarks(builder, finding->notes, finding->note_count),
                       .note_count = finding->note_count};
}

Page make_page(Arena *arena, const Results *results, const Standing *standings, Sources sources,
               const char *root) {
    PageBuilder builder = {.arena = arena,
                           .sources = sources,
                           .disk = sources_on_disk(arena),
                           .root = root,
                           .columns.arena = arena};
    builder.page.title = valid_string(arena, path_base_name(root));
    for (size_t i = 0; i < results->finding_count; i++)
        VECTOR_PUSH(arena, builder.page.checks, make_check(&builder, &results->findings[i], standings[i]));
    builder.page.limits = make_remarks(&builder, results->limits, results->limit_count);
    builder.page.limit_count = results->limit_count;
    builder.page.is_incomplete = results->unchecked_count > 0;
    return builder.page;
}
