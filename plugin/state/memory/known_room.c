#include "plugin/state/memory/known_room.h"

#include "plugin/state/memory/extent.h"
#include "plugin/state/memory/linker.h"
#include "plugin/state/memory/strings.h"

bool room_of_known(State *state, const Value *pointer, Room *room) {
    *room = (Room){.size = state->world->no_targets};
    const ByteRange *declared = extent_declared(state, pointer);
    if (declared) {
        room->begin = declared->begin;
        room->end = declared->end;
        return true;
    }
    Integer least = LARGEST_OFFSET;
    for (uint32_t i = 0; i < pointer->targets->count; i++) {
        const Block *block = block_of(state, pointer->targets->items[i]);
        if (!block || !block->size)
            return false;
        if (pointer->targets->count == 1 && block->size->is_linked) {
            room->end = block->size->value.term;
            return true;
        }
        least = integer_min(least, stored_unlink(state, block->size)->bounds.range.low);
    }
    room->end = term_constant(least);
    return pointer->targets->count > 0;
}

// Only a constant is sure to keep its 0.
static bool room_of_literal(State *state, const Value *pointer, Room *room) {
    for (uint32_t i = 0; i < pointer->targets->count; i++) {
        const ObjectInfo *object = object_at(state->world, pointer->targets->items[i]);
        if (pointer->targets->items[i] == UNKNOWN_OBJECT || object->region != REGION_CONSTANT ||
            object->is_volatile)
            return false;
    }
    StringFacts facts = string_facts(state, pointer, 1);
    if (!pointer->targets->count || facts.ends != TRUTH_TRUE || !term_equal(pointer->term, term_constant(0)))
        return false;
    const Support *nothing = state->world->no_targets;
    *room = (Room){
        .size = nothing, .string = nothing, .end = term_plus(term_fresh(&state->numbers, &facts.lengths), 1)};
    return true;
}

static Value with_room(State *state, const Value *pointer, const Room *other) {
    Value result = *pointer;
    Room room;
    if (!pointer->room && other && other->size &&
        ((other->string && room_of_literal(state, pointer, &room)) || room_of_known(state, pointer, &room)))
        result.room = arena_copy(state_arena(state), &room, sizeof room);
    return result;
}

Value values_merge_with_rooms(Merge *merge, State *const states[SIDE_COUNT], const Value *left,
                              const Value *right) {
    if (!left->room == !right->room)
        return value_merge(merge, states[LEFT]->world, left, right);
    Value a = with_room(states[LEFT], left, right->room), b = with_room(states[RIGHT], right, left->room);
    merge->has_grown |= a.room != left->room;
    return value_merge(merge, states[LEFT]->world, &a, &b);
}
