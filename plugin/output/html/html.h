// The HTML report: one file that holds its style, its script, the sources and all checks.
#ifndef AI_PLUGIN_OUTPUT_HTML_HTML_H
#define AI_PLUGIN_OUTPUT_HTML_HTML_H

#include "plugin/findings/review/review.h"

// The results list every check, and `root` is resolved. Returns NULL, or what went wrong; an earlier file is
// then still there.
const char *save_html(Arena *arena, const char *path, const char *root, const Results *results,
                      const Standing *standings, Sources sources, const struct json_t *evidence);

#endif
