// File names.
#ifndef AI_PLUGIN_SUPPORT_PATH_H
#define AI_PLUGIN_SUPPORT_PATH_H

#include "domains/support/arena.h"

#include <stdbool.h>

// `path` as seen from `directory`, which is empty for the working directory.
const char *path_join(Arena *arena, const char *directory, const char *path);
// Absolute, and without ".", ".." or doubled slashes. Symbolic links are not followed.
const char *path_absolute(Arena *arena, const char *path);
// Like path_absolute, but follows symbolic links if the file exists.
const char *path_resolved(Arena *arena, const char *path);
// Empty if the path has no slash.
const char *path_directory(Arena *arena, const char *path);
const char *path_base_name(const char *path);
// The rest of `path` after `directory` and a slash; NULL if it lies elsewhere. Both are absolute.
const char *path_below(const char *directory, const char *path);
// The nearest directory above the file that has an entry `name`, resolved; or NULL.
const char *find_directory_above(Arena *arena, const char *file, const char *name);
// Whether `end` is the path, or all of it after some slash.
bool path_ends_with(const char *path, const char *end);
bool is_directory(const char *path);

#endif
