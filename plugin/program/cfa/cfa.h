// A program as control-flow automata over SSA values. Nothing here knows LLVM.
#ifndef AI_PLUGIN_PROGRAM_CFA_CFA_H
#define AI_PLUGIN_PROGRAM_CFA_CFA_H

#include "domains/real.h"
#include "plugin/program/cfa/layout.h"
#include "plugin/program/cfa/source.h"

#include <stddef.h>

typedef uint32_t VariableId; // into Function.variables; 0 is none
typedef uint32_t LocationId; // into Function.locations
typedef uint32_t EdgeId;     // into Function.edges
typedef uint32_t FunctionId; // into Program.functions
typedef uint32_t ObjectId;   // into Program.objects; 0 is none
typedef uint32_t SiteId;     // into Program.sites; 0 is none

#define NO_LOCATION UINT32_MAX
#define UNKNOWN_SIZE INT64_C(-1)

// Opaque is all that is not modelled: vectors, aggregates, integers above 128 bits, floats other than
// float, double, x87 and IEEE quad, and pointers into other address spaces.
typedef enum { TYPE_OPAQUE, TYPE_INTEGER, TYPE_FLOAT, TYPE_POINTER } TypeKind;

typedef struct {
    uint8_t kind;   // TypeKind
    uint8_t bits;   // 0 when opaque
    bool is_signed; // a hint from the source type, or else from the uses; false for 1 bit, true for 128
} Type;

typedef enum {
    VARIABLE_DEFINED,   // by an operation, as a phi, or as a parameter
    VARIABLE_INTEGER,   // the constant `integer`, sign-extended (1 bit: 0 or 1)
    VARIABLE_FLOAT,     // a constant within `real`
    VARIABLE_ADDRESS,   // `integer` bytes into the global or function `object`; object 0 is the null pointer
    VARIABLE_ARBITRARY, // any value, anew at each use: undef, poison, or a constant that is not modelled
} VariableKind;

typedef struct Operation Operation;

typedef struct {
    union {
        Integer integer;
        Real real;
    };
    Type type;
    uint8_t kind; // VariableKind
    ObjectId object;
    // It is dead at every later location. A use inside a loop that it is defined outside of counts as a
    // use at the loop's last location; a use on an edge counts at the edge's source.
    LocationId live_until;
    // The array field, as for ASSIGN_FIELD, that an address lies in: its offset, and its size or 0.
    int64_t field_offset, field_size;
    const char *name;            // of the source variable, or NULL
    const Operation *definition; // NULL for phis, parameters and constants
    void *handle;                // the lowering's own, for instrumentation
} Variable;

// The operands are a, b and c.
typedef enum {
    ASSIGN_COPY,
    ASSIGN_ARITHMETIC,      // a `arithmetic` b
    ASSIGN_OVERFLOWS,       // whether a `arithmetic` b leaves the view `is_signed`
    ASSIGN_ABSOLUTE,        // |a|, wrapping
    ASSIGN_COUNT_BITS,      // some number of a's bits: ctlz, cttz, ctpop
    ASSIGN_COMPARE,         // a `comparison` b, on integers or pointers
    ASSIGN_RESIZE,          // truncates a, or extends it as `is_signed` says
    ASSIGN_SELECT,          // a ? b : c
    ASSIGN_REAL_BINARY,     // a `real_binary` b
    ASSIGN_REAL_UNARY,      // `real_unary` a
    ASSIGN_REAL_COMPARE,    // whether comparing a with b has one of `outcomes`
    ASSIGN_INTEGER_TO_REAL, // reads a as `is_signed` says
    ASSIGN_REAL_TO_INTEGER, // truncates a into the view `is_signed`; any value if it does not fit
    ASSIGN_OFFSET,          // pointer a + b * `size` + `offset` bytes; b is signed, or none
    ASSIGN_FIELD,           // a, which starts a struct's array field of `size` bytes, not a flexible one
    ASSIGN_DISTANCE,        // the bytes from pointer b to pointer a
    ASSIGN_POINTER_TO_INTEGER,
    ASSIGN_INTEGER_TO_POINTER,
} AssignKind;

typedef enum {
    ASSUME_COMPARE, // a `comparison` b, on integers. A branch compares its condition with 0.
    ASSUME_OUTSIDE, // a is not in [b, c], which are constants, in the signed view
} AssumeKind;

// An operand may be opaque or arbitrary: then the check cannot be proved.
typedef enum {
    CHECK_INDEX,        // 0 <= a < b, or a <= b with `allows_end`; a is read as `is_signed` says, b unsigned
    CHECK_ACCESS,       // the b bytes (unsigned) from pointer a lie in one object
    CHECK_NOT_NULL,     // pointer a is not null, unless b is present and 0
    CHECK_DIVISOR,      // a is not 0
    CHECK_OVERFLOW,     // a `arithmetic` b fits the view `is_signed`: ADD, SUB, MUL, or SDIV (for % too)
    CHECK_SHIFT,        // 0 <= b < width of a; b has any width and is read as `is_signed` says.
                        // With `checks_base`, also a >= 0 and a << b fits the signed view.
    CHECK_CONVERSION,   // a, read as `is_signed` says, fits the type `target`
    CHECK_FLOAT_TO_INT, // a, truncated, fits the type `target`
    CHECK_NOT_REACHED,  // assert(0), or an assertion whose test is not recognised; no edge leaves it
} CheckKind;

typedef enum {
    OPERATION_ASSIGN,
    OPERATION_ASSUME,
    OPERATION_CHECK,
    // The result, if any, is any value. Pointers among `arguments` escape; with `writes_memory`, all
    // that escaped may be written too, and with `runs_code`, unknown code runs.
    OPERATION_HAVOC,
    OPERATION_LOAD,     // `size` bytes from a
    OPERATION_STORE,    // b, of `size` bytes, to a
    OPERATION_COPY,     // c bytes from b to a, which may overlap
    OPERATION_FILL,     // c bytes at a with the byte b
    OPERATION_FORGET,   // the b bytes at a take any value
    OPERATION_ALLOCATE, // the result points to a new instance of `object`, of a * `size` bytes; a is unsigned
    OPERATION_CALL, // of a, with `arguments`. `alloc_size` promises a result of b * c bytes; c may be none
} OperationKind;

struct Operation {
    uint8_t kind;    // OperationKind
    uint8_t variant; // AssignKind, AssumeKind or CheckKind
    union {
        uint8_t arithmetic, comparison, real_binary, real_unary, outcomes;
    };
    uint8_t rule; // of a check
    Type target;
    bool is_signed : 1;
    bool no_signed_wrap : 1; // ADD, SUB, MUL, SHL: a result that overflows is never used without a fault
    bool is_fatal : 1;       // a check whose failure is undefined behaviour at once, not just poison
    bool allows_end : 1;
    bool checks_base : 1;
    bool is_write : 1;      // CHECK_ACCESS
    bool is_volatile : 1;   // a load, store or copy that is volatile or atomic
    bool writes_memory : 1; // HAVOC; for a call, false if attributes say that the callee writes nothing
    bool runs_code : 1;
    bool returns_twice : 1;   // a call
    bool returns_nonnull : 1; // a call, by its attributes
    bool is_counted : 1; // CHECK_ACCESS of an element whose index is checked against a `counted_by` field
    bool is_uninitialised : 1; // the HAVOC or FORGET that declares a local
    bool is_exact : 1;         // a division or right shift that leaves no remainder, or else gives poison
    // A STORE, or the HAVOC of a fence, with release order or stronger: other threads may now see earlier
    // writes. What acquires is followed by a HAVOC with `runs_code`.
    bool releases : 1;
    bool selects_member : 1; // an OFFSET that takes `a` as the start of a struct
    SiteId site;             // each operation has its own
    VariableId result, a, b, c;
    ObjectId object;
    uint32_t argument_count;
    const VariableId *arguments;
    int64_t size, offset;
    // With `selects_member`: the size of the array that the struct begins with, or 0.
    int64_t leading_array_size;
    // For messages, or NULL. OFFSET and FIELD: the field's name. CHECK_INDEX: the array's. CHECK_NOT_REACHED:
    // the asserted text. CHECK_ACCESS and CHECK_NOT_NULL: the library function that makes the access.
    const char *text;
    // LOAD, STORE, CHECK_ACCESS: the member that `a` is the address of, or NULL. COPY, FILL, FORGET:
    // likewise.
    const MemberPath *member;
    // COPY, FILL, FORGET: the record that the source's type says is at `a`, and for a COPY at `b`; or 0.
    RecordId record, source_record;
};

typedef struct {
    LocationId source, target;
    const Operation *operations;
    uint32_t operation_count;
    const VariableId *arguments; // then assigned in parallel to the target's phis
    SiteId site;                 // of the branch
    // Not NULL on the edge that an assertion takes when it fails: the asserted text. `site` is then the
    // check's. The edge leads forward to where the assertion continues when it holds, which no other
    // assertion's does and which is no loop head. No real execution takes it.
    const char *failed_assertion;
} Edge;

typedef struct {
    const EdgeId *incoming;
    uint32_t incoming_count;
    EdgeId first_edge; // those that leave it are consecutive
    uint32_t edge_count;
    const VariableId *phis;
    uint32_t phi_count;
    // For a loop head, the location after the loop's last; otherwise 0.
    LocationId loop_end;
    uint32_t loop_height; // for a loop head, 1 + that of the highest loop inside it
    SiteId site;          // for a loop head, the loop statement's
    void *handle;         // the lowering's own, for instrumentation
} Location;

// What a declaration promises about a parameter.
typedef struct {
    bool is_nonnull;
    bool is_copied;      // it stands for a struct that is passed by value
    int64_t valid_bytes; // from `int a[static 4]` and the like; 0 if none
} Promise;

typedef struct {
    const char *name;
    ObjectId object;
    SiteId site;
    // Whether there is an automaton. It may be replaced at link time if `is_replaceable` (weak), and is
    // only one of two possible bodies if `is_inline_copy` (C99 and GNU inline definitions).
    bool is_defined, is_replaceable, is_inline_copy;
    bool is_variadic;
    // It may run without a call in the program: a constructor, an interrupt handler, or one that is kept.
    bool is_started_by_runtime;
    Type result_type;      // opaque for void
    bool returns_unsigned; // by its debug information
    uint32_t parameter_count;
    const Promise *promises;    // one for each parameter
    const Signature *signature; // NULL if the host does not know it

    // Parameters are the variables from 1 on.
    Variable *variables;
    uint32_t variable_count;
    // All are reachable from location 0, which no edge enters, and are numbered in weak topological
    // order: a loop is a head and the locations after it, and an edge that does not lead forward leads to
    // the head of a loop that contains its source. Heads are the first of their loop in a depth-first
    // search, so what a loop defines is dead at its head, phis apart.
    Location *locations;
    uint32_t location_count;
    Edge *edges; // ordered by source
    uint32_t edge_count;
    LocationId exit; // the last location, whose only phi, if any, is the result; or NO_LOCATION
    uint32_t operation_count;
} Function;

typedef enum { OBJECT_GLOBAL, OBJECT_FUNCTION, OBJECT_LOCAL } ObjectKind;

// Bytes of an initialiser that are not plain data: the address `addend` bytes into `target`, or, where
// `target` is 0, any value.
typedef struct {
    int64_t offset, size, addend;
    ObjectId target;
} Patch;

typedef struct {
    uint8_t kind;     // ObjectKind
    const char *name; // in the source; NULL for literals, temporaries and alloca()
    SiteId site;
    FunctionId function;  // the function itself, or the one that owns the local
    int64_t size;         // UNKNOWN_SIZE for incomplete types and for locals sized at run time
    int64_t element_size; // of an array's elements; 0 for other types
    uint8_t scalar_size;  // of its first scalar, as a hint for reading `bytes`
    RecordId record;      // that it is, or that it is an array of; or 0
    bool is_constant, is_thread_local;
    bool is_unsigned;  // a global, by its debug information
    bool is_visible;   // outside the module: by linkage, through an alias, a section or assembly
    bool may_be_null;  // an undefined weak symbol
    bool is_undefined; // a global variable that this program only declares
    // In a named section other than the ordinary ones for data and code, where linker symbols may reach it.
    bool is_in_section;
    bool is_kept; // by `used` or `retain`
    // The address is in an initialiser, or in a constant that became VARIABLE_ARBITRARY.
    bool is_address_stored;
    bool is_address_taken; // a function that is used other than by calling it
    // False for declarations, and for definitions that the linker may replace or the start-up code may leave
    // out. Thread-local objects have one.
    bool has_initialiser;
    const uint8_t *bytes; // `size` of them, in the target's order; NULL if all are 0
    const Patch *patches; // ascending and disjoint
    uint32_t patch_count;
} Object;

typedef struct {
    Position position;
    FunctionId function;
    const Operation *operation; // NULL for the sites of edges, locations, functions and objects
    void *handle;               // the lowering's own, for instrumentation
} Site;

// A check in code that no path from its function's entry reaches, and that is thus in no automaton.
typedef struct {
    SiteId site;
    Rule rule;
} DeadCheck;

typedef struct Program {
    Function *functions;
    uint32_t function_count;
    Object *objects;
    uint32_t object_count;
    Site *sites;
    uint32_t site_count;
    const DeadCheck *dead_checks;
    uint32_t dead_check_count;
    const char *triple; // empty if the module names no target
    uint8_t pointer_bits, int_bits, long_bits;
    uint8_t wchar_size, long_double_size;
    bool is_big_endian;
    Layouts layouts; // empty if the host does not know them
    // By MemberId: its address is used other than to load it, store it or select from it. For an array, that
    // of an element counts.
    const bool *is_addressed;
    bool has_strict_aliasing;
} Program;

#endif
