#include "plugin/findings/review/changes.h"

#include "domains/support/table.h"
#include "plugin/findings/review/scan.h"
#include "plugin/support/file.h"
#include "plugin/support/path.h"
#include "plugin/support/process.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *path; // from the top of the work tree; that of a nested repository ends in a slash
    bool is_untracked;
    VECTOR(uint32_t) lines; // ascending
} ChangedFile;

// For each of the compiler's lines, git's, which only a line feed ends. Empty if they are the same.
typedef VECTOR(uint32_t) GitLines;

struct Changes {
    Arena *arena;
    const char *top;
    const char *folder; // of the submodule that is being read, with a slash; empty for the top
    const char *problem;
    Table files;
    // Findings come file by file, and resolving a path is slow.
    const SourceFile *last_asked;
    const ChangedFile *last_found;
    GitLines last_git_lines;
};

static bool has_path(const void *item, const void *path) {
    return strcmp(((const ChangedFile *)item)->path, path) == 0;
}

static ChangedFile *find_file(const Changes *changes, const char *path) {
    return table_find(&changes->files, hash_string(HASH_START, path), has_path, path);
}

static ChangedFile *add_file(Changes *changes, const char *name) {
    const char *path = arena_format(changes->arena, "%s%s", changes->folder, name);
    ChangedFile *file = find_file(changes, path);
    if (!file) {
        file = arena_copy(changes->arena, &(ChangedFile){.path = path}, sizeof *file);
        table_insert(changes->arena, &changes->files, hash_string(HASH_START, path), file);
    }
    return file;
}

static Text take_until(Text *rest, char separator) {
    const char *end = memchr(rest->bytes, separator, rest->size);
    Text taken = {rest->bytes, end ? (size_t)(end - rest->bytes) : rest->size};
    size_t size = taken.size + (end != NULL);
    *rest = (Text){rest->bytes + size, rest->size - size};
    return taken;
}

static const char *first_line(Arena *arena, Text text) {
    Text line = take_until(&text, '\n');
    return arena_string(arena, line.bytes, line.size);
}

// Does nothing after a problem. `silent_cause` explains a failure for which git gives no message.
static Text git(Changes *changes, const char *const *arguments, const char *silent_cause) {
    Arena *arena = changes->arena;
    if (changes->problem)
        return text_of("");
    // Without the locks, the compiles of a parallel build do not get in each other's way.
    const char *const start[] = {"git", "--no-optional-locks", "--literal-pathspecs", "-C",
                                 path_join(arena, changes->top, changes->folder)};
    // A hook's environment names the outer repository.
    static const char *const NESTED[] = {"env",           "-u", "GIT_DIR",       "-u",
                                         "GIT_WORK_TREE", "-u", "GIT_INDEX_FILE"};
    VECTOR(const char *) command = {0};
    for (size_t i = 0; changes->folder[0] && i < COUNT_OF(NESTED); i++)
        VECTOR_PUSH(arena, command, NESTED[i]);
    for (size_t i = 0; i < COUNT_OF(start); i++)
        VECTOR_PUSH(arena, command, start[i]);
    do
        VECTOR_PUSH(arena, command, *arguments);
    while (*arguments++);
    Captured captured = capture_program(arena, command.items);
    if (captured.error)
        changes->problem = arena_format(arena, "cannot run git: %s", strerror(captured.error));
    else if (!captured.has_succeeded)
        changes->problem = captured.messages.size ? first_line(arena, captured.messages) : silent_cause;
    return changes->problem ? text_of("") : captured.output;
}

// `*rest` is what follows a backslash in a C string literal.
static char take_escape(const char **rest) {
    static const char LETTERS[] = "abtnvfr";
    const char *letter = strchr(LETTERS, **rest);
    if (strspn(*rest, "01234567") < 3) {
        char plain = *(*rest)++;
        return letter ? (char)('\a' + (letter - LETTERS)) : plain;
    }
    unsigned byte = 0;
    for (int i = 0; i < 3; i++)
        byte = byte * 8 + (unsigned)(*(*rest)++ - '0');
    return (char)byte;
}

// Git quotes a name with unusual bytes as C does, and puts a tab after one with a space.
static const char *unquote(Arena *arena, Text name) {
    name = take_until(&name, '\t');
    char *path = arena_string(arena, name.bytes, name.size);
    if (path[0] != '"')
        return path;
    char *end = path;
    for (const char *rest = path + 1; *rest && *rest != '"';) {
        char byte = *rest++;
        *end++ = byte == '\\' && *rest ? take_escape(&rest) : byte;
    }
    *end = '\0';
    return path;
}

// Follows the count in "@@ -OLD +FIRST,COUNT @@", since an added line may itself look like a header.
static void read_hunk(Changes *changes, ChangedFile *file, Text header, Text *rest) {
    const char *range = memchr(header.bytes, '+', header.size);
    if (!range)
        return;
    char *end;
    unsigned long line = strtoul(range + 1, &end, 10);
    unsigned long past = line + (*end == ',' ? strtoul(end + 1, NULL, 10) : 1);
    while (line < past && rest->size) {
        char mark = take_until(rest, '\n').bytes[0];
        if (mark == '+' && file)
            VECTOR_PUSH(changes->arena, file->lines, (uint32_t)line);
        line += mark != '-' && mark != '\\';
    }
}

static void read_patch(Changes *changes, Text rest) {
    ChangedFile *file = NULL;
    while (rest.size) {
        Text line = take_until(&rest, '\n');
        if (has_prefix_at(line, 0, "+++ ")) {
            const char *name = unquote(changes->arena, (Text){line.bytes + 4, line.size - 4});
            file = strncmp(name, "b/", 2) == 0 ? add_file(changes, name + 2) : NULL;
        } else if (has_prefix_at(line, 0, "@@ ")) {
            read_hunk(changes, file, line, &rest);
        }
    }
}

// The flags override whatever in the user's configuration would change the patch.
static void add_edited_files(Changes *changes, const char *commit) {
    const char *const arguments[] = {"diff",
                                     "--unified=0",
                                     "--text",
                                     "--no-color",
                                     "--no-ext-diff",
                                     "--no-textconv",
                                     "--find-renames",
                                     "--ignore-submodules=all",
                                     "--src-prefix=a/",
                                     "--dst-prefix=b/",
                                     commit,
                                     "--",
                                     NULL};
    read_patch(changes, git(changes, arguments, "git diff failed"));
}

static void add_untracked_files(Changes *changes) {
    const char *const arguments[] = {"ls-files", "-z", "--others", "--exclude-standard", NULL};
    for (Text rest = git(changes, arguments, "git ls-files failed"); rest.size;)
        add_file(changes, take_until(&rest, '\0').bytes)->is_untracked = true;
}

static const char *find_commit(Changes *changes, const char *revision) {
    if (revision[0] == '-')
        changes->problem = "a revision cannot start with '-'";
    const char *const arguments[] = {"rev-parse", "--verify", "--quiet",
                                     arena_format(changes->arena, "%s^{commit}", revision), NULL};
    const char *cause = "the repository has no such commit; a shallow clone may have to fetch it";
    const char *commit = first_line(changes->arena, git(changes, arguments, cause));
    // Git also verifies ^REV, which stands for what a commit does not reach.
    if (commit[0] == '^')
        changes->problem = cause;
    return commit;
}

static void add_work_tree(Changes *changes, const char *revision);

// It is compared with the commit that the outer `commit` records, and is all new if there is none.
static void add_submodule(Changes *changes, const char *commit, const char *name) {
    static const char RECORD[] = "160000 commit ";
    Arena *arena = changes->arena;
    const char *outer = changes->folder, *folder = arena_format(arena, "%s%s/", outer, name);
    if (access(arena_format(arena, "%s/%s.git", changes->top, folder), F_OK) != 0)
        return;
    Text entry = git(changes, (const char *[]){"ls-tree", commit, "--", name, NULL}, "git ls-tree failed");
    if (!has_prefix_at(entry, 0, RECORD)) {
        add_file(changes, arena_format(arena, "%s/", name))->is_untracked = true;
        return;
    }
    const char *recorded = entry.bytes + strlen(RECORD);
    changes->folder = folder;
    add_work_tree(changes, arena_string(arena, recorded, strcspn(recorded, "\t")));
    changes->folder = outer;
    if (changes->problem)
        changes->problem = arena_format(arena, "in the submodule '%s': %s", name, changes->problem);
}

// An entry of the index is "MODE HASH STAGE", a tab and the name.
static void add_work_tree(Changes *changes, const char *revision) {
    const char *commit = find_commit(changes, revision);
    add_edited_files(changes, commit);
    add_untracked_files(changes);
    Text rest = git(changes, (const char *[]){"ls-files", "-z", "--stage", NULL}, "git ls-files failed");
    while (rest.size) {
        Text entry = take_until(&rest, '\0');
        if (has_prefix_at(take_until(&entry, '\t'), 0, "160000 "))
            add_submodule(changes, commit, entry.bytes);
    }
}

Changes *find_changes(Arena *arena, const char *directory, const char *revision, const char **problem) {
    Changes *changes =
        arena_copy(arena, &(Changes){.arena = arena, .top = directory, .folder = ""}, sizeof *changes);
    Text top = git(changes, (const char *[]){"rev-parse", "--show-toplevel", NULL}, "there is no work tree");
    changes->top = path_resolved(arena, first_line(arena, top));
    add_work_tree(changes, revision);
    if (!changes->problem)
        return changes;
    *problem = arena_format(arena, "cannot find the changes since '%s' in '%s': %s", revision, directory,
                            changes->problem);
    return NULL;
}

static int compare_lines(const void *a, const void *b) {
    uint32_t x = *(const uint32_t *)a, y = *(const uint32_t *)b;
    return (x > y) - (x < y);
}

static const ChangedFile *find_file_or_folder(const Changes *changes, const char *path) {
    const ChangedFile *file = find_file(changes, path);
    for (const char *slash = path; !file && (slash = strchr(slash, '/'));)
        file = find_file(changes, arena_string(changes->arena, path, (size_t)(++slash - path)));
    return file;
}

static GitLines number_as_git(Arena *arena, const char *path) {
    GitLines lines = {0};
    Text text;
    if (read_file(arena, path, UINT32_MAX, &text) != 0 || !memchr(text.bytes, '\r', text.size))
        return lines;
    uint32_t line = 1;
    VECTOR_PUSH(arena, lines, line);
    for (size_t i = 0; i < text.size; i++) {
        line += text.bytes[i] == '\n';
        if (is_line_break(text.bytes[i]) && !has_prefix_at(text, i, "\r\n"))
            VECTOR_PUSH(arena, lines, line);
    }
    return lines;
}

static void turn_to(Changes *changes, const SourceFile *file) {
    Arena *arena = changes->arena;
    const char *path = path_resolved(arena, path_join(arena, file->directory, file->path));
    const char *relative = path_below(changes->top, path);
    changes->last_asked = file;
    changes->last_found = relative ? find_file_or_folder(changes, relative) : NULL;
    changes->last_git_lines = changes->last_found ? number_as_git(arena, path) : (GitLines){0};
}

bool has_changed(Changes *changes, Position position) {
    if (position.file != changes->last_asked)
        turn_to(changes, position.file);
    const ChangedFile *file = changes->last_found;
    if (!file || file->is_untracked || !position.line)
        return file != NULL;
    GitLines git_lines = changes->last_git_lines;
    uint32_t line = position.line <= git_lines.count ? git_lines.items[position.line - 1] : position.line;
    return file->lines.count &&
           bsearch(&line, file->lines.items, file->lines.count, sizeof line, compare_lines);
}
