// Membership of a concrete machine in an abstract one. Each value that is compared is then assumed, so a
// false relation between values shows as a later one that is ruled out.
#include "plugin/state/numbers/machine.h"
#include "test/state/model.h"

enum { READS_OF_A_BUFFER = 4 };

static bool may_equal(State *state, const Value *value, uint32_t pattern) {
    unsigned bits = value->type.bits;
    if (!interval_contains(machine_interval(&state->numbers, value->term, bits), pattern))
        return false;
    abstract_assume(state, COMPARE_EQ, value->term, term_constant(machine_wrap(pattern, bits, true)), bits);
    return state_is_reachable(state);
}

static bool may_point_to(const ModelWorld *world, State *state, const Value *pointer, ModelBuffer buffer,
                         unsigned offset) {
    if (targets_have_unknown(pointer->targets) && buffer <= BUFFER_SHARED)
        return true;
    return targets_intersect(pointer->targets, targets_of(state->world, world->objects[buffer])) &&
           range_contains(term_bounds(&state->numbers, pointer->term).range, offset);
}

bool covers_registers(const ModelWorld *world, AbstractMachine *abstract, const ConcreteMachine *concrete) {
    bool covers = state_is_reachable(&abstract->state);
    for (unsigned i = 0; covers && i < NUMBER_REGISTERS; i++)
        covers = may_equal(&abstract->state, &abstract->registers[i], concrete->numbers[i]);
    for (unsigned i = 0; covers && i < POINTER_REGISTERS; i++)
        covers = may_point_to(world, &abstract->state, &abstract->registers[NUMBER_REGISTERS + i],
                              concrete->pointers[i].buffer, concrete->pointers[i].offset);
    return covers;
}

bool covers_buffer(const ModelWorld *world, State *state, Random *random, const ConcreteMachine *concrete,
                   ModelBuffer buffer) {
    for (unsigned i = 0; i < READS_OF_A_BUFFER; i++) {
        Type type = register_type(random_below(random, NUMBER_REGISTERS));
        unsigned size = type.bits / 8, offset = random_below(random, (size_t)2 * REACH);
        offset -= random_below(random, 4) ? offset % size : 0;
        Value pointer = pointer_to(state->world, world->objects[buffer], offset);
        Value loaded = memory_load(state, &pointer, size, type);
        if (!may_equal(state, &loaded, concrete_read(&concrete->bytes[buffer][offset], size)))
            return false;
    }
    return true;
}
