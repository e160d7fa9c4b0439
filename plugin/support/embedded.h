// Files that embed.cmake builds into the program.
#ifndef AI_PLUGIN_SUPPORT_EMBEDDED_H
#define AI_PLUGIN_SUPPORT_EMBEDDED_H

#include "plugin/support/text.h"

typedef struct {
    const char *name;
    Text content; // a zero byte follows it
} EmbeddedFile;

#endif
