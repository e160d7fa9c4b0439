// What the inference works on. A place is where values cross an interface: a parameter, a result, a member of
// a struct, or a member that is reached from a parameter. A conjecture is one fact about a place. It is alive
// until a run of some function fails to keep it.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_MODEL_MODEL_H
#define AI_PLUGIN_ENGINE_INTERFACES_MODEL_MODEL_H

#include "plugin/engine/core/analyzer.h"
#include "plugin/engine/interfaces/model/catalogue.h"
#include "plugin/engine/interfaces/model/input.h"
#include "plugin/program/interfaces/clause.h"
#include "plugin/state/memory/views.h"
#include "plugin/support/bit_set.h"

typedef struct Place Place;
typedef struct Routine Routine;
typedef VECTOR(Place *) Places;
typedef VECTOR(Routine *) Routines;

typedef enum {
    CONJECTURE_PRESENT, // it is not null
    CONJECTURE_FILLED,  // it is null only if its extent is empty
    CONJECTURE_EXTENT,
    CONJECTURE_RANGE,
    CONJECTURE_ORDER, // place - other <= range.high
    CONJECTURE_CALLS,
    CONJECTURE_SEPARATE, // of `record`
} ConjectureKind;

// The code that does not keep a conjecture.
typedef struct {
    Position position;
    const char *function;
} Breaker;

typedef struct Conjecture {
    Range range;
    uint32_t id;
    ConjectureKind kind;
    Place *place, *other;
    ExtentForm form;
    int64_t count, element_size; // as in a Clause
    const char *element_name;
    RecordId record; // of the elements
    ResultCase when;
    bool is_guarantee;
    bool is_pointee, is_signed; // it speaks of the integer that the place points to, in that view
    bool is_of_writer;          // it speaks only of the stores of one function
    bool is_stated;
    bool is_asserted;                  // by the first lines of its function
    bool is_default;                   // it follows from the place's type
    bool is_on_trial;                  // it is dropped unless its function's next run has a use for it
    bool has_grown_down, has_grown_up; // a writer takes the range this far

    bool is_broken;
    bool is_mentioned; // some run rests on it, so callers have to keep it
    Breaker breaker;   // all zero if the conjecture was only replaced
    Routines users;
} Conjecture;

typedef VECTOR(Conjecture *) Conjectures;

// A function that stores to a member. What it keeps lets a caller's requirement outlast the call.
typedef struct {
    Routine *routine;
    uint32_t bit; // in a state's history
    bool stores_null;
    bool overlays; // it stores to another member of the same union
    Conjecture *presence, *extent;
} MemberWriter;

// Members of one record that conjectures relate.
typedef struct MemberGroup {
    Place *members[MOST_VIEWED_MEMBERS];
    uint32_t count;
} MemberGroup;

// What the code shows of two places of one function or record.
typedef struct {
    Place *other;
    unsigned counts;     // how strongly `other` seems to count this pointer's elements
    bool is_index;       // `other` indexes this pointer
    bool is_compared;    // with `other`, or subtracted
    bool is_above;       // `other` is subtracted from it
    bool is_cleared_too; // where the pointer is set to null
    bool is_tried;       // as its count
} Pairing;

struct Place {
    uint32_t id;
    uint32_t index; // among its function's parameters and result, or in its group
    Subject subject;
    SourceType type;
    const char *name;
    Routine *routine; // NULL for a member
    Place *member;    // the one that a path ends in, or NULL
    Place *parent;    // of a path
    Places paths;     // that continue it

    // The latest of each, which may be broken or NULL.
    Conjecture *presence, *filled, *extent, *range, *calls;
    Conjectures orders;
    unsigned refused_forms; // a bit for each ExtentForm that has been broken
    unsigned revisions;
    bool refuses_casts;

    // Read off the code.
    VECTOR(Pairing) pairings;
    bool is_tested; // against null or a constant
    bool is_accessed, is_indexed, is_scanned, is_advanced, is_set_past_start;
    bool has_header;     // it is read before its start, so its size is kept there
    bool is_written_raw; // a parameter that its function writes through other than by members

    // Of a member.
    RecordId record;
    MemberGroup *group;
    VECTOR(MemberWriter) writers;
    Routines readers;
    Routines hooked;   // that `calls` names
    bool is_addressed; // it may be written other than by name, so it has no invariants
    bool is_barred;    // it has no invariants for another reason
    bool is_opaque;    // some file does not know what it points to
    bool may_be_empty; // it is null while the buffer that it stands for is empty
    bool may_be_at_end;
    bool is_variant; // one of the kinds of value that a union holds
    bool is_zeroed;  // zeroed memory is taken for its record
};

typedef struct {
    Conjecture *separate;
    bool is_laid_over_bytes; // so its members are the contents of a buffer
} RecordFacts;

// What a call may lead to.
typedef struct {
    Routines routines;
    Place *hook;      // the member that it goes through, if the routines are what that may hold
    bool is_complete; // no other code may be called
} Callees;

typedef struct {
    const InferenceInput *input;
    const Program *program;
    LayoutMap map;
    Routine **routines;      // by function
    const Callees **callees; // by site
    uint16_t *open_rules;    // by site: a RuleSet
    Analyzer *analyzer;      // NULL until one of its functions runs
} InferenceFile;

// The first bits of a history; those of the writers follow.
typedef enum {
    HISTORY_UNKNOWN_CODE,
    HISTORY_BYTES,   // characters, or blocks of memory
    HISTORY_POINTER, // this and the next three: a store that names no member
    HISTORY_INTEGER_2,
    HISTORY_INTEGER_4,
    HISTORY_INTEGER_8,
    HISTORY_FIRST_WRITER,
} HistoryBit;

// What a function and its callees do. The sets other than the history hold MemberIds.
typedef struct {
    const BitSet *history, *writes; // on the way to a return
    const BitSet *touches, *tests, *hooks;
    bool runs_unknown_code; // on any path
    bool is_impure;         // it may write what its caller can see
    bool stores_members;    // of any object
    bool may_zero;          // it may return untyped memory that it has zeroed
} Conduct;

typedef enum {
    TESTIMONY_CHECK,     // on a check that is open in the file's own analysis
    TESTIMONY_EVIDENCE,  // that such a check can fail
    TESTIMONY_DUTY,      // on whether a call, a store or a return keeps `conjecture`
    TESTIMONY_RAW_WRITE, // `place` is written other than by name: a member, or what a parameter points to
    TESTIMONY_DEMAND,    // `conjecture` is a proposal that would help
} TestimonyKind;

typedef struct {
    TestimonyKind kind;
    SiteId site;
    Rule rule;
    Verdict verdict;
    Conjecture *conjecture;
    Place *place;
    const Support *support; // besides the run's basis; NULL is none
    const Support *sources; // of a pointer whose check is not proved, or NULL
    const Alarm *alarm;     // of evidence
    unsigned weight;        // of a demand
    bool needs_numbers;
    bool is_refutation; // a duty whose failure speaks against the conjecture, and not against the code
} Testimony;

typedef VECTOR(Testimony) Testimonies;

typedef struct {
    Routine *callee;
    bool may_return; // the caller, after this call
} CertainCall;

// A function, over all the files that name it.
struct Routine {
    InferenceFile *file;
    const Function *function; // NULL for the one that stands for a file's static initialisers
    ClauseOwner owner;
    Place **places; // its parameters, and then its result
    uint32_t parameter_count;
    Places paths;
    Conjectures outcomes; // its guarantees on numbers and on parameters
    Routines callers, callees;
    VECTOR(CertainCall) certain_calls; // whose callees are all known
    Conduct conduct;
    bool has_body, is_visible, is_address_taken;
    bool has_loose_callers; // some call in view is not checked against what it requires of members
    bool has_unchecked_callers;
    bool has_nested_loops, has_open_access;
    LocationId prologue_end; // where the assertions that it starts with have passed, or 0

    bool is_scheduled, has_failed;
    bool may_warn;        // of other than what is stated
    bool guesses_numbers; // its basis has a range or an order that is not stated
    uint64_t last_work, total_work;
    uint32_t run_count;
    Testimonies testimonies; // of its last run
    const Support *basis;    // the conjectures that the states of that run rest on
};

typedef struct {
    Arena *arena;
    Catalogue catalogue;
    const Layouts *layouts;
    InferenceFile *files;
    size_t file_count;
    Routines routines;
    Routines order; // those with a body, callees first
    Places places;  // by id; the members come first, under their MemberIds
    Places hooks;
    RecordFacts *records;
    Conjectures conjectures; // by id; the first is unused
    uint32_t history_bits;
    bool is_guessing; // and not only verifying what is stated
} Model;

static inline bool is_alive(const Conjecture *conjecture) {
    return conjecture && !conjecture->is_broken;
}
static inline bool has_form(const Conjecture *extent, ExtentForm form) {
    return extent && !extent->is_broken && extent->form == form;
}
static inline bool place_is_pointer(const Place *place) {
    return (place->type.kind == SOURCE_POINTER || place->type.kind == SOURCE_FUNCTION_POINTER) &&
           !place->type.length;
}
static inline bool place_is_integer(const Place *place) {
    return place->type.kind == SOURCE_INTEGER && !place->type.length;
}
static inline int64_t element_size_of(const Place *place) {
    return place->type.pointee_size ? place->type.pointee_size : 1;
}
static inline Place *member_place(const Model *model, MemberId id) {
    return model->places.items[id];
}
static inline Place *result_place(const Routine *routine) {
    return routine->places[routine->parameter_count];
}
static inline bool is_requirement(const Conjecture *conjecture) {
    return conjecture->place && conjecture->place->routine && !conjecture->is_guarantee;
}
// Only callers outside call it, so none in view can be what keeps it safe.
static inline bool is_entry_point(const Routine *routine) {
    return routine->is_visible && !routine->callers.count;
}
static inline bool routine_is_internal(const Routine *routine) {
    return routine->has_body && !routine->is_visible && !routine->is_address_taken;
}
// A declaration has no variables, so only the source tells its parameters' types.
static inline Type parameter_type(const Routine *routine, uint32_t index) {
    const Place *place = routine->places[index];
    if (routine->function->is_defined)
        return routine->function->variables[index + 1].type;
    if (place_is_pointer(place))
        return (Type){TYPE_POINTER, routine->file->program->pointer_bits, false};
    return place_is_integer(place)
               ? (Type){TYPE_INTEGER, (uint8_t)(8 * place->type.size), place->type.is_signed}
               : (Type){0};
}
static inline HistoryBit history_of_store(bool is_pointer, int64_t size) {
    if (is_pointer)
        return HISTORY_POINTER;
    if (size == 2 || size == 4)
        return size == 2 ? HISTORY_INTEGER_2 : HISTORY_INTEGER_4;
    return size == 8 ? HISTORY_INTEGER_8 : HISTORY_BYTES;
}

#endif
