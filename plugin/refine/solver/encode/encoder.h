// What the files that make an encoding share.
#ifndef AI_PLUGIN_REFINE_SOLVER_ENCODE_ENCODER_H
#define AI_PLUGIN_REFINE_SOLVER_ENCODE_ENCODER_H

#include "plugin/refine/solver/encode/encoding.h"

// One object, or, if it is outside, whatever one pointer of unknown origin refers to.
typedef struct {
    ObjectId object; // 0 on the heap and outside
    Formula size;    // below 2^60; NULL if it is not known
    bool is_outside, is_private;
    uint32_t parameter; // of a summary's root, which alone points to it; or 0
} EncodedRegion;

// Without a term, nothing is known of it.
typedef struct {
    Type type;
    Formula term;                   // an integer, a real, or a pointer's offset
    Formula is_special;             // null, or NaN
    const EncodedRegion *region;    // NULL only for the null pointer
    Formula field_start, field_end; // of the array field that a pointer is held to; or NULL
    uint64_t alignment;             // divides the offset; 0 if that is 0
} Symbolic;

// A path condition, as a list that shares its start with the paths that it forked from.
typedef struct PathCondition {
    const struct PathCondition *before;
    Formula last, whole;
    uint32_t length;
} PathCondition;

// The memory, as the writes that led to it. NULL is the memory at the start.
typedef struct History History;

typedef struct {
    const PathCondition *guard; // NULL if there is no such path
    const History *memory;
} Trace;

// What may be written at once, with any values.
typedef struct {
    VECTOR(ObjectId) objects;
    bool has_outside; // all that a pointer of unknown origin refers to, but no other object
    bool has_shared;  // all that is not private
} EncodedClobber;

// A number in memory that is followed through loops, and is an input or output of a summary.
typedef struct {
    Slot slot;
    Type type;
    const char *name;
    bool is_written, is_read;
    bool is_boolean; // though its type has 8 bits
} Cell;

typedef VECTOR(Cell) Cells;

typedef struct {
    Smt *smt;
    Algebra algebra;
    const Knowledge *knowledge;
    const Program *program;
    const EncodingRequest *request;
    Encoding *encoding;
    Arena *arena, *lasting;
    EncodedRegion **declared;  // by object, of globals and functions
    Cells cells, touched;      // the second are those that a summary turns out to access
    const Symbolic *arguments; // of the root
    Table readings, contents;
    Scalars landmarks;     // the floats that rounding is known not to cross
    uint32_t *activations; // by function
    uint32_t depth;
    Cut *recursion;
    Formula overflows; // that some overflow is ignored
    SiteId site;
    Trace trace; // being extended
} Encoder;

typedef struct {
    Trace trace;
    Symbolic *phis;
} Arrival;

typedef struct {
    Encoder *encoder;
    const Function *function;
    Symbolic *registers;
    Arrival *arrivals; // by location, all that has come since it was last left
    struct Nest *nest; // the innermost loop being run, or NULL
} Activation;

static inline bool encoder_seeks_witness(const Encoder *encoder) {
    return encoder->request->purpose == PURPOSE_WITNESS;
}
// A type only hints at its sign, which is wrong for what a user is shown.
static inline Type type_as_declared(Type type, bool is_unsigned) {
    return (Type){type.kind, type.bits,
                  type.kind == TYPE_INTEGER ? type.bits > 1 && !is_unsigned : type.is_signed};
}
static inline Type result_of(const Function *function) {
    return type_as_declared(function->result_type, function->returns_unsigned);
}
static inline bool encoder_is_spent(const Encoder *encoder) {
    return encoder->encoding->steps > encoder->request->steps;
}
static inline Formula encoder_condition(const Encoder *encoder) {
    return encoder->trace.guard ? encoder->trace.guard->whole : encoder->smt->no;
}

// traces.c
void trace_branch(Encoder *encoder, Formula condition);
// For what is known rather than tested.
void trace_assume(Encoder *encoder, Formula condition);
// The paths exclude each other. Returns the condition under which `into` was taken.
Formula trace_merge(Encoder *encoder, Trace *into, Trace other);

// values.c
static inline Number number_of(Symbolic value) {
    return (Number){value.term, value.type.kind == TYPE_POINTER ? OFFSET_TYPE : value.type};
}
static inline Scalar scalar_of(Symbolic value, const char *name) {
    return (Scalar){value.term, value.type.kind == TYPE_FLOAT ? value.is_special : NULL,
                    number_of(value).type, name};
}
Symbolic value_any(Encoder *encoder, Type type);
// Any value, in place of one that the encoding cannot express.
Symbolic value_lost(Encoder *encoder, Type type, const char *cause);
Symbolic value_of_number(Encoder *encoder, Number number);
Symbolic value_as(Encoder *encoder, Symbolic value, Type type);
Symbolic value_choose(Encoder *encoder, Formula condition, Symbolic if_so, Symbolic if_not);
Symbolic value_read(const Activation *activation, VariableId id);
// Also assumes what abstract interpretation knows of the variable.
void value_write_bounded(const Activation *activation, VariableId id, Symbolic value);
// Gives the value to the witness, as that of the operation being run.
void value_offer(Encoder *encoder, Symbolic value, const char *name, bool is_call);

// pointers.c
Number offset_constant(const Encoder *encoder, Integer value);
Number offset_add(const Encoder *encoder, Number a, Number b);
Formula offset_at_most(const Encoder *encoder, Number a, Number b);
// An unsigned count times a size, as an offset that is at most 2^60.
Number offset_of_length(Encoder *encoder, Symbolic count, int64_t size);
Symbolic pointer_into(Encoder *encoder, EncodedRegion region);
Symbolic pointer_to_object(Encoder *encoder, ObjectId id, Integer offset);
Symbolic pointer_evaluate(Encoder *encoder, const Operation *operation, Symbolic a, Symbolic b, Type type);

// reals.c
Symbolic real_any(Encoder *encoder, Type type);
Symbolic real_constant(Encoder *encoder, Type type, Real real);
Symbolic real_evaluate(Encoder *encoder, const Operation *operation, Symbolic a, Symbolic b, Type type);
Formula real_fits(Encoder *encoder, Symbolic value, Type target);

// memory.c and loads.c
void memory_write(Encoder *encoder, Symbolic place, int64_t size, Symbolic value);
// With a byte or, if `source` is a pointer, from there. Without a term, with any values.
void memory_write_range(Encoder *encoder, Symbolic place, Number length, Symbolic source);
void memory_clobber(Encoder *encoder, EncodedClobber clobber);
const History *memory_merge(Encoder *encoder, Formula condition, const History *if_so, const History *if_not);
Symbolic memory_read(Encoder *encoder, Symbolic place, int64_t size, Type type);
bool clobber_covers(const EncodedClobber *clobber, const EncodedRegion *region);

// cells.c
// For a proof: the globals that are one number, and that the function or a near callee accesses by name.
void cells_find_globals(Encoder *encoder, const Function *root);
// For a summary.
void cells_note_access(Encoder *encoder, Symbolic place, int64_t size, Type type, bool is_store);
Symbolic cell_address(Encoder *encoder, const Cell *cell);

// operations.c, checks.c and calls.c
void encode_operation(const Activation *activation, const Operation *operation);
void encode_check(const Activation *activation, const Operation *check);
// Notes that the check at the site fails under the condition.
void encode_failure(Encoder *encoder, SiteId site, Formula fails, bool is_hopeless);
Symbolic encode_call(const Activation *activation, const Operation *operation);
// What the call may write, if it is not inlined.
void call_add_effects(const Activation *activation, const Operation *call, EncodedClobber *clobber);

// flow.c and loops.c
Symbolic encode_function(Encoder *encoder, const Function *function, const Symbolic *arguments);
void encode_locations(Activation *activation, LocationId begin, LocationId end);
void encode_departure(Activation *activation, LocationId id);
void encode_loop(Activation *activation, LocationId head);
// Tells the loops that the edge leaves.
void loops_note_exit(const Activation *activation, const Edge *edge);

// cuts.c
// Runs the loop's body once, for any iteration. `run_body` does that from the head's arrival.
void encode_cut(Activation *activation, LocationId head, const Arrival *seen, size_t seen_count,
                void (*run_body)(Activation *activation));
Cut *cut_create(Encoder *encoder, SiteId site);
void cut_add_use(Encoder *encoder, Cut *cut, const Scalar *values);

#endif
