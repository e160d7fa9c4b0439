#include "plugin/output/sarif/sarif_file.h"

#include "plugin/output/sarif/report_file.h"
#include "plugin/output/sarif/sarif.h"
#include "plugin/support/path.h"

#include <inttypes.h>
#include <string.h>

// To compile and link in one command, Clang's driver turns dir/name.c into name-XXXXXX.o, anew each time.
static bool is_temporary_object(const char *output, const char *source) {
    const char *name = path_base_name(output);
    const char *stem = path_base_name(source);
    size_t length = strcspn(stem, ".");
    return strncmp(name, stem, length) == 0 && name[length] == '-' &&
           strspn(name + length + 1, "0123456789abcdef") == 6 && name[length + 7] == '.';
}

// The same at each rebuild, so that a new file replaces the old one.
static const char *unique_name(Arena *arena, const SarifRequest *request) {
    uint64_t hash = hash_string(HASH_START, path_resolved(arena, request->source));
    if (request->output[0] && !is_temporary_object(request->output, request->source))
        hash = hash_string(hash, path_absolute(arena, request->output));
    return arena_format(arena, "%.200s-%016" PRIx64 ".sarif", path_base_name(request->source), hash);
}

const char *find_root(Arena *arena, const char *given, const char *source) {
    const char *root = given ? given : find_directory_above(arena, source, ".git");
    return path_resolved(arena, root ? root : ".");
}

static bool write_log(FILE *out, const void *log) {
    return write_sarif(out, log);
}

bool is_sarif_per_unit(const char *path) {
    return !path_base_name(path)[0] || is_directory(path);
}

const char *save_sarif(Arena *arena, const SarifRequest *request, const ReportLog *log) {
    const char *path = request->path;
    bool is_per_unit = is_sarif_per_unit(path);
    int error = is_per_unit ? make_directory(arena, path) : 0;
    if (error)
        return arena_format(arena, "cannot write SARIF to '%s': %s", path, strerror(error));
    if (is_per_unit)
        path = path_join(arena, path, unique_name(arena, request));
    // An old shard would pass for this run's in the merge.
    bool spares_complete = log->unchecked_count && !log->shard;
    return save_report(arena,
                       &(ReportFile){"SARIF", path, write_log, log, spares_complete, INCOMPLETE_SARIF_MARK});
}
