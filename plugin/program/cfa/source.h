// What all layers say about the user's program: places in it, and the rules that it is checked against.
#ifndef AI_PLUGIN_PROGRAM_CFA_SOURCE_H
#define AI_PLUGIN_PROGRAM_CFA_SOURCE_H

#include <stdint.h>

typedef struct {
    const char *path;      // as the compiler names it
    const char *directory; // what a relative path starts from; empty for the working directory
} SourceFile;

// Lines count from 1, and columns in bytes from 1; 0 is unknown. The file is never NULL: code without a
// position belongs to the module's source file. Within a program, one file has one SourceFile.
typedef struct {
    const SourceFile *file;
    uint32_t line, column;
} Position;

// The name of the function that holds the checks of static initialisers. It changes nothing.
#define STATIC_INITIALISERS "static initialisers"

typedef enum {
    RULE_OUT_OF_BOUNDS,
    RULE_DIVISION_BY_ZERO,
    RULE_SIGNED_OVERFLOW,
    RULE_INVALID_SHIFT,
    RULE_ASSERTION,
    RULE_NULL_DEREFERENCE,
    RULE_FLOAT_TO_INT,
    RULE_UNSIGNED_OVERFLOW,
    RULE_LOSSY_CONVERSION,
    RULE_COUNT,
} Rule;

typedef uint32_t RuleSet; // bit `1 << rule` for each member

#endif
