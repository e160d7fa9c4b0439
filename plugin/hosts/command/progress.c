#include "plugin/hosts/command/progress.h"

#include <stdio.h>
#include <unistd.h>

Progress start_progress(size_t done, size_t total) {
    Progress progress = {total > 1 && done < total && isatty(STDERR_FILENO), done, total};
    advance_progress(&progress, 0);
    return progress;
}

void advance_progress(Progress *progress, size_t files) {
    if (!progress->is_shown)
        return;
    flockfile(stderr);
    progress->done += files;
    (void)fprintf(stderr, "\rai-check: %zu of %zu files", progress->done, progress->total);
    funlockfile(stderr);
}

// Overwrites the line with spaces, since not every terminal knows escape sequences.
void erase_progress(const Progress *progress) {
    enum { WIDTH = 40 };
    if (progress->is_shown)
        (void)fprintf(stderr, "\r%*s\r", WIDTH, "");
}
