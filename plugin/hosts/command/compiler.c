#include "plugin/hosts/command/compiler.h"

#include "plugin/hosts/command/charset.h"
#include "plugin/hosts/command/macros.h"
#include "plugin/hosts/command/words.h"
#include "plugin/support/path.h"

#include <errno.h>
#include <llvm-c/BitWriter.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

// Files in memory, which unlike pipes never make the compiler wait.
typedef struct {
    int messages, modules;
} Outputs;

static bool is_among(Arena *arena, const char *path, const Strings *files) {
    for (size_t i = 0; i < files->count; i++)
        if (strcmp(path_resolved(arena, path), path_resolved(arena, files->items[i])) == 0)
            return true;
    return false;
}

// The library comes last, so that an allocator among the user's libraries wins over its own.
static const char *set_up_build(Arena *arena, Strings *words, const CommandLine *line, const char *home) {
    const char *library = path_join(arena, home, "libai-audit.a");
    if (access(library, R_OK) != 0)
        return arena_format(arena, "cannot read '%s': %s", library, strerror(errno));
    if (is_among(arena, line->program, &line->files) || is_among(arena, line->program, &line->objects) ||
        is_among(arena, line->program, &line->callers))
        return arena_format(arena, "the program would overwrite the input '%s'", line->program);
    const char *module = arena_format(arena, "/proc/self/fd/%d", EXPORT_DESCRIPTOR);
    const char *const start[] = {
        line->clang, "-fno-crash-diagnostics", "-Qunused-arguments", "-w", "-x", "ir", module, "-x", "none"};
    const char *const end[] = {"-O0", "-x", "none", library, "-o", line->program, NULL};
    append_words(arena, words, start, COUNT_OF(start));
    append_words(arena, words, line->objects.items, line->objects.count);
    append_words(arena, words, line->compiler_flags.items, line->compiler_flags.count);
    append_words(arena, words, end, COUNT_OF(end));
    return NULL;
}

const char *set_up_compiler(Arena *arena, Compiler *compiler, const CommandLine *line, bool will_link) {
    const char *home = path_directory(arena, path_resolved(arena, "/proc/self/exe"));
    const char *plugin = path_join(arena, home, "libai.so");
    if (access(plugin, R_OK) != 0)
        return arena_format(arena, "cannot read '%s': %s", plugin, strerror(errno));
    const char *const start[] = {line->clang,          "-fsyntax-only",
                                 "-fintegrated-cc1",   "-fno-crash-diagnostics",
                                 "-Qunused-arguments", arena_format(arena, "-fplugin=%s", plugin),
                                 "-idirafter",         path_join(arena, home, "include")};
    append_words(arena, &compiler->words, start, COUNT_OF(start));
    if (will_link)
        VECTOR_PUSH(arena, compiler->words, "-fcommon");
    // The build shows the warnings, and some that stop Clang do not stop GCC.
    if (line->database)
        VECTOR_PUSH(arena, compiler->words, "-Wno-everything");
    // A build's files are compiled in other directories.
    if (line->database && strchr(line->clang, '/'))
        compiler->words.items[0] = path_absolute(arena, line->clang);
    compiler->plugin = plugin;
    compiler->callers = line->callers;
    return line->program ? set_up_build(arena, &compiler->build_words, line, home) : NULL;
}

// All files of a process get the language of the last.
bool can_share_process(const char *file) {
    const char *extension = strrchr(file, '.');
    return extension && strcmp(extension, ".c") == 0;
}

// Clang's driver starts a process for each of several inputs, so all but one go past it, to the front end.
static char *const *make_command(Arena *arena, const Compiler *compiler, const CompileRequest *request) {
    const char *const *files = request->files;
    size_t count = request->count;
    Strings words = {0};
    append_words(arena, &words, compiler->words.items, compiler->words.count);
    append_words(arena, &words, request->flags.items, request->flags.count);
    VECTOR_PUSH(arena, words, arena_format(arena, "-fplugin-arg-ai-" EXPORT_ARGUMENT "%u", request->rules));
    for (size_t i = 0; i + 1 < count; i++)
        append_words(arena, &words, (const char *[]){"-Xclang", files[i]}, 2);
    append_words(arena, &words, (const char *[]){files[count - 1], NULL}, 2);
    return (char *const *)words.items;
}

// These return 0, or an errno value.
static int start(char *const *command, const char *directory, Outputs outputs, pid_t *process) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    const int copies[][2] = {{outputs.messages, STDOUT_FILENO},
                             {outputs.messages, STDERR_FILENO},
                             {outputs.modules, EXPORT_DESCRIPTOR}};
    for (size_t i = 0; !error && i < COUNT_OF(copies); i++)
        error = posix_spawn_file_actions_adddup2(&actions, copies[i][0], copies[i][1]);
    if (!error && directory)
        error = posix_spawn_file_actions_addchdir_np(&actions, directory);
    if (!error)
        error = posix_spawnp(process, command[0], &actions, NULL, command, environ);
    (void)posix_spawn_file_actions_destroy(&actions);
    return error;
}

static int run(char *const *command, const char *directory, Outputs outputs, int *status) {
    pid_t process;
    int error = start(command, directory, outputs, &process);
    while (!error && waitpid(process, status, 0) < 0)
        error = errno == EINTR ? 0 : errno;
    return error;
}

static Text read_output(Arena *arena, int descriptor) {
    struct stat status;
    size_t size = fstat(descriptor, &status) == 0 ? (size_t)status.st_size : 0;
    char *bytes = arena_allocate(arena, size + 1);
    size_t done = 0;
    for (ssize_t count;
         done < size && (count = pread(descriptor, bytes + done, size - done, (off_t)done)) > 0;)
        done += (size_t)count;
    return (Text){bytes, done};
}

static const char *explain_failure(Arena *arena, const char *file, int status) {
    if (WIFSIGNALED(status))
        return arena_format(arena, "the compiler crashed on '%s' (signal %d)", file, WTERMSIG(status));
    if (WEXITSTATUS(status) > 1)
        return arena_format(arena, "the compiler crashed on '%s' (exit status %d)", file,
                            WEXITSTATUS(status));
    if (WEXITSTATUS(status) == 1)
        return arena_format(arena, "cannot compile '%s'", file);
    return arena_format(arena, "the compiler gave no code for '%s'; only C can be checked", file);
}

static void split_modules(Arena *arena, Compilation *compilation, Text stream, const char *const *files,
                          size_t count, int status) {
    Exported *exported = ARENA_NEW(arena, Exported, count);
    compilation->files = exported;
    size_t taken = 0;
    while (taken < count && (exported[taken] = take_exported(&stream, files[taken])).bitcode.bytes)
        taken++;
    compilation->is_hopeless = status == 0 && stream.size && (taken == count || count == 1);
    if (compilation->is_hopeless)
        compilation->problem = "the compiler flags name a source file; files go before '--'";
    else if (status != 0 || taken < count)
        compilation->problem = explain_failure(arena, files[taken < count ? taken : count - 1], status);
}

// If it fails, `modules` is negative and errno says why.
static Outputs open_outputs(void) {
    int messages = memfd_create("messages", MFD_CLOEXEC);
    return (Outputs){messages, messages < 0 ? -1 : memfd_create("modules", MFD_CLOEXEC)};
}

static void close_outputs(Outputs outputs) {
    if (outputs.messages >= 0)
        (void)close(outputs.messages);
    if (outputs.modules >= 0)
        (void)close(outputs.modules);
}

static Compilation compile_once(Arena *arena, const Compiler *compiler, const CompileRequest *request) {
    if (request->directory && !is_directory(request->directory))
        return (Compilation){.problem = arena_format(arena, "cannot compile '%s': there is no directory '%s'",
                                                     request->files[0], request->directory)};
    char *const *command = make_command(arena, compiler, request);
    Outputs outputs = open_outputs();
    int status = 0;
    int error = outputs.modules < 0 ? errno : run(command, request->directory, outputs, &status);
    Compilation compilation = {0};
    if (outputs.modules < 0 || error) {
        compilation.problem = arena_format(arena, "cannot run '%s': %s", command[0], strerror(error));
        compilation.is_hopeless = error != E2BIG;
    } else {
        compilation.messages = read_output(arena, outputs.messages);
        split_modules(arena, &compilation, read_output(arena, outputs.modules), request->files,
                      request->count, status);
    }
    close_outputs(outputs);
    return compilation;
}

// Code that a source keeps for GCC may be beyond Clang. A file falls back only when it is compiled alone, so
// that its results do not depend on the other files.
static Compilation compile_with_fallback(Arena *arena, const Compiler *compiler,
                                         const CompileRequest *request) {
    Compilation compilation = compile_once(arena, compiler, request);
    if (!compilation.problem || compilation.is_hopeless || request->count > 1 || !request->directory)
        return compilation;
    CompileRequest plain = *request;
    const char *version = drop_gcc_version(arena, &plain.flags);
    if (!version)
        return compilation;
    compilation = compile_once(arena, compiler, &plain);
    if (!compilation.problem)
        compilation.dropped = version;
    return compilation;
}

Compilation compile(Arena *arena, const Compiler *compiler, const CompileRequest *request) {
    CompileRequest converted = *request;
    ConvertedCopies copies = {0};
    Compilation compilation = {0};
    if (request->directory)
        compilation.problem =
            convert_sources(arena, request->files, request->count, &converted.flags, &copies);
    if (!compilation.problem)
        compilation = compile_with_fallback(arena, compiler, &converted);
    close_copies(copies);
    return compilation;
}

const char *build_program(Arena *arena, const Compiler *compiler, LLVMModuleRef module) {
    char *const *command = (char *const *)compiler->build_words.items;
    Outputs outputs = open_outputs();
    int status = 0;
    int error = outputs.modules < 0 ? errno : 0;
    if (!error)
        error = LLVMWriteBitcodeToFD(module, outputs.modules, false, false)
                    ? EIO
                    : run(command, NULL, outputs, &status);
    Text messages = error ? text_of("") : read_output(arena, outputs.messages);
    close_outputs(outputs);
    (void)fwrite(messages.bytes, 1, messages.size, stderr);
    if (error)
        return arena_format(arena, "cannot run '%s': %s", command[0], strerror(error));
    return status == 0 ? NULL : "cannot build the audited program";
}
