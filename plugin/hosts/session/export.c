#include "plugin/hosts/session/export.h"

#include <errno.h>
#include <llvm-c/BitWriter.h>
#include <llvm-c/Core.h>
#include <string.h>
#include <unistd.h>

bool has_input(Text inputs, char kind) {
    for (size_t at = 0; at < inputs.size; at += strlen(inputs.bytes + at) + 1)
        if (inputs.bytes[at] == kind)
            return true;
    return false;
}

// A piece is its size, as a size_t of this machine, and then its bytes.
static bool write_bytes(const char *bytes, size_t size) {
    while (size) {
        ssize_t written = write(EXPORT_DESCRIPTOR, bytes, size);
        if (written < 0 && errno == EINTR)
            continue;
        if (written <= 0)
            return false;
        bytes += written;
        size -= (size_t)written;
    }
    return true;
}

static bool write_piece(Text piece) {
    return write_bytes((const char *)&piece.size, sizeof piece.size) && write_bytes(piece.bytes, piece.size);
}

static Text take_piece(Text *stream) {
    size_t size;
    if (stream->size < sizeof size)
        return (Text){0};
    memcpy(&size, stream->bytes, sizeof size);
    if (size > stream->size - sizeof size)
        return (Text){0};
    Text piece = {stream->bytes + sizeof size, size};
    *stream = (Text){piece.bytes + size, stream->size - sizeof size - size};
    return piece;
}

bool export_module(const char *source, Text inputs, LLVMModuleRef module) {
    LLVMMemoryBufferRef bitcode = LLVMWriteBitcodeToMemoryBuffer(module);
    bool is_written = write_piece(text_of(source)) && write_piece(inputs) &&
                      write_piece((Text){LLVMGetBufferStart(bitcode), LLVMGetBufferSize(bitcode)});
    LLVMDisposeMemoryBuffer(bitcode);
    return is_written;
}

Exported take_exported(Text *stream, const char *source) {
    Text rest = *stream;
    Text name = take_piece(&rest);
    if (!name.bytes || name.size != strlen(source) || memcmp(name.bytes, source, name.size) != 0)
        return (Exported){0};
    *stream = rest;
    Text inputs = take_piece(stream);
    return (Exported){inputs, take_piece(stream)};
}
