// Whole files. Each function returns 0, or the errno value of what went wrong.
#ifndef AI_PLUGIN_SUPPORT_FILE_H
#define AI_PLUGIN_SUPPORT_FILE_H

#include "plugin/support/text.h"

#include <stdbool.h>
#include <stdio.h>

// EFBIG if the file has more than `limit` bytes.
int read_file(Arena *arena, const char *path, size_t limit, Text *content);

// Returns false, with errno set, if it fails, and may be called twice. It must not allocate from an arena: a
// jump would leak the file.
typedef bool FileWriter(FILE *out, const void *context);

// Others see the old file or all of the new one, also if the write fails or several run at once.
int replace_file(Arena *arena, const char *path, FileWriter *writer, const void *context);

// Also makes those above it.
int make_directory(Arena *arena, const char *path);

#endif
