// A line on standard error that counts the finished files, if that is a terminal.
#ifndef AI_PLUGIN_HOSTS_COMMAND_PROGRESS_H
#define AI_PLUGIN_HOSTS_COMMAND_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    bool is_shown;
    size_t done, total;
} Progress;

Progress start_progress(size_t done, size_t total);
// Any thread may call it.
void advance_progress(Progress *progress, size_t files);
void erase_progress(const Progress *progress);

#endif
