#include "plugin/output/html/html.h"

#include "plugin/output/html/assets.h"
#include "plugin/output/html/page.h"
#include "plugin/output/sarif/report_file.h"
#include "plugin/program/rules.h"

#include <jansson.h>
#include <string.h>

#define INCOMPLETE_MARK "\"isIncomplete\":true"

// A JSON string without '<', so that nothing in it can end the script element or start a comment.
static void write_text(FILE *out, Text text) {
    (void)fputc('"', out);
    for (size_t i = 0; i < text.size; i++) {
        unsigned char byte = (unsigned char)text.bytes[i];
        if (byte == '\n')
            (void)fputs("\\n", out);
        else if (byte < ' ' || byte == '<' || byte == '"' || byte == '\\')
            (void)fprintf(out, "\\u%04x", byte);
        else
            (void)fputc(byte, out);
    }
    (void)fputc('"', out);
}

// Adds to an object that has a member already. NULL adds nothing.
static void write_member(FILE *out, const char *name, const char *value) {
    if (!value)
        return;
    (void)fprintf(out, ",\"%s\":", name);
    write_text(out, text_of(value));
}

static void begin_remark(FILE *out, const PageRemark *remark) {
    (void)fprintf(out, "{\"file\":%zu,\"line\":%u,\"column\":%u", remark->file, remark->line, remark->column);
    write_member(out, "message", remark->message);
}

static void write_remarks(FILE *out, const char *name, const PageRemark *remarks, size_t count) {
    (void)fprintf(out, ",\"%s\":[", name);
    for (size_t i = 0; i < count; i++) {
        (void)fputs(i ? "," : "", out);
        begin_remark(out, &remarks[i]);
        (void)fputc('}', out);
    }
    (void)fputc(']', out);
}

static void write_check(FILE *out, const PageCheck *check) {
    begin_remark(out, &check->remark);
    write_member(out, "rule", rule_info(check->rule)->name);
    write_member(out, "verdict", verdict_name(check->verdict));
    write_member(out, "function", check->function);
    write_member(out, "values", check->values);
    write_member(out, "remedy", check->remedy);
    write_member(out, "status", check->status);
    write_member(out, "reason", check->reason);
    write_remarks(out, "notes", check->notes, check->note_count);
    (void)fputc('}', out);
}

static void write_file(FILE *out, const PageFile *file) {
    (void)fputs("{\"text\":", out);
    if (file->text.bytes)
        write_text(out, file->text);
    else
        (void)fputs("null", out);
    write_member(out, "path", file->path);
    (void)fputc('}', out);
}

// In JSON, '<' occurs only within strings.
static int write_escaped(const char *bytes, size_t size, void *out) {
    for (size_t i = 0; i < size; i++)
        if ((bytes[i] == '<' ? fputs("\\u003c", out) : fputc(bytes[i], out)) == EOF)
            return -1;
    return 0;
}

static bool write_data(FILE *out, const Page *page) {
    (void)fputs("{\"files\":[", out);
    for (size_t i = 0; i < page->files.count; i++) {
        (void)fputs(i ? ",\n" : "\n", out);
        write_file(out, &page->files.items[i]);
    }
    (void)fputs("],\"checks\":[", out);
    for (size_t i = 0; i < page->checks.count; i++) {
        (void)fputs(i ? ",\n" : "\n", out);
        write_check(out, &page->checks.items[i]);
    }
    (void)fputc(']', out);
    write_remarks(out, "limits", page->limits, page->limit_count);
    write_member(out, "title", page->title);
    (void)fputs(page->is_incomplete ? "," INCOMPLETE_MARK ",\n\"evidence\":" : ",\n\"evidence\":", out);
    return json_dump_callback(page->evidence, write_escaped, out, JSON_COMPACT) == 0 &&
           fputc('}', out) != EOF;
}

// Writes the template up to the placeholder, and returns what follows that.
static const char *write_up_to(FILE *out, const char *rest, const char *placeholder) {
    const char *found = strstr(rest, placeholder);
    (void)fwrite(rest, 1, (size_t)(found - rest), out);
    return found + strlen(placeholder);
}

static bool write_page(FILE *out, const void *page) {
    const char *rest = write_up_to(out, REPORT_HTML, "@STYLE@");
    (void)fputs(REPORT_CSS, out);
    rest = write_up_to(out, rest, "@DATA@");
    if (!write_data(out, page))
        return false;
    rest = write_up_to(out, rest, "@SCRIPT@");
    (void)fputs(REPORT_JS, out);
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
