// Asks a compiler that takes GCC's flags what it makes of C.
#ifndef AI_PLUGIN_HOSTS_COMMAND_PROBE_H
#define AI_PLUGIN_HOSTS_COMMAND_PROBE_H

#include "plugin/hosts/command/command_line.h"

typedef enum {
    TRAIT_POINTER_SIZE,
    TRAIT_INT_SIZE,
    TRAIT_LONG_SIZE,
    TRAIT_SHORT_SIZE,
    TRAIT_LONG_LONG_SIZE,
    TRAIT_SIZE_T_SIZE,
    TRAIT_CHAR_BITS,
    TRAIT_CHAR_IS_SIGNED,
    TRAIT_ENUM_SIZE,
    TRAIT_WCHAR_SIZE,
    TRAIT_WCHAR_IS_SIGNED,
    TRAIT_FLOAT_SIZE,
    TRAIT_DOUBLE_SIZE,
    TRAIT_LONG_DOUBLE_SIZE,
    TRAIT_CONSTANT_SIZE,
    TRAIT_IS_BIG_ENDIAN,
    TRAIT_LETTER_A,
    TRAIT_INT_OFFSET,
    TRAIT_LONG_OFFSET,
    TRAIT_LONG_LONG_OFFSET,
    TRAIT_POINTER_OFFSET,
    TRAIT_DOUBLE_OFFSET,
    TRAIT_LONG_DOUBLE_OFFSET,
    TRAIT_LEAST_STRUCT_SIZE,
    TRAIT_BIT_FIELDS_SIZE,
    TRAIT_COUNT
} Trait;

typedef struct {
    const char *failure;    // why there is no answer; or NULL
    const char *target;     // NULL if it names none
    Strings macros;         // sorted; each is `NAME VALUE` or `NAME(PARAMETERS) VALUE`
    Strings folders;        // of system headers, without the compiler's own
    const char *own_folder; // of the headers that come with it; or NULL
    Strings refused;        // the flags that had to be left out
    unsigned traits[TRAIT_COUNT];
} Probe;

// `program` is sought on the path. It writes no file, and is stopped if it takes too long.
Probe probe_compiler(Arena *arena, const char *program, Strings flags);

// For messages, as in "sizeof(int)".
const char *trait_name(Trait trait);

#endif
