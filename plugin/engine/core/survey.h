// What is read off the automata once, before any of them runs.
#ifndef AI_PLUGIN_ENGINE_CORE_SURVEY_H
#define AI_PLUGIN_ENGINE_CORE_SURVEY_H

#include "domains/support/arena.h"
#include "plugin/program/cfa/cfa.h"

typedef struct {
    VECTOR(ObjectId) locals;
    const Integer *constants; // that it compares with, and their neighbours; ascending
    size_t constant_count;
    bool has_loops;
    bool is_irreducible; // some loop has a second entry
    bool calls_setjmp;
    uint8_t call_paths; // chains of direct calls from the visible functions, up to MOST_CALL_PATHS
} Survey;

Survey survey_function(Arena *arena, const Function *function, size_t most_constants);

enum { MOST_CALL_PATHS = 8 };

// `surveys` is by function.
void survey_call_paths(Arena *scratch, const Program *program, Survey *surveys);

typedef const uint64_t *GlobalSet; // NULL is the empty one

// The variable globals that each function or initialiser names, itself or through others that it names.
typedef struct {
    uint32_t *index_of; // by object; UINT32_MAX if it is no variable global
    GlobalSet *of_object;
    GlobalSet of_callbacks; // of all functions that unknown code may call
    GlobalSet all;
    uint32_t object_count;
    const struct LibraryUse *library; // what it names of the C library's state; set by library_bind
} Mentions;

// With `is_open`, unknown code may call anything.
Mentions survey_mentions(Arena *arena, Arena *scratch, const Program *program, bool is_open);

static inline bool mentions_contain(const Mentions *mentions, GlobalSet set, ObjectId object) {
    uint32_t index = object < mentions->object_count ? mentions->index_of[object] : UINT32_MAX;
    return set && index != UINT32_MAX && (set[index / 64] >> index % 64 & 1);
}

#endif
