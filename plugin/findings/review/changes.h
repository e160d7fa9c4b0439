// The lines of a git work tree that differ from a revision.
#ifndef AI_PLUGIN_FINDINGS_REVIEW_CHANGES_H
#define AI_PLUGIN_FINDINGS_REVIEW_CHANGES_H

#include "plugin/program/cfa/source.h"
#include "plugin/support/text.h"

typedef struct Changes Changes;

// `directory` is any in the work tree. Returns NULL and sets `problem` if git cannot tell.
Changes *find_changes(Arena *arena, const char *directory, const char *revision, const char **problem);

// A position without a line has changed if its file has.
bool has_changed(Changes *changes, Position position);

#endif
