// Digests of all on disk that a result depends on.
#ifndef AI_PLUGIN_HOSTS_COMMAND_INPUTS_H
#define AI_PLUGIN_HOSTS_COMMAND_INPUTS_H

#include "domains/support/table.h"
#include "plugin/support/text.h"

#include <llvm-c/blake3.h>
#include <time.h>

typedef struct {
    uint8_t bytes[LLVM_BLAKE3_OUT_LEN];
} Digest;

// Remembers what it saw, so that a header is read once. For one thread; zero-initialise all but the arena.
typedef struct {
    Arena *arena;
    Table seen;
    struct timespec last_change; // of all files that it read
} DiskView;

// Adds the present state of the inputs, which are in the form of compile_inputs.h.
void hash_inputs(DiskView *view, llvm_blake3_hasher *hasher, Text inputs);
// Adds the file's content, or that there is none.
void hash_file(DiskView *view, llvm_blake3_hasher *hasher, const char *path);

void hash_word(llvm_blake3_hasher *hasher, const char *word);
Digest finish_digest(llvm_blake3_hasher *hasher);
Digest digest_of(Text text);

bool is_earlier(struct timespec a, struct timespec b);

#endif
