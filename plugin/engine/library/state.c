#include "plugin/engine/library/state.h"

#include "plugin/program/contracts/target.h"
#include "plugin/state/memory/block.h"
#include "plugin/state/memory/extent.h"
#include "plugin/state/memory/merge_states.h"
#include "plugin/state/memory/remembered.h"
#include "plugin/state/numbers/assume.h"

// The changed parts travel to callers in World.effects, above the bits of Effect.
enum { FIRST_HIDDEN_BIT = 8 };

unsigned hidden_take_changes(World *world) {
    unsigned parts = world->trace->effects >> FIRST_HIDDEN_BIT & HIDDEN_ALL;
    world->trace->effects &= ~(parts << FIRST_HIDDEN_BIT);
    return parts;
}

void hidden_record_changes(World *world, unsigned parts) {
    world->trace->effects |= parts << FIRST_HIDDEN_BIT;
}

// In glibc, errno is an object of its own, so a pointer to more bytes is not to it.
static bool may_be_errno(const State *state, const PlaceFact *load) {
    const Program *program = state->world->program;
    uint32_t size = program->int_bits / 8;
    if (!targets_have_unknown(load->targets) || load->size != size ||
        load->stored->value.type.kind != TYPE_INTEGER)
        return false;
    Range offsets = term_bounds(&state->numbers, load->offset).range;
    Value start = {.term = term_constant(0), .targets = load->targets, .base = load->base};
    return offsets.low <= 0 && offsets.high >= 0 &&
           !(extent_covers(state, &start, term_constant(size + 1)) && libc_of(program) == LIBC_GLIBC);
}

static bool may_be_string(const State *state, const Targets *targets, unsigned parts) {
    for (uint32_t i = 0; i < targets->count; i++) {
        const ObjectInfo *info = object_at(state->world, targets->items[i]);
        HeapOwner owner = info->region == REGION_HEAP ? info->label & OWNER_MASK : OWNER_PROGRAM;
        if ((owner == OWNER_BUFFER && (parts & HIDDEN_BUFFERS)) ||
            (owner == OWNER_ENVIRONMENT && (parts & HIDDEN_ENVIRONMENT)))
            return true;
    }
    return false;
}

static bool may_be_variable(const LibraryUse *use, const State *state, const PlaceFact *load,
                            unsigned parts) {
    for (size_t i = 0; i < use->variables.count; i++) {
        const HiddenVariable *variable = &use->variables.items[i];
        if ((variable->part & parts) &&
            targets_intersect(load->targets, targets_of(state->world, variable->object)))
            return true;
    }
    return targets_have_unknown(load->targets) && (parts & ~HIDDEN_ERRNO);
}

typedef struct {
    const LibraryUse *use;
    unsigned parts;
} HiddenChange;

static bool is_unchanged(State *state, PlaceFactKind kind, const PlaceFact *fact, const void *context) {
    const HiddenChange *change = context;
    return !may_be_variable(change->use, state, fact, change->parts) &&
           !(kind == PLACE_VALUE && (change->parts & HIDDEN_ERRNO) && may_be_errno(state, fact)) &&
           !may_be_string(state, fact->targets, change->parts);
}

// A global that has no initialiser and no block may hold anything already.
static void forget_variable(State *state, ObjectId object) {
    if (!map_get(state->blocks, object) && !object_at(state->world, object)->declared->has_initialiser)
        return;
    Block forgotten = block_forgotten(block_of(state, object));
    block_set(state, object, &forgotten);
    state_note_write(state);
}

void hidden_change(const Analyzer *analyzer, State *state, unsigned parts) {
    if (!parts)
        return;
    const LibraryUse *use = library_use(analyzer);
    hidden_record_changes(state->world, parts);
    for (size_t i = 0; i < use->variables.count; i++)
        if (use->variables.items[i].part & parts)
            forget_variable(state, use->variables.items[i].object);
    if (remembered_keep_if(state, is_unchanged, &(HiddenChange){use, parts}))
        state_note_write(state);
}

static Value some_errno(State *state, Range values, bool excludes_zero) {
    Type type = {TYPE_INTEGER, state->world->program->int_bits, true};
    Bounds bounds = bounds_of(range_meet(values, range_of_type(type.bits, true)), NO_ORIGIN);
    bounds.excludes_zero = excludes_zero;
    return value_of_term(term_of(symbol_create(&state->world->symbols, &bounds)), type);
}

// A store would also drop the loads through unknown pointers.
static void set_errno(State *state, ObjectId object, Value error) {
    uint8_t size = error.type.bits / 8;
    Block block = block_forgotten(block_of(state, object));
    block.contents = contents_of_run(
        state,
        (Run){.end = size, .stored = stored_from_value(state, &error), .kind = RUN_CELLS, .unit = size});
    block_set(state, object, &block);
    state_note_write(state);
}

Value hidden_errno_address(const Call *call, State *state) {
    ObjectId object = library_use(call->analyzer)->errno_object;
    if (!block_of(state, object)->contents) {
        Path all = {*state, .site = call->operation->site}, nonzero = all;
        set_errno(&all.state, object, some_errno(state, range_point(0), false));
        set_errno(&nonzero.state, object, some_errno(state, RANGE_ALL, true));
        merge_paths(&(PathMerge){0}, &all, &nonzero);
        *state = all.state;
    }
    return pointer_to(state->world, object, 0);
}

void hidden_report_failure(const Call *call, State *state, Value *result) {
    ObjectId object = library_use(call->analyzer)->errno_object;
    bool is_pointer = result->type.kind == TYPE_POINTER;
    if (!object || !state_is_reachable(state) || (!is_pointer && result->type.kind != TYPE_INTEGER))
        return;
    Term success = is_pointer ? pointer_presence(result) : term_plus(value_exact(state, result, true), 1);
    Range outcomes = term_bounds(&state->numbers, success).range;
    if (outcomes.low != 0 || outcomes.high == 0)
        return;
    Bounds failures = term_bounds(&state->numbers, result->term);
    failures.range = range_point(-1);
    Value failure =
        is_pointer ? pointer_null(state->world)
                   : value_of_term(term_of(symbol_create(&state->world->symbols, &failures)), result->type);
    Path all = {*state, result, call->operation->site}, failing = {*state, &failure, call->operation->site};
    assume_at_most(&all.state.numbers, term_constant(1), success, NO_ORIGIN);
    assume_at_most(&failing.state.numbers, success, term_constant(0), NO_ORIGIN);
    set_errno(&failing.state, object, some_errno(state, (Range){1, INTEGER_MAX}, false));
    merge_paths(&(PathMerge){.value_count = 1}, &all, &failing);
    *state = all.state;
}
