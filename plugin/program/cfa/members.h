// The numbers inside structs and arrays, as the source declares them.
#ifndef AI_PLUGIN_PROGRAM_CFA_MEMBERS_H
#define AI_PLUGIN_PROGRAM_CFA_MEMBERS_H

#include "domains/support/arena.h"
#include "plugin/program/cfa/cfa.h"

// Bytes of a global, or of what a function's parameter points to.
typedef struct {
    ObjectId object;    // the global or the function
    uint32_t parameter; // counted from 1; 0 for a global
    int64_t offset, size;
} Slot;

typedef struct {
    const char
        *suffix; // for the owner's name: `_taps_1` for `.taps[1]`. NULL unless the slot is just one number
    bool is_unsigned, is_boolean;
} Member;

typedef Member MemberFinder(Arena *arena, const Program *program, Slot slot);

#endif
