// Divides a file into parts that share no function body and no variable of the file's own. To each other
// they are outside code, of which the analysis assumes nothing, so each can be analysed by itself.
#ifndef AI_PLUGIN_ENGINE_CORE_PARTITION_H
#define AI_PLUGIN_ENGINE_CORE_PARTITION_H

#include "domains/support/arena.h"
#include "plugin/program/cfa/cfa.h"

// Each part has tables of the size of the program.
enum { MOST_PARTS = 16 };

// It depends on the program alone, so that results do not depend on the number of threads.
typedef struct {
    uint8_t *part_of;                       // by function
    uint32_t count;                         // at least 1
    uint64_t sizes[MOST_PARTS], total_size; // in operations
} Partition;

// A whole program is one part: nothing is outside of it.
Partition partition_program(Arena *arena, const Program *program, bool is_whole);

#endif
