// The source's own types, which IR has lost: structs and unions, their members, and what pointers point to.
#ifndef AI_PLUGIN_PROGRAM_CFA_LAYOUT_H
#define AI_PLUGIN_PROGRAM_CFA_LAYOUT_H

#include <stdbool.h>
#include <stdint.h>

typedef uint32_t RecordId; // into Layouts.records; 0 is none
typedef uint32_t MemberId; // into Layouts.members; 0 is none

typedef enum {
    SOURCE_OTHER,   // floats, vectors, bit fields, volatile and atomic types, and what the ABI splits
    SOURCE_INTEGER, // also enums and _Bool, of up to 64 bits
    SOURCE_POINTER,
    SOURCE_FUNCTION_POINTER,
    SOURCE_RECORD,
} SourceKind;

// For an array, all but `length` describe its innermost elements.
typedef struct {
    uint8_t kind;   // SourceKind
    bool is_signed; // for a pointer, the integer that it points to
    bool points_to_const;
    bool points_to_character; // of any signedness
    int64_t size;
    int64_t length;           // of an array, over all dimensions; -1 if it is flexible, and 0 for no array
    RecordId record;          // that it is, or that it points to; 0 if that is incomplete
    int64_t pointee_size;     // 0 for void and for incomplete types
    const char *pointee_name; // as written, without qualifiers: `struct ring`, `uint8_t`
} SourceType;

// What the source states of a pointer or a flexible array: `counted_by`, `[static n]`, `access` and the like.
typedef struct {
    bool is_nonnull;
    bool is_string;
    bool counts_bytes; // and not elements
    bool may_be_null;  // even if the count is not 0
    uint32_t counter;  // the parameter (from 1) or the MemberId that gives the count, or 0
    uint32_t factor;   // a second parameter that multiplies it, or 0
    int64_t count;     // without a counter: the fixed count, or 0
} StatedSize;

typedef struct {
    const char *name; // empty for an anonymous struct or union
    RecordId record;
    int64_t offset;
    SourceType type;
    StatedSize stated;
} RecordMember;

typedef struct {
    // `struct ring`; the typedef's name if it has no tag; failing that, `struct parser.buffer` after the
    // member that declares it. The same in every file that sees the declaration. A pointer with
    // static storage that may change is the only member of a record of its own, `variable hook`.
    const char *name;
    int64_t size;
    bool is_union;
    bool is_from_system;   // declared in a system header
    MemberId first_member; // its members are consecutive, in the order of their declarations
    uint32_t member_count;
    const char *file; // where it is defined, as the compiler spells it; empty for a variable
} Record;

// Entry 0 of each is unused.
typedef struct {
    const Record *records;
    const RecordMember *members;
    uint32_t record_count, member_count;
} Layouts;

enum { MOST_PATH_STEPS = 6 };

// The members that one expression selects in a row: `p->a.b.c` has three. An index starts a new path, and so
// does a step past the limit.
typedef struct {
    int64_t offset; // of the last member, from the start of the first one's record
    MemberId steps[MOST_PATH_STEPS];
    uint32_t step_count;
    bool starts_in_union; // the expression went through a union to get to the first step's record
} MemberPath;

typedef struct {
    const char *name; // NULL if the declaration has none
    SourceType type;
    StatedSize stated;
} SourceParameter;

// By the parameters of the IR. One that stands for a struct in memory is a pointer to that struct.
typedef struct {
    const SourceParameter *parameters;
    uint32_t parameter_count;
    SourceParameter result;
} Signature;

#endif
