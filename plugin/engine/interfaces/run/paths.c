#include "plugin/engine/interfaces/run/paths.h"

#include "plugin/engine/interfaces/model/conjectures.h"
#include "plugin/engine/interfaces/run/assume.h"

enum { MOST_WRITERS = 24 };

// What the stores to a member since the function began have kept. NULL where one did not.
typedef struct {
    const Support *presence, *extent;
    bool is_written;
} KeptFacts;

static bool is_cast_to(const Place *place, RecordId record) {
    return is_alive(place->extent) && place->extent->record == record;
}

static Place *place_at(const ModularRun *run, const Value *address, const MemberPath *path) {
    if (!address->room || !address->room->entry_place || !term_is_constant(address->term))
        return NULL;
    const Layouts *layouts = run->model->layouts;
    Place *parent = run->model->places.items[address->room->entry_place];
    Integer start = address->term.offset - path->offset;
    MemberPath hop = {0};
    if (start < 0 || start > INT32_MAX ||
        !path_to_embedded(layouts, parent->type.record, (int64_t)start, path_record(layouts, path), &hop)) {
        // Anything else is a cast, which is natural only if the parent's extent says so too.
        if (start != 0 || !(is_cast_to(parent, path_record(layouts, path)) ||
                            (parent->member && is_cast_to(parent->member, path_record(layouts, path)))))
            return NULL;
        hop = (MemberPath){0};
    }
    if (hop.step_count + path->step_count > MOST_PATH_STEPS)
        return NULL;
    for (uint32_t i = 0; i < path->step_count; i++)
        hop.steps[hop.step_count++] = path->steps[i];
    hop.offset += path->offset;
    return place_after_hop(run->model, parent, &hop);
}

static const Support *with(const State *state, const Support *support, const Conjecture *conjecture) {
    return support && is_alive(conjecture)
               ? targets_union(state->world, support, support_of(state, conjecture))
               : NULL;
}

static KeptFacts kept_by_writers(const State *state, const Place *member) {
    const Support *base = state->world->no_targets;
    if (bit_set_has(state->history, HISTORY_BYTES))
        base = support_of(state, run_of(state)->model->records[member->record].separate);
    KeptFacts kept = {base, base, false};
    uint32_t count = 0;
    for (size_t i = 0; i < member->writers.count && (kept.presence || kept.extent); i++) {
        const MemberWriter *writer = &member->writers.items[i];
        if (!bit_set_has(state->history, writer->bit))
            continue;
        // What the function has set itself, it does not ask of its callers.
        if (++count > MOST_WRITERS || (writer->routine == run_of(state)->routine && !member->is_advanced))
            return (KeptFacts){.is_written = true};
        kept = (KeptFacts){with(state, kept.presence, writer->presence),
                           with(state, kept.extent, writer->extent), true};
    }
    return kept;
}

static bool may_have_changed_unseen(const State *state, const Place *member) {
    return bit_set_has(state->history, HISTORY_UNKNOWN_CODE) ||
           (member->is_addressed &&
            (bit_set_has(state->history, HISTORY_POINTER) || bit_set_has(state->history, HISTORY_BYTES)));
}

void assume_path(State *state, const Value *address, const MemberPath *path, Value *pointer) {
    const ModularRun *run = run_of(state);
    const Place *member = member_place(run->model, path_member(path));
    Place *place =
        pointer->room && !may_have_changed_unseen(state, member) ? place_at(run, address, path) : NULL;
    if (!place)
        return;
    if (place->parent->member && bit_set_has(state->history, HISTORY_BYTES))
        rely_on(state, run->model->records[place->parent->member->record].separate);
    KeptFacts kept = kept_by_writers(state, member);
    Room room = *pointer->room;
    // A stated requirement is used before a guessed invariant.
    if (!room.presence || (is_alive(place->presence) && place->presence->is_stated &&
                           !member->presence->is_stated && kept.presence))
        room.presence = with(state, kept.presence, place->presence);
    if (!room.size && is_alive(place->extent) &&
        (!kept.is_written || (kept.extent && place->extent->is_default))) {
        room_set_extent(state, &room, pointer, place->extent);
        room.size = with(state, kept.extent, place->extent);
        room.record = place->extent->record;
    }
    bool has_no_invariant =
        member->is_barred || (member->extent && !is_alive(member->extent)) || member->refused_forms;
    if (has_no_invariant && !is_alive(member->extent) && !kept.is_written)
        room.sources = support_with(state->world, place->id);
    if (!kept.is_written && term_equal(pointer->term, term_constant(0)))
        room.entry_place = place->id;
    pointer->room = arena_copy(state_arena(state), &room, sizeof room);
}
