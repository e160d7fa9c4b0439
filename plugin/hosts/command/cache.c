// An entry is a checksum and then: the format, the checkout, each unit's inputs, a digest of their state, and
// the results, with the bitcode if they are a draft. A joint entry has a digest of all units, and then their
// final results.
#include "plugin/hosts/command/cache.h"

#include "plugin/hosts/command/record.h"
#include "plugin/support/file.h"
#include "plugin/support/path.h"

#include <llvm/Config/llvm-config.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FORMAT_VERSION = 4, NAME_BYTES = 16 };

static const char *const VARIABLES[] = {"CPATH", "C_INCLUDE_PATH", "CCC_OVERRIDE_OPTIONS"};

static void hash_words(llvm_blake3_hasher *hasher, const char *const *words, size_t count) {
    llvm_blake3_hasher_update(hasher, &count, sizeof count);
    for (size_t i = 0; i < count; i++)
        hash_word(hasher, words[i]);
}

// Reading all of a compiler would take longer than the rest of a cached run.
static void hash_tool(llvm_blake3_hasher *hasher, const char *path) {
    struct stat status = {0};
    (void)stat(path, &status);
    int64_t facts[] = {status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
    llvm_blake3_hasher_update(hasher, facts, sizeof facts);
}

static const char *find_program(Arena *arena, const char *name) {
    const char *search_path = getenv("PATH");
    char *rest = strchr(name, '/') || !search_path ? NULL : arena_format(arena, "%s", search_path);
    for (const char *folder; (folder = strsep(&rest, ":"));)
        if (access(path_join(arena, folder, name), X_OK) == 0)
            return path_join(arena, folder, name);
    return name;
}

static Digest digest_tools(Arena *arena, const Compiler *compiler) {
    llvm_blake3_hasher hasher;
    llvm_blake3_hasher_init(&hasher);
    hash_word(&hasher, AI_VERSION " " LLVM_VERSION_STRING);
    hash_tool(&hasher, "/proc/self/exe");
    hash_tool(&hasher, find_program(arena, compiler->words.items[0]));
    hash_tool(&hasher, compiler->plugin);
    hash_tool(&hasher, path_join(arena, path_directory(arena, compiler->plugin), "libai-clang.so"));
    return finish_digest(&hasher);
}

static Digest digest_context(const Compiler *compiler, Verdict least_described) {
    llvm_blake3_hasher hasher;
    llvm_blake3_hasher_init(&hasher);
    hash_words(&hasher, compiler->words.items, compiler->words.count);
    for (size_t i = 0; i < COUNT_OF(VARIABLES); i++) {
        const char *value = getenv(VARIABLES[i]);
        hash_word(&hasher, value ? value : "");
    }
    llvm_blake3_hasher_update(&hasher, &least_described, sizeof least_described);
    return finish_digest(&hasher);
}

// An entry cannot serve another checkout if the environment names paths in this one.
static bool can_move(const char *root) {
    for (size_t i = 0; i < COUNT_OF(VARIABLES); i++) {
        const char *value = getenv(VARIABLES[i]);
        if (value && strstr(value, root))
            return false;
    }
    return strcmp(root, "/") != 0;
}

int open_cache(Arena *arena, Cache *cache, const char *directory, const char *root, const Compiler *compiler,
               Verdict least_described) {
    int error = make_directory(arena, directory);
    if (error)
        return error;
    *cache = (Cache){.directory = directory,
                     .root = can_move(root) ? root : NULL,
                     .tools = digest_tools(arena, compiler),
                     .context = digest_context(compiler, least_described)};
    (void)clock_gettime(CLOCK_REALTIME, &cache->start);
    return 0;
}

static void hash_options(llvm_blake3_hasher *hasher, const Options *options) {
    const AnalysisSettings *settings = &options->analysis;
    unsigned numbers[] = {
        settings->rules,       settings->effort, settings->widening_delay,   settings->thresholds,
        settings->narrowing,   settings->budget, settings->describes_checks, settings->interfaces,
        settings->leaves_draft};
    llvm_blake3_hasher_update(hasher, numbers, sizeof numbers);
    hash_word(hasher, settings->domain ? settings->domain : "");
    hash_words(hasher, settings->entries, settings->entry_count);
}

// A path in a macro's value is part of the program.
static void hash_paths(Arena *arena, const Cache *cache, llvm_blake3_hasher *hasher, const char *const *words,
                       size_t count) {
    llvm_blake3_hasher_update(hasher, &count, sizeof count);
    for (size_t i = 0; i < count; i++) {
        const char *word = words[i];
        bool is_path = !strchr(word, '=') || word[0] == '/' || strncmp(word, "-f", 2) == 0 ||
                       strncmp(word, "--sysroot", strlen("--sysroot")) == 0;
        hash_word(hasher, is_path ? move_paths(arena, (CheckoutMove){cache->root, "\n"}, word) : word);
    }
}

// No content is part of the name, so a new result replaces the old one and the cache does not grow with
// edits.
static const char *entry_path(Arena *arena, const Cache *cache, const Unit *units, size_t count) {
    llvm_blake3_hasher hasher;
    llvm_blake3_hasher_init(&hasher);
    llvm_blake3_hasher_update(&hasher, &cache->context, sizeof cache->context);
    hash_options(&hasher, &units->options);
    hash_paths(arena, cache, &hasher, units->options.contract_files, units->options.contract_file_count);
    for (const Unit *unit = units; unit < units + count; unit++) {
        const char *places[] = {unit->file, unit->directory ? unit->directory : path_absolute(arena, ".")};
        hash_paths(arena, cache, &hasher, places, COUNT_OF(places));
        hash_paths(arena, cache, &hasher, unit->flags.items, unit->flags.count);
    }
    Digest digest = finish_digest(&hasher);
    char name[2 * NAME_BYTES + 1];
    for (size_t i = 0; i < NAME_BYTES; i++)
        (void)snprintf(name + 2 * i, 3, "%02x", digest.bytes[i]);
    return arena_format(arena, "%s/%s", cache->directory, name);
}

// These flags make the compiler read files that the preprocessor does not report.
static bool has_hidden_inputs(const Unit *units, size_t count) {
    static const char *const PREFIXES[] = {"@", "--config", "-include-pch", "-ivfsoverlay", "-fmodule"};
    for (const Unit *unit = units; unit < units + count; unit++)
        for (size_t i = 0; i < unit->flags.count; i++)
            for (size_t j = 0; j < COUNT_OF(PREFIXES); j++)
                if (strncmp(unit->flags.items[i], PREFIXES[j], strlen(PREFIXES[j])) == 0)
                    return true;
    return false;
}

static Text move_inputs(Arena *arena, CheckoutMove move, Text inputs) {
    if (!move.from)
        return inputs;
    VECTOR(char) moved = {0};
    for (size_t at = 0; at < inputs.size; at += strlen(inputs.bytes + at) + 1) {
        const char *input = move_paths(arena, move, inputs.bytes + at);
        do
            VECTOR_PUSH(arena, moved, *input);
        while (*input++);
    }
    return (Text){moved.items, moved.count};
}

static void transfer_checkout(CacheRecord *record, const Cache *cache, Arena *arena) {
    Text root = {cache->root, cache->root ? strlen(cache->root) + 1 : 0};
    transfer_text(record, &root);
    if (!record->is_damaged && root.size > 1 && cache->root && strcmp(root.bytes, cache->root) != 0)
        record->move = (CheckoutMove){arena_format(arena, "%s", root.bytes), cache->root};
}

// Returns whether the entry holds for the files as they are now.
static bool transfer_conditions(CacheRecord *record, const Cache *cache, DiskView *view, Unit *units,
                                size_t count) {
    uint32_t version = FORMAT_VERSION;
    transfer_bytes(record, &version, sizeof version);
    transfer_checkout(record, cache, view->arena);
    llvm_blake3_hasher hasher;
    llvm_blake3_hasher_init(&hasher);
    llvm_blake3_hasher_update(&hasher, &cache->tools, sizeof cache->tools);
    for (size_t i = 0; i < units->options.contract_file_count; i++)
        hash_file(view, &hasher, units->options.contract_files[i]);
    for (size_t i = 0; i < count; i++) {
        Text inputs = units[i].inputs;
        transfer_text(record, &inputs);
        if (version != FORMAT_VERSION || record->is_damaged || has_input(inputs, INPUT_CLOCK) ||
            (record->move.from && has_input(inputs, INPUT_PLACE)))
            return false;
        hash_inputs(view, &hasher, move_inputs(view->arena, record->move, inputs));
    }
    Digest present = finish_digest(&hasher), stored = present;
    transfer_bytes(record, &stored, sizeof stored);
    units->digest = present;
    return !record->is_damaged && memcmp(&present, &stored, sizeof stored) == 0;
}

// Empty if the entry is missing or damaged.
static Text read_entry(Arena *arena, const char *path) {
    Text file;
    if (read_file(arena, path, INT32_MAX, &file) != 0 || file.size < sizeof(Digest))
        return (Text){0};
    Text body = {file.bytes + sizeof(Digest), file.size - sizeof(Digest)};
    Digest checksum = digest_of(body);
    return memcmp(&checksum, file.bytes, sizeof checksum) == 0 ? body : (Text){0};
}

static bool take_results(Arena *arena, Text rest, CheckoutMove move, Unit *units, size_t count) {
    CacheRecord record = {.arena = arena,
                          .is_reading = true,
                          .rest = {arena_copy(arena, rest.bytes, rest.size), rest.size},
                          .move = move};
    Results results = {0};
    Strings *dropped = ARENA_NEW(arena, Strings, count);
    for (size_t i = 0; i < count; i++)
        transfer_words(&record, &dropped[i]);
    transfer_results(&record, &results);
    Text bitcode = {0};
    if (units->options.analysis.leaves_draft)
        transfer_binary(&record, &bitcode);
    if (record.is_damaged || record.rest.size)
        return false;
    units->results = results;
    units->bitcode = bitcode;
    units->move = move;
    units->has_digest = true;
    for (size_t i = 0; i < count; i++)
        units[i].dropped = dropped[i];
    return true;
}

bool load_cached(Arena *arena, const Cache *cache, DiskView *view, Unit *units, size_t count) {
    if (!cache->directory)
        return false;
    ArenaMark mark = arena_mark(arena);
    CacheRecord record = {.is_reading = true,
                          .rest = read_entry(arena, entry_path(arena, cache, units, count))};
    bool is_valid = transfer_conditions(&record, cache, view, units, count);
    // The list of headers is most of an entry, and is not kept.
    Text rest = is_valid
                    ? (Text){arena_copy(view->arena, record.rest.bytes, record.rest.size), record.rest.size}
                    : (Text){0};
    arena_release(arena, mark);
    return is_valid && take_results(arena, rest, record.move, units, count);
}

static bool write_entry(FILE *out, const void *context) {
    const Text *body = context;
    Digest checksum = digest_of(*body);
    return fwrite(&checksum, sizeof checksum, 1, out) == 1 && fwrite(body->bytes, body->size, 1, out) == 1;
}

void store_cached(const Cache *cache, DiskView *view, Unit *units, size_t count) {
    if (!cache->directory || has_hidden_inputs(units, count))
        return;
    Arena *arena = view->arena;
    CacheRecord record = {.arena = arena};
    // A file that changed during the run may differ from what the compiler read.
    if (!transfer_conditions(&record, cache, view, units, count) ||
        !is_earlier(view->last_change, cache->start))
        return;
    for (size_t i = 0; i < count; i++)
        transfer_words(&record, &units[i].dropped);
    transfer_results(&record, &units->results);
    if (units->options.analysis.leaves_draft)
        transfer_binary(&record, &units->bitcode);
    units->has_digest = true;
    Text body = {record.written.items, record.written.count};
    (void)replace_file(arena, entry_path(arena, cache, units, count), write_entry, &body);
}

// It is named after the first unit alone, so that the cache does not grow when files come and go.
static const char *joint_path(Arena *arena, const Cache *cache, const JointUnits *units) {
    return arena_format(arena, "%s-joint", entry_path(arena, cache, units->items[0], 1));
}

// Returns whether the entry is for these units as they are now.
static bool transfer_joint_conditions(CacheRecord *record, const Cache *cache, const JointUnits *units) {
    Arena *arena = record->arena;
    llvm_blake3_hasher hasher;
    llvm_blake3_hasher_init(&hasher);
    for (size_t i = 0; i < units->count; i++) {
        const Unit *unit = units->items[i];
        if (!unit->has_digest)
            return false;
        hash_word(&hasher, path_base_name(entry_path(arena, cache, unit, 1)));
        llvm_blake3_hasher_update(&hasher, &unit->digest, sizeof unit->digest);
    }
    Digest present = finish_digest(&hasher), stored = present;
    transfer_bytes(record, &stored, sizeof stored);
    if (record->is_damaged || memcmp(&present, &stored, sizeof stored) != 0)
        return false;
    transfer_checkout(record, cache, arena);
    return true;
}

// The search for what was transferred before takes linear time, so each unit starts afresh.
static void transfer_own_results(CacheRecord *record, Results *results) {
    record->shared.count = 0;
    transfer_results(record, results);
}

bool load_joint(Arena *arena, const Cache *cache, const JointUnits *units, Results *shared) {
    if (!cache->directory)
        return false;
    ArenaMark mark = arena_mark(arena);
    CacheRecord record = {
        .arena = arena, .is_reading = true, .rest = read_entry(arena, joint_path(arena, cache, units))};
    Results *results = ARENA_NEW(arena, Results, units->count + 1);
    bool is_valid = transfer_joint_conditions(&record, cache, units);
    for (size_t i = 0; is_valid && i <= units->count; i++)
        transfer_own_results(&record, &results[i]);
    if (!is_valid || record.is_damaged || record.rest.size) {
        arena_release(arena, mark);
        return false;
    }
    for (size_t i = 0; i < units->count; i++)
        units->items[i]->results = results[i];
    *shared = results[units->count];
    return true;
}

void store_joint(Arena *arena, const Cache *cache, const JointUnits *units, Results *shared) {
    if (!cache->directory)
        return;
    ArenaMark mark = arena_mark(arena);
    CacheRecord record = {.arena = arena};
    if (transfer_joint_conditions(&record, cache, units)) {
        for (size_t i = 0; i < units->count; i++)
            transfer_own_results(&record, &units->items[i]->results);
        transfer_own_results(&record, shared);
        Text body = {record.written.items, record.written.count};
        (void)replace_file(arena, joint_path(arena, cache, units), write_entry, &body);
    }
    arena_release(arena, mark);
}
