#include "plugin/hosts/command/inputs.h"

#include "plugin/hosts/command/command_line.h"
#include "plugin/hosts/session/export.h"
#include "plugin/support/file.h"
#include "plugin/support/path.h"

#include <string.h>
#include <sys/stat.h>

// A file, or a header's name on a search path.
typedef struct {
    const char *name;
    uint64_t search_path; // a hash of its folders; 0 for a file
    Digest digest;
} Sight;

void hash_word(llvm_blake3_hasher *hasher, const char *word) {
    llvm_blake3_hasher_update(hasher, word, strlen(word) + 1);
}

Digest finish_digest(llvm_blake3_hasher *hasher) {
    Digest digest;
    llvm_blake3_hasher_finalize(hasher, digest.bytes, sizeof digest.bytes);
    return digest;
}

Digest digest_of(Text text) {
    llvm_blake3_hasher hasher;
    llvm_blake3_hasher_init(&hasher);
    llvm_blake3_hasher_update(&hasher, text.bytes, text.size);
    return finish_digest(&hasher);
}

bool is_earlier(struct timespec a, struct timespec b) {
    return a.tv_sec != b.tv_sec ? a.tv_sec < b.tv_sec : a.tv_nsec < b.tv_nsec;
}

static bool is_file(DiskView *view, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    if (is_earlier(view->last_change, status.st_ctim))
        view->last_change = status.st_ctim;
    return true;
}

// The second look notices a write during the read.
static Digest look_at_file(DiskView *view, const char *path) {
    Text content;
    if (is_file(view, path) && read_file(view->arena, path, UINT32_MAX, &content) == 0 && is_file(view, path))
        return digest_of(content);
    return (Digest){0};
}

static Digest look_for_header(DiskView *view, Strings folders, const char *name) {
    bool *is_there = ARENA_NEW(view->arena, bool, folders.count + 1);
    for (size_t i = 0; i < folders.count; i++)
        is_there[i] = is_file(view, path_join(view->arena, folders.items[i], name));
    return digest_of((Text){(const char *)is_there, folders.count});
}

static bool is_same_sight(const void *item, const void *key) {
    const Sight *a = item, *b = key;
    return a->search_path == b->search_path && strcmp(a->name, b->name) == 0;
}

static void hash_sight(DiskView *view, llvm_blake3_hasher *hasher, Sight sight, Strings folders) {
    uint64_t hash = hash_string(HASH_START ^ sight.search_path, sight.name);
    const Sight *known = table_find(&view->seen, hash, is_same_sight, &sight);
    if (!known) {
        ArenaMark mark = arena_mark(view->arena);
        sight.digest =
            sight.search_path ? look_for_header(view, folders, sight.name) : look_at_file(view, sight.name);
        arena_release(view->arena, mark);
        sight.name = arena_string(view->arena, sight.name, strlen(sight.name));
        table_insert(view->arena, &view->seen, hash, arena_copy(view->arena, &sight, sizeof sight));
        known = &sight;
    }
    llvm_blake3_hasher_update(hasher, &known->digest, sizeof known->digest);
}

void hash_file(DiskView *view, llvm_blake3_hasher *hasher, const char *path) {
    hash_sight(view, hasher, (Sight){.name = path}, (Strings){0});
}

void hash_inputs(DiskView *view, llvm_blake3_hasher *hasher, Text inputs) {
    Strings folders = {0};
    uint64_t search_path = HASH_START;
    for (size_t at = 0; at < inputs.size; at += strlen(inputs.bytes + at) + 1) {
        const char *name = inputs.bytes + at + 1;
        if (inputs.bytes[at] == INPUT_FOLDER) {
            VECTOR_PUSH(view->arena, folders, name);
            search_path = hash_string(search_path, name);
        } else if (inputs.bytes[at] == INPUT_HEADER) {
            hash_sight(view, hasher, (Sight){.name = name, .search_path = search_path | 1}, folders);
        } else if (inputs.bytes[at] == INPUT_FILE) {
            hash_file(view, hasher, name);
        }
    }
}
