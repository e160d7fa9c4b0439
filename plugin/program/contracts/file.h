// Reads the structure of a contract file. Parameters and steps remain text, and so do the names in clauses.
#ifndef AI_PLUGIN_PROGRAM_CONTRACTS_FILE_H
#define AI_PLUGIN_PROGRAM_CONTRACTS_FILE_H

#include "plugin/program/interfaces/syntax.h"
#include "plugin/support/text.h"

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

// Where and how a further item of a mapping or list would be written.
typedef struct {
    unsigned line, column; // after the last item; 0 if the file lacks the collection
    unsigned indent;
    bool is_in_brackets, has_items;
} CollectionEnd;

typedef struct {
    Phrase phrase;
    WrittenClause written;
} ClauseEntry;

// One item of `interfaces`.
typedef struct {
    const char *path;
    WrittenOwner owner;
    VECTOR(ClauseEntry) clauses;
    CollectionEnd end;
} InterfaceEntry;

typedef struct InterfaceEntries {
    InterfaceEntry *items;
    size_t count, capacity;
} InterfaceEntries;

typedef struct {
    Phrase version;
    VECTOR(ContractEntry) entries;
    InterfaceEntries interfaces;
    CollectionEnd root_end, interfaces_end;
    Phrases nonnull_variables;
    const char *problem; // the file, the line and the cause, or NULL
} ContractFile;

ContractFile read_contract_file(Arena *arena, const char *path);
ContractFile read_contract_text(Arena *arena, const char *path, Text content);

// The cause, after the file, line and column.
const char *problem_at(Arena *arena, const char *path, Phrase phrase, const char *cause);
// Likewise, and quotes the phrase.
const char *problem_in(Arena *arena, const char *path, Phrase phrase, const char *cause);

#endif
