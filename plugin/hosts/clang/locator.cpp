#include "plugin/hosts/clang/locator.h"

#include <clang/Basic/CharInfo.h>
#include <llvm/Support/Path.h>

using namespace clang;

static StringRef line_at(const SourceManager &sources, SourceLocation start) {
    auto [file, offset] = sources.getDecomposedLoc(start);
    return sources.getBufferData(file).substr(offset).take_until(isVerticalWhitespace);
}

Locator::NamedFile &Locator::named(StringRef path) {
    return files[llvm::sys::path::remove_leading_dotslash(path)];
}

void Locator::add_file(const SrcMgr::SLocEntry &entry) {
    if (!entry.isFile())
        return;
    SourceLocation start = SourceLocation::getFromRawEncoding(entry.getOffset());
    FileID file = sources.getFileID(start);
    if (!entry.getFile().hasLineDirectives()) {
        FileID &plain = named(entry.getFile().getName()).plain;
        if (plain.isInvalid())
            plain = file;
        return;
    }
    for (size_t offset = 0, size = sources.getBufferData(file).size(); offset < size;) {
        SourceLocation location = start.getLocWithOffset(static_cast<int>(offset));
        StringRef line = line_at(sources, location);
        PresumedLoc presumed = sources.getPresumedLoc(location);
        if (presumed.isValid() && !line.empty() && !line.ltrim().starts_with("#"))
            named(presumed.getFilename()).renumbered_lines[presumed.getLine()].push_back({location, line});
        offset += line.size() + 1;
    }
}

// Several lines may claim one number: the first that has code at the column is taken.
SourceLocation Locator::search(Position position) {
    NamedFile &file = named(position.file->path);
    unsigned column = std::max(position.column, 1U);
    for (auto [start, line] : file.renumbered_lines.lookup(position.line)) {
        if (column <= line.size() && (!position.column || !isWhitespace(line[column - 1])))
            return start.getLocWithOffset(static_cast<int>(column - 1));
    }
    if (file.plain.isInvalid())
        return {};
    // Clang would walk to the column each time, and a generated file may be one line.
    SourceLocation start = sources.translateLineCol(file.plain, position.line, 1);
    if (start.isInvalid())
        return {};
    auto [length, is_new] = line_lengths.try_emplace(start);
    if (is_new)
        length->second = line_at(sources, start).size();
    return start.getLocWithOffset(static_cast<int>(std::min<size_t>(column - 1, length->second)));
}

SourceLocation Locator::locate(Position position) {
    if (!position.file || !position.line)
        return {};
    if (files.empty())
        for (unsigned i = 1; i < sources.local_sloc_entry_size(); i++)
            add_file(sources.getLocalSLocEntry(i));
    SourceLocation location = search(position);
    // Precompiled entries are loaded on demand, which is slow, so they come second.
    if (location.isValid() || std::exchange(has_precompiled_files, true))
        return location;
    for (unsigned i = 0; i < sources.loaded_sloc_entry_size(); i++)
        add_file(sources.getLoadedSLocEntry(i));
    return search(position);
}
