// Results in the terms of the HTML report: numbered files with their text, columns in characters, valid
// UTF-8.
#ifndef AI_PLUGIN_OUTPUT_HTML_PAGE_H
#define AI_PLUGIN_OUTPUT_HTML_PAGE_H

#include "plugin/findings/review/review.h"

typedef struct {
    const char *path; // relative to the root, if it is below it
    Text text;        // its bytes are NULL if it cannot be read
} PageFile;

typedef struct {
    size_t file;
    uint32_t line, column; // 0 is unknown
    const char *message;
} PageRemark;

typedef struct {
    Rule rule;
    Verdict verdict;
    PageRemark remark;
    const char *function, *values, *remedy; // or NULL
    const char *proved_if;                  // a list of clauses, or NULL
    unsigned rank;
    const char *status, *reason; // "suppressed" and why, or "in baseline"; or NULL
    const PageRemark *notes;
    size_t note_count;
} PageCheck;

typedef struct {
    const char *title;
    VECTOR(PageFile) files;
    VECTOR(PageCheck) checks;
    const PageRemark *limits;
    size_t limit_count;
    bool is_incomplete; // a file could not be checked
    const struct json_t *evidence;
} Page;

// `root` is a resolved path.
Page make_page(Arena *arena, const Results *results, const Standing *standings, Sources sources,
               const char *root);

#endif
