#include "plugin/engine/interfaces/model/conjectures.h"

#include <string.h>

enum { MOST_PATHS = 200 };

void schedule(Routine *routine) {
    routine->is_scheduled = routine->has_body && !routine->has_failed;
}

void schedule_all(Routines routines) {
    for (size_t i = 0; i < routines.count; i++)
        schedule(routines.items[i]);
}

void routines_add(Model *model, Routines *routines, Routine *routine) {
    if (!routines->count || routines->items[routines->count - 1] != routine)
        VECTOR_PUSH(model->arena, *routines, routine);
}

Place *place_create(Model *model, const Place *prototype) {
    Place *place = arena_copy(model->arena, prototype, sizeof *place);
    place->id = (uint32_t)model->places.count;
    VECTOR_PUSH(model->arena, model->places, place);
    return place;
}

static bool are_same_hop(const MemberPath *a, const MemberPath *b) {
    return a->step_count == b->step_count &&
           memcmp(a->steps, b->steps, a->step_count * sizeof(MemberId)) == 0;
}

// Any node may be the last of its list.
static bool is_tested_link(const Place *member) {
    return member->is_tested && member->type.record == member->record;
}

Place *place_after_hop(Model *model, Place *parent, const MemberPath *hop) {
    uint32_t depth = parent->subject.hop_count;
    for (size_t i = 0; i < parent->paths.count; i++)
        if (are_same_hop(&parent->paths.items[i]->subject.hops[depth], hop))
            return parent->paths.items[i];
    Routine *routine = parent->routine;
    if (depth == MOST_HOPS || routine->paths.count == MOST_PATHS)
        return NULL;
    Place *member = member_place(model, path_member(hop));
    Place *place =
        place_create(model, &(Place){.subject = parent->subject,
                                     .type = member->type,
                                     .name = member->name,
                                     .routine = routine,
                                     .member = member,
                                     .parent = parent,
                                     .is_tested = bit_set_has(routine->conduct.tests, member->id) ||
                                                  is_tested_link(member),
                                     .is_barred = routine->has_loose_callers || parent->is_variant ||
                                                  member->is_variant || member->may_be_empty,
                                     .is_variant = parent->is_variant || member->is_variant});
    place->subject.hops[place->subject.hop_count++] = *hop;
    VECTOR_PUSH(model->arena, parent->paths, place);
    VECTOR_PUSH(model->arena, routine->paths, place);
    adopt_defaults(model, place);
    return place;
}

Pairing *pairing_of(Model *model, Place *place, Place *other) {
    for (size_t i = 0; i < place->pairings.count; i++)
        if (place->pairings.items[i].other == other)
            return &place->pairings.items[i];
    VECTOR_PUSH(model->arena, place->pairings, (Pairing){.other = other});
    return &place->pairings.items[place->pairings.count - 1];
}

const MemberWriter *writer_of(const Place *member, const Routine *routine) {
    for (size_t i = member->writers.count; i-- > 0;)
        if (member->writers.items[i].routine == routine)
            return &member->writers.items[i];
    return NULL;
}

Conjecture *conjecture_create(Model *model, const Conjecture *prototype) {
    Conjecture *conjecture = arena_copy(model->arena, prototype, sizeof *conjecture);
    conjecture->id = (uint32_t)model->conjectures.count;
    conjecture->is_mentioned = conjecture->is_stated || conjecture->is_asserted;
    conjecture->users = (Routines){0};
    VECTOR_PUSH(model->arena, model->conjectures, conjecture);
    return conjecture;
}

static bool join_groups(MemberGroup *group, MemberGroup *other) {
    if (group == other)
        return true;
    if (group->count + other->count > MOST_VIEWED_MEMBERS)
        return false;
    for (uint32_t i = 0; i < other->count; i++) {
        Place *member = other->members[i];
        member->group = group;
        member->index = group->count;
        group->members[group->count++] = member;
    }
    return true;
}

static void schedule_for_member(const Place *member) {
    schedule_all(member->readers);
    for (size_t i = 0; i < member->writers.count; i++)
        schedule(member->writers.items[i].routine);
}

static void schedule_for(const Conjecture *conjecture) {
    const Place *place = conjecture->place;
    if (place->routine) {
        schedule(place->routine);
        if (conjecture->is_guarantee || conjecture->is_mentioned)
            schedule_all(place->routine->callers);
        return;
    }
    schedule_for_member(place);
    if (conjecture->other)
        schedule_for_member(conjecture->other);
}

static Conjecture **slot_for(Place *place, ConjectureKind kind) {
    switch (kind) {
    case CONJECTURE_PRESENT:
        return &place->presence;
    case CONJECTURE_FILLED:
        return &place->filled;
    case CONJECTURE_EXTENT:
        return &place->extent;
    case CONJECTURE_RANGE:
        return &place->range;
    case CONJECTURE_CALLS:
        return &place->calls;
    case CONJECTURE_ORDER:
    case CONJECTURE_SEPARATE:
        break;
    }
    return NULL;
}

static void retire(Conjecture *conjecture) {
    if (!is_alive(conjecture))
        return;
    conjecture->is_broken = true;
    schedule_all(conjecture->users);
    if (conjecture->place && conjecture == conjecture->place->extent)
        retire(conjecture->place->filled);
}

Conjecture *conjecture_adopt(Model *model, const Conjecture *prototype) {
    Place *place = prototype->place;
    if (!place->routine && prototype->other && !join_groups(place->group, prototype->other->group))
        return NULL;
    Conjecture *conjecture = conjecture_create(model, prototype);
    conjecture->is_guarantee = place->subject.kind == SUBJECT_RESULT;
    Conjecture **slot = slot_for(place, conjecture->kind);
    if (slot) {
        retire(*slot);
        *slot = conjecture;
    } else {
        VECTOR_PUSH(model->arena, place->orders, conjecture);
    }
    if (!conjecture->is_default)
        schedule_for(conjecture);
    return conjecture;
}

void conjecture_break(Conjecture *conjecture, const Breaker *breaker) {
    if (!is_alive(conjecture) || conjecture->is_stated)
        return;
    if (breaker)
        conjecture->breaker = *breaker;
    if (conjecture->kind == CONJECTURE_EXTENT && !conjecture->is_of_writer)
        conjecture->place->refused_forms |= 1U << conjecture->form;
    retire(conjecture);
}

Conjecture default_presence(Place *place) {
    return (Conjecture){.kind = CONJECTURE_PRESENT, .place = place, .is_default = true};
}

bool default_extent(Place *place, Conjecture *extent) {
    const SourceType *type = &place->type;
    *extent = (Conjecture){.kind = CONJECTURE_EXTENT,
                           .place = place,
                           .form = EXTENT_FIXED,
                           .count = 1,
                           .element_size = type->pointee_size,
                           .element_name = type->pointee_name,
                           .record = type->record,
                           .is_default = true};
    // A member that moves through numbers may well be at their end.
    const Place *member = place->routine ? place->member : place;
    bool is_cursor = member && !type->record && (member->is_indexed || member->is_advanced);
    return type->kind == SOURCE_POINTER && type->pointee_size > 0 && !type->points_to_character &&
           !is_cursor && !(place->member && member->may_be_at_end);
}

void adopt_defaults(Model *model, Place *place) {
    bool is_required = place->routine && place->subject.kind != SUBJECT_RESULT;
    if (!model->is_guessing || !place_is_pointer(place) || place->is_barred ||
        (place->routine && !place->routine->has_body) ||
        (is_required && place->routine->has_unchecked_callers))
        return;
    Conjecture presence = default_presence(place), extent;
    if (!place->presence && !place->is_tested && !place->is_zeroed)
        conjecture_adopt(model, &presence);
    if (!place->extent && !place->refused_forms && default_extent(place, &extent))
        conjecture_adopt(model, &extent);
}

static void break_orders_on(Place *place, const Place *other, const Breaker *breaker) {
    for (size_t i = 0; i < place->orders.count; i++)
        if (place == other || place->orders.items[i]->other == other)
            conjecture_break(place->orders.items[i], breaker);
    if (place->extent && (place == other || place->extent->other == other))
        conjecture_break(place->extent, breaker);
}

void place_bar(Place *place, const Breaker *breaker) {
    place->is_barred = true;
    conjecture_break(place->presence, breaker);
    conjecture_break(place->range, breaker);
    break_orders_on(place, place, breaker);
    for (uint32_t i = 0; place->group && i < place->group->count; i++)
        break_orders_on(place->group->members[i], place, breaker);
}
