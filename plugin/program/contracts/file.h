// Reads the structure of a contract file. Parameters and steps remain text.
#ifndef AI_PLUGIN_PROGRAM_CONTRACTS_FILE_H
#define AI_PLUGIN_PROGRAM_CONTRACTS_FILE_H

#include "plugin/program/contracts/library.h"

#include <stdbool.h>

typedef struct {
    const char *text; // NULL if it is left out
    unsigned line, column;
} Phrase;

typedef VECTOR(Phrase) Phrases;

// One item of `functions`.
typedef struct {
    const char *path;
    Phrases names; // its own, then the aliases
    Phrase parameters, like;
    Phrases steps;
    VECTOR(Phrases) outcomes;
    bool binds_stream;
} ContractEntry;

typedef struct {
    VECTOR(ContractEntry) entries;
    Phrases nonnull_variables;
    const char *problem; // the file, the line and the cause, or NULL
} ContractFile;

ContractFile read_contract_file(Arena *arena, const char *path);
ContractFile read_library_file(Arena *arena, const EmbeddedFile *library);

// The cause, after the file, line and column.
const char *problem_at(Arena *arena, const char *path, Phrase phrase, const char *cause);

#endif
