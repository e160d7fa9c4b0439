// Small random programs, which the tests run both on concrete machines and on abstract states.
#ifndef AI_TEST_STATE_MODEL_H
#define AI_TEST_STATE_MODEL_H

#include "plugin/state/memory/memory.h"
#include "test/domains/testing.h"

enum { NUMBER_REGISTERS = 6, POINTER_REGISTERS = 2, REGISTERS = NUMBER_REGISTERS + POINTER_REGISTERS };

// The analysis sees neither the outside buffer nor where an unknown pointer leads: there, or to the shared
// one.
typedef enum { BUFFER_OUTSIDE, BUFFER_SHARED, BUFFER_PRIVATE, BUFFER_ZEROED, BUFFER_COUNT } ModelBuffer;

// A pointer's own offset, an index, a displacement and a length are each at most REACH, so all stays in
// bounds.
enum { REACH = 8, BUFFER_SIZE = 4 * REACH };

typedef enum {
    DO_INPUT,   // target = any number
    DO_COMPUTE, // target = a `operation` b
    DO_COMPARE, // target = a `operation` b
    DO_BRANCH,  // if (a `operation` b) body, else other
    DO_LOOP,    // while (any choice && a `operation` b) body
    DO_POINT,   // pointer = the buffer `operation` + displacement; any unknown pointer for the outside one
    DO_LOAD,    // target = *place
    DO_STORE,   // *place = a
    DO_FILL,    // some bytes at place = a
    DO_COPY,    // some bytes at place = those at source
    DO_MEASURE, // target = strlen(place)
    DO_KIND_COUNT,
} StatementKind;

typedef struct {
    bool is_constant, sign_extends;
    int constant;
    unsigned number; // the register
} ModelOperand;

// pointer + (index & mask) * scale + displacement
typedef struct {
    unsigned pointer, index, mask, scale, displacement;
} ModelPlace;

typedef struct ModelStatement {
    const struct ModelStatement *next, *body, *other;
    StatementKind kind;
    unsigned operation, target; // operands take the target's width
    ModelOperand a, b;          // the low bits of `b` are the length of a fill or a copy
    ModelPlace place, source;
} ModelStatement;

Type register_type(unsigned number);
// Of the kinds below `kind_limit`.
const ModelStatement *random_statements(Arena *arena, Random *random, StatementKind kind_limit);

typedef struct {
    uint32_t numbers[NUMBER_REGISTERS];
    struct {
        ModelBuffer buffer;
        unsigned offset;
    } pointers[POINTER_REGISTERS];
    uint8_t bytes[BUFFER_COUNT][BUFFER_SIZE];
} ConcreteMachine;

ConcreteMachine concrete_start(Random *random);
// False if the execution has undefined behaviour.
bool concrete_run(ConcreteMachine *machine, Random *random, const ModelStatement *statements);
uint32_t concrete_read(const uint8_t *bytes, unsigned size);

typedef struct {
    Arena lasting, states, scratch;
    Program program;
    CallTrace trace;
    World world;
    ObjectId objects[BUFFER_COUNT];
} ModelWorld;

typedef struct {
    State state;
    Value registers[REGISTERS];
} AbstractMachine;

// Its assertions are strict.
ModelWorld *model_world_create(const char *domain);
void model_world_destroy(ModelWorld *world);
// Covers every concrete start.
AbstractMachine abstract_start(ModelWorld *world);
// Fails the test if a loop does not become stable.
void abstract_run(const ModelWorld *world, AbstractMachine *machine, const ModelStatement *statements);
void abstract_assume(State *state, Comparison comparison, Term a, Term b, unsigned bits);

// Whether nothing that the abstract machine knows rules out the concrete one.
bool covers_registers(const ModelWorld *world, AbstractMachine *abstract, const ConcreteMachine *concrete);
bool covers_buffer(const ModelWorld *world, State *state, Random *random, const ConcreteMachine *concrete,
                   ModelBuffer buffer);

#endif
