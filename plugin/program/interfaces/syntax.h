// Reads the text of clauses and of their owners. Names stay text, since no program is needed for this.
#ifndef AI_PLUGIN_PROGRAM_INTERFACES_SYNTAX_H
#define AI_PLUGIN_PROGRAM_INTERFACES_SYNTAX_H

#include "plugin/program/interfaces/clause.h"

typedef VECTOR(const char *) WrittenNames;

typedef struct {
    const char *cast; // the record's name, or NULL
    WrittenNames members;
} WrittenHop;

typedef struct {
    const char *root;  // NULL if there is no subject
    uint32_t argument; // the 2 of `argument 2`, or 0
    bool is_pointee;
    uint32_t hop_count;
    WrittenHop hops[MOST_HOPS];
} WrittenSubject;

typedef struct {
    // Without its subjects. `element_size` is 0 if it is that of `element_name`, or, without one, that of
    // what the subject is declared to point to.
    Clause clause;
    WrittenSubject subject, other;
} WrittenClause;

// `ring_put(r, data, n)`, `grow(r) in ring.c`, `struct ring` or `variable hook`.
typedef struct {
    const char *name;
    const char *file;        // the end of its path, or NULL
    WrittenNames parameters; // as the clauses call them; may be left out
} WrittenOwner;

// Each returns NULL, or what is wrong.
const char *parse_clause(Arena *arena, const char *text, WrittenClause *written);
const char *parse_owner(Arena *arena, const char *text, WrittenOwner *written);

#endif
