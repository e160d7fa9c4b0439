#include "plugin/state/memory/room.h"

static const Support *both_of(World *world, const Support *a, const Support *b) {
    return a && b ? targets_union(world, a, b) : NULL;
}

static const Support *either_of(World *world, const Support *a, const Support *b) {
    if (!a || !b)
        return a ? a : b;
    return targets_union(world, a, b);
}

// A null pointer has any room. The other side's is best, unless an empty one keeps it tied to a count of 0.
static Room room_of_null(const Merge *merge, World *world, const RoomSide *own, const Room *other) {
    bool is_fixed = term_is_constant(other->begin) && term_is_constant(other->end);
    bool shares_bounds = is_fixed || (other->string && !merge->loop);
    return (Room){.filled = shares_bounds ? NULL : world->no_targets,
                  .size = world->no_targets,
                  .string = world->no_targets,
                  .begin = shares_bounds ? other->begin : own->offset,
                  .end = shares_bounds ? other->end : own->offset,
                  .sources = own->room ? own->room->sources : NULL,
                  .record = other->record,
                  .is_tight = true};
}

static Room room_on_side(const Merge *merge, World *world, const RoomSide *own, const RoomSide *other) {
    Room room = own->room ? *own->room : (Room){0};
    if (own->presence.high == 0 && !room.size && other->room)
        return room_of_null(merge, world, own, other->room);
    if (own->presence.low == 1)
        room.presence = room.filled = world->no_targets;
    else if (!room.filled)
        room.filled = room.presence;
    return room;
}

static bool rooms_are_equal(const Room *a, const Room *b) {
    return a->presence == b->presence && a->filled == b->filled && a->size == b->size &&
           a->string == b->string && term_equal(a->begin, b->begin) && term_equal(a->end, b->end) &&
           a->sources == b->sources && a->entry_place == b->entry_place && a->record == b->record &&
           a->is_tight == b->is_tight;
}

// A loop head's symbol has the limits of an offset, so what is assigned to it must have them too.
static bool fits_loop_head(const Merge *merge, const Room *left, const Room *right) {
    Range limits = {INT64_MIN, INT64_MAX};
    const Numbers *numbers = merge->sides[RIGHT];
    return !merge->loop || ((term_equal(left->begin, right->begin) ||
                             range_includes(limits, term_bounds(numbers, right->begin).range)) &&
                            (term_equal(left->end, right->end) ||
                             range_includes(limits, term_bounds(numbers, right->end).range)));
}

const Room *rooms_merge(Merge *merge, World *world, const RoomSide sides[SIDE_COUNT]) {
    if (sides[LEFT].room == sides[RIGHT].room)
        return sides[LEFT].room;
    Room left = room_on_side(merge, world, &sides[LEFT], &sides[RIGHT]),
         right = room_on_side(merge, world, &sides[RIGHT], &sides[LEFT]);
    Room both = {.presence = both_of(world, left.presence, right.presence),
                 .sources = either_of(world, left.sources, right.sources),
                 .record = left.record == right.record ? left.record : 0};
    if (left.size && right.size && fits_loop_head(merge, &left, &right)) {
        Range limits = {INT64_MIN, INT64_MAX};
        both.size = both_of(world, left.size, right.size);
        both.filled = both_of(world, left.filled, right.filled);
        both.string = both_of(world, left.string, right.string);
        both.begin = merge_terms(merge, left.begin, right.begin, SLOT_STRIDED, limits);
        both.end = merge_terms(merge, left.end, right.end, SLOT_STRIDED, limits);
        both.is_tight = left.is_tight && right.is_tight;
    }
    if (sides[LEFT].room && rooms_are_equal(&both, sides[LEFT].room))
        return sides[LEFT].room;
    return arena_copy(world->symbols.space.arena, &both, sizeof both);
}
