// All that is known on one path, apart from the registers. A value: copying it forks the path.
#ifndef AI_PLUGIN_STATE_MEMORY_STATE_H
#define AI_PLUGIN_STATE_MEMORY_STATE_H

#include "plugin/state/memory/world.h"
#include "plugin/state/numbers/numbers.h"

typedef enum {
    PLACE_VALUE,         // loading it again gives this value, with all that tests have shown of it
    PLACE_STRING_LENGTH, // a string of this length starts there
    PLACE_FACT_KINDS,
} PlaceFactKind;

// See remembered.h. All zero is nothing.
typedef struct {
    const struct PlaceFact *lists[PLACE_FACT_KINDS];
} Remembered;

typedef struct {
    Numbers numbers;
    World *world;
    // Object to Block. A global without one is as its invariant says; any other object does not exist.
    const Map *blocks;
    const Map *extents; // a pointer's base symbol to its Extent
    Remembered remembered;
    const struct Views *views;    // NULL unless interfaces are being inferred; likewise:
    const struct BitSet *history; // what has been written since the function began
    const Map *carried;           // variable to Carried: registers that hold something else by now
    uint32_t version;             // of memory: two paths with one version have not written since they forked
    // The evidence that the last undecided branch can go this way, unless there was none on this path.
    Origin guard;
    bool is_certain;
} State;

static inline Arena *state_arena(const State *state) {
    return state->world->symbols.space.arena;
}
static inline Arena *state_scratch(const State *state) {
    return state->world->symbols.space.scratch;
}
static inline Assertions *assertions_of(const State *state) {
    return &state->world->symbols.assertions;
}
static inline bool state_is_reachable(const State *state) {
    return state->numbers.is_reachable;
}
static inline void state_charge(const State *state, uint64_t work) {
    state->world->symbols.space.work += work;
}

static inline void state_note_write(State *state) {
    state->version = ++state->world->versions;
}

static inline State state_empty(World *world) {
    return (State){.numbers = {.symbols = &world->symbols, .is_reachable = true}, .world = world};
}

#endif
