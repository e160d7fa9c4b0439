#include "plugin/support/writer.h"

#include <stdio.h>

void writer_print(Writer *writer, const char *format, ...) {
    for (;;) {
        size_t room = writer->bytes.capacity - writer->bytes.count;
        va_list arguments;
        va_start(arguments, format);
        int length =
            vsnprintf(room ? writer->bytes.items + writer->bytes.count : NULL, room, format, arguments);
        va_end(arguments);
        if (length < 0 || (size_t)length < room) {
            writer->bytes.count += length < 0 ? 0 : (size_t)length;
            return;
        }
        writer->bytes.items = arena_grow(writer->arena, writer->bytes.items, &writer->bytes.capacity, 1);
    }
}

const char *writer_text(const Writer *writer) {
    return writer->bytes.count ? writer->bytes.items : "";
}
