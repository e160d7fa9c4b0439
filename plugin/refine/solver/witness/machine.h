// What the files of the replay share.
#ifndef AI_PLUGIN_REFINE_SOLVER_WITNESS_MACHINE_H
#define AI_PLUGIN_REFINE_SOLVER_WITNESS_MACHINE_H

#include "plugin/refine/solver/program/limits.h"
#include "plugin/refine/solver/witness/witness.h"

typedef struct Storage Storage;

// A value that is not known may be passed around, but the run ends where it would matter.
typedef struct {
    uint64_t bits;    // without those above the width; a pointer's offset
    Storage *storage; // of a pointer that is not null
    bool is_known;
} Concrete;

// Where the bytes that a call received start.
typedef struct {
    size_t event;
    uint32_t argument;
    int64_t offset;
} Delivery;

typedef enum { BYTE_UNTOUCHED, BYTE_UNKNOWN, BYTE_KNOWN, BYTE_RECEIVED } ByteState;

typedef struct {
    union {
        Storage *storage; // if it is part of a pointer
        const Delivery *delivery;
    };
    uint8_t value, state;
} Byte;

struct Storage {
    VECTOR(Byte) bytes; // as far as they were touched
    int64_t size;
    const Object *object; // NULL on the heap and outside
    uint32_t buffer;      // if what is untouched is input, its number in the witness
    bool has_size, is_zeroed, is_heap, is_dead;
};

typedef struct {
    const Knowledge *knowledge;
    const Program *program;
    Arena *arena, *frames; // for all that the run makes, and for registers
    Witness witness;
    Hints hints;
    uint32_t *first_hint, *next_hint; // by site and by hint, from 1
    Storage **declared;               // by object
    const bool *is_wanted;
    uint64_t *steps;
    uint32_t depth;
    SiteId site;
    bool has_ended; // by a fault, or without a result
} Machine;

typedef struct {
    Machine *machine;
    const Function *function;
    Concrete *registers;
} Procedure;

static inline Concrete concrete_of(uint64_t bits, Type type) {
    bool is_known = type.kind == TYPE_INTEGER && type.bits > 0 && type.bits <= 64;
    return (Concrete){is_known ? bits << (64 - type.bits) >> (64 - type.bits) : 0, NULL, is_known};
}
static inline Integer concrete_in_view(Concrete value, Type type, bool is_signed) {
    unsigned unused = (64U - type.bits) % 64;
    return is_signed ? (Integer)((int64_t)(value.bits << unused) >> unused) : (Integer)value.bits;
}
static inline Concrete machine_give_up(Machine *machine) {
    machine->has_ended = true;
    return (Concrete){0};
}
static inline Type type_of_variable(const Procedure *procedure, VariableId id) {
    return id ? procedure->function->variables[id].type : (Type){0};
}

// replay.c
Concrete procedure_read(const Procedure *procedure, VariableId id);
Concrete procedure_run(Machine *machine, const Function *function, const Concrete *arguments);
uint64_t machine_take_hint(Machine *machine);
void machine_spend(Machine *machine, uint64_t steps);
// A value from outside, and how the witness gives it.
Concrete machine_make_input(Machine *machine, Type type, uint64_t hint, const char *name, Datum *datum);

// evaluate.c
Concrete concrete_evaluate(const Procedure *procedure, const Operation *operation);
bool concrete_compare(Comparison comparison, Concrete a, Concrete b, Type type);
bool concrete_overflows(Arithmetic operation, bool is_signed, Concrete a, Concrete b, Type type);

// faults.c
void concrete_check(const Procedure *procedure, const Operation *check);
void machine_fail(Machine *machine, SiteId site, Rule rule);

// storage.c
Concrete storage_create(Machine *machine, Storage storage);
Concrete storage_of_object(Machine *machine, ObjectId id, Integer offset);
// NULL if there are none; or, and then the run ends, if they do not lie in a live object.
Byte *storage_bytes(Machine *machine, Concrete place, uint64_t size, bool is_write);
Concrete storage_load(Machine *machine, Concrete place, int64_t size, Type type);
void storage_store(Machine *machine, Concrete place, int64_t size, Concrete value);
void storage_fill(Machine *machine, Concrete place, Concrete length, Byte byte);
void storage_copy(Machine *machine, Concrete place, Concrete source, Concrete length);

// calls.c
Concrete concrete_call(const Procedure *procedure, const Operation *operation);

#endif
