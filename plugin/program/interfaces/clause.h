// A clause is one line of an interface: what a function needs or leaves behind, or what a struct keeps true.
#ifndef AI_PLUGIN_PROGRAM_INTERFACES_CLAUSE_H
#define AI_PLUGIN_PROGRAM_INTERFACES_CLAUSE_H

#include "domains/range.h"
#include "domains/support/arena.h"
#include "plugin/program/cfa/layout.h"

typedef enum { SUBJECT_NONE, SUBJECT_PARAMETER, SUBJECT_RESULT, SUBJECT_MEMBER } SubjectKind;

enum { MOST_HOPS = 3 };

// What a clause speaks of: `n`, `result`, `*index`, `s->queue->data`, or a struct's own `head`.
typedef struct {
    uint8_t kind;    // SubjectKind
    bool is_pointee; // `*p`: the integer that a parameter points to when the function returns
    uint32_t index;  // the parameter, from 1, or the MemberId
    uint32_t hop_count;
    // Each is one `->` from a parameter. Its record may differ from the declared one, which reads as a cast.
    MemberPath hops[MOST_HOPS];
} Subject;

typedef enum {
    CLAUSE_POINTER,  // `presence` and `extent`
    CLAUSE_RANGE,    // the subject is in `range`
    CLAUSE_ORDER,    // subject - other <= range.high
    CLAUSE_CALLS,    // the subject is one of the functions `callees`, or behaves like one
    CLAUSE_SEPARATE, // no write through a character pointer changes the members of the owning record
} ClauseKind;

typedef enum {
    PRESENCE_ANY,
    PRESENCE_UNLESS_EMPTY, // null only if the extent has no bytes
    PRESENCE_ALWAYS,
} Presence;

// What a pointer that is not null points to.
typedef enum {
    EXTENT_ANY,
    EXTENT_FIXED,   // `count` elements
    EXTENT_COUNTED, // `other` + `count` elements, and `other` is no more than an object can hold
    EXTENT_SPAN,    // all up to the pointer `other`, which is in the same object and not before it
    EXTENT_STRING,  // characters and a 0, which only a write through this pointer removes
} ExtentForm;

// The results for which a guarantee is given. A null pointer is 0.
typedef enum { WHEN_ALWAYS, WHEN_ZERO, WHEN_NONZERO } ResultCase;

typedef struct {
    ClauseKind kind;
    Subject subject, other;
    bool is_guarantee; // of a function: it holds on return
    ResultCase when;
    Presence presence;
    ExtentForm extent;
    int64_t count, element_size;
    const char *element_name; // NULL for bytes
    Range range;
    const char *const *callees;
    uint32_t callee_count;
    const char *origin; // `file:line:column` if it is written in a contracts file, and else NULL
} Clause;

// A function, or a record.
typedef struct {
    const Layouts *layouts;
    const char *name;
    const Signature *signature; // NULL for a record
    RecordId record;
    const char *file; // of a static function, or of a record that shares its name; else NULL
} ClauseOwner;

typedef struct {
    ClauseOwner owner;
    VECTOR(Clause) clauses;
} Interface;

typedef VECTOR(Interface) Interfaces;

#endif
