// A string that grows at its end.
#ifndef AI_PLUGIN_SUPPORT_WRITER_H
#define AI_PLUGIN_SUPPORT_WRITER_H

#include "domains/support/arena.h"

typedef struct {
    Arena *arena;
    VECTOR(char) bytes;
} Writer;

void writer_print(Writer *writer, const char *format, ...) __attribute__((format(printf, 2, 3)));
// Valid until the next print.
const char *writer_text(const Writer *writer);

#endif
