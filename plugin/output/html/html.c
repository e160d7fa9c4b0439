#include "plugin/output/html/html.h"

#include "plugin/output/html/assets.h"
#include "plugin/output/html/page.h"
#include "plugin/output/sarif/report_file.h"
#include "plugin/program/rules.h"
#include "plugin/support/json.h"

#include <string.h>

#define INCOMPLETE_MARK "\"isIncomplete\":true"

static json_t *remark_value(const PageRemark *remark) {
    return json_pack("{sI sI sI ss*}", "file", (json_int_t)remark->file, "line", (json_int_t)remark->line,
                     "column", (json_int_t)remark->column, "message", remark->message);
}

static json_t *remark_values(const PageRemark *remarks, size_t count) {
    json_t *values = json_array();
    for (size_t i = 0; i < count; i++)
        values = append(values, remark_value(&remarks[i]));
    return values;
}

static json_t *with_text(json_t *object, const char *key, const char *text) {
    return text ? with(object, key, json_string(text)) : object;
}

static json_t *check_value(const Page *page, size_t index) {
    const PageCheck *check = &page->checks.items[index];
    json_t *value = remark_value(&check->remark);
    value = with_text(value, "rule", rule_info(check->rule)->name);
    value = with_text(value, "verdict", verdict_name(check->verdict));
    value = with_text(value, "function", check->function);
    value = with_text(value, "values", check->values);
    value = with_text(value, "remedy", check->remedy);
    value = with_text(value, "provedIf", check->proved_if);
    if (check->rank)
        value = with(value, "rank", json_integer(check->rank));
    value = with_text(value, "status", check->status);
    value = with_text(value, "reason", check->reason);
    return with(value, "notes", remark_values(check->notes, check->note_count));
}

static json_t *file_value(const Page *page, size_t index) {
    const PageFile *file = &page->files.items[index];
    json_t *text = file->text.bytes ? json_stringn(file->text.bytes, file->text.size) : json_null();
    return json_pack("{so ss*}", "text", text, "path", file->path);
}

// In JSON, '<' occurs only within strings. Without it, nothing can end the script element or start a comment.
static int write_escaped(const char *bytes, size_t size, void *out) {
    for (size_t i = 0; i < size; i++)
        if ((bytes[i] == '<' ? fputs("\\u003c", out) : fputc(bytes[i], out)) == EOF)
            return -1;
    return 0;
}

// Takes over the value.
static bool write_value(FILE *out, const char *before, json_t *value, size_t flags) {
    bool is_written = value && fputs(before, out) >= 0 &&
                      json_dump_callback(value, write_escaped, out, JSON_COMPACT | flags) == 0;
    json_decref(value);
    return is_written;
}

// One at a time, since a tree of all checks could take hundreds of megabytes.
static bool write_items(FILE *out, const Page *page, json_t *(*item)(const Page *, size_t), size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!write_value(out, i ? ",\n" : "\n", item(page, i), 0))
            return false;
    return true;
}

static bool write_data(FILE *out, const Page *page) {
    json_t *rest =
        json_pack("{so ss*}", "limits", remark_values(page->limits, page->limit_count), "title", page->title);
    if (page->is_incomplete)
        rest = with(rest, "isIncomplete", json_true());
    return write_value(out, "{", rest, JSON_EMBED) && fputs(",\"files\":[", out) >= 0 &&
           write_items(out, page, file_value, page->files.count) && fputs("],\"checks\":[", out) >= 0 &&
           write_items(out, page, check_value, page->checks.count) &&
           write_value(out, "],\n\"evidence\":", json_incref((json_t *)page->evidence), 0) &&
           fputc('}', out) != EOF;
}

// Writes the template up to the placeholder, and returns what follows that.
static const char *write_up_to(FILE *out, const char *rest, const char *placeholder) {
    const char *found = strstr(rest, placeholder);
    (void)fwrite(rest, 1, (size_t)(found - rest), out);
    return found + strlen(placeholder);
}

static bool write_page(FILE *out, const void *page) {
    const char *rest = write_up_to(out, REPORT_ASSETS[ASSET_HTML].content.bytes, "@STYLE@");
    (void)fputs(REPORT_ASSETS[ASSET_CSS].content.bytes, out);
    rest = write_up_to(out, rest, "@DATA@");
    if (!write_data(out, page))
        return false;
    rest = write_up_to(out, rest, "@SCRIPT@");
    (void)fputs(REPORT_ASSETS[ASSET_JS].content.bytes, out);
    (void)fputs(rest, out);
    return !ferror(out);
}

const char *save_html(Arena *arena, const char *path, const char *root, const Results *results,
                      const Standing *standings, Sources sources, const json_t *evidence) {
    Page page = make_page(arena, results, standings, sources, root);
    page.evidence = evidence;
    return save_report(arena,
                       &(ReportFile){"HTML", path, write_page, &page, page.is_incomplete, INCOMPLETE_MARK});
}
