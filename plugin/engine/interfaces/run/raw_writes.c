#include "plugin/engine/interfaces/run/raw_writes.h"

#include "plugin/state/memory/remembered.h"
#include "plugin/state/numbers/prove.h"

void add_history(State *state, uint32_t bit) {
    state->history = bit_set_with(state_arena(state), state->history, bit);
}

void observe_unknown_code(State *state) {
    run_of(state)->has_run_unknown_code = true;
    views_forget(state, every_member, NULL);
    add_history(state, HISTORY_UNKNOWN_CODE);
}

// Only an object of the same type can be changed by a store, unless that is of characters.
static bool may_be_hit(const State *state, const Place *member, HistoryBit store) {
    if (store == HISTORY_BYTES)
        return member->is_addressed || member->type.size == 1;
    return !state->world->program->has_strict_aliasing ||
           store == history_of_store(place_is_pointer(member), member->type.size);
}

static uint32_t members_hit(const State *state, const View *view, HistoryBit store) {
    uint32_t mask = 0;
    for (uint32_t i = 0; i < view->count; i++)
        mask |= (uint32_t)may_be_hit(state, view->group->members[i], store) << i;
    return mask;
}

static uint32_t hit_by_history(State *state, const View *view, const void *history) {
    uint32_t mask = 0;
    for (HistoryBit store = HISTORY_BYTES; store < HISTORY_FIRST_WRITER; store++)
        mask |= bit_set_has(history, store) ? members_hit(state, view, store) : 0;
    return mask && targets_may_be_exposed(state, view->owner.targets) ? mask : 0;
}

void forget_after_raw_stores(State *state, const BitSet *history) {
    views_forget(state, hit_by_history, history);
}

// The offsets that it may write, from that of `start`. An access never leaves its array field.
static Range bytes_written(const State *state, const RawWrite *write, Term start) {
    const Field *field = write->pointer->field;
    Term begin = field ? field->start : write->pointer->term,
         length = field ? term_constant(field->size) : write->length;
    return (Range){difference_bounds(&state->numbers, begin, start).range.low,
                   sum_bounds(&state->numbers, (Term[]){begin, length, term_negate(start)}, 3).range.high};
}

uint32_t hit_by_write(State *state, const View *view, const void *context) {
    const RawWrite *write = context;
    if (!pointers_may_meet(state, &view->owner, write->pointer))
        return 0;
    if (!pointers_share_base(&view->owner, write->pointer)) {
        bool is_known_object =
            targets_have_known(view->owner.targets) && targets_have_known(write->pointer->targets);
        return is_known_object ? every_member(state, view, NULL) : members_hit(state, view, write->store);
    }
    Range bytes = bytes_written(state, write, view->owner.term);
    uint32_t mask = 0;
    for (uint32_t i = 0; i < view->count; i++) {
        const RecordMember *member = &run_of(state)->model->layouts->members[view->group->members[i]->id];
        mask |= (uint32_t)(bytes.low < member->offset + member->type.size && bytes.high > member->offset)
                << i;
    }
    return mask;
}

void report_raw_member(void *context, MemberId id, int64_t offset) {
    (void)offset;
    ModularRun *run = context;
    Place *member = member_place(run->model, id);
    if (place_is_pointer(member) || place_is_integer(member))
        testify(run, &(Testimony){.kind = TESTIMONY_RAW_WRITE,
                                  .site = run->analyzer->world.symbols.site,
                                  .place = member});
}

void report_raw_bytes(ModularRun *run, RecordId record, Range bytes, bool is_array) {
    int64_t size = run->model->layouts->records[record].size;
    if (is_array && (bytes.low < 0 || bytes.high > size))
        bytes = (Range){0, size};
    if (record && bytes.high > 0 && bytes.low < size)
        each_member_within(run->model->layouts, record, (int64_t)integer_max(bytes.low, 0),
                           (int64_t)integer_min(bytes.high, size), report_raw_member, run);
}

static void note_raw_object(ModularRun *run, State *state, const RawWrite *write, ObjectId id) {
    const ObjectInfo *object = object_at(state->world, id);
    RecordId record = object->declared ? run->routine->file->map.records[object->declared->record] : 0;
    if (record) {
        report_raw_bytes(run, record, bytes_written(state, write, term_constant(0)), true);
        return;
    }
    // What follows a struct in its block is no part of it.
    if (term_bounds(&state->numbers, write->pointer->term).range.low > 0)
        return;
    for (size_t i = 0; i < run->raw_objects.count; i++)
        if (run->raw_objects.items[i] == id)
            return;
    VECTOR_PUSH(state_arena(state), run->raw_objects, id);
}

static void report_raw_records(ModularRun *run, State *state, const RawWrite *write) {
    const Value *pointer = write->pointer;
    if (pointer->room)
        report_raw_bytes(run, pointer->room->record, bytes_written(state, write, term_constant(0)), false);
    for (uint32_t i = targets_have_unknown(pointer->targets); i < pointer->targets->count; i++)
        note_raw_object(run, state, write, pointer->targets->items[i]);
}

static bool spares_terminator(const State *state, const ObservedWrite *write) {
    const Room *room = write->pointer->room;
    Term terms[] = {write->pointer->term, write->length, term_plus(term_negate(room->end), 1)};
    return write->is_zero || (room->string && prove_at_most(&state->numbers, terms, 3).range.high <= 0);
}

static void note_sources(ModularRun *run, const State *state, const ObservedWrite *write) {
    const Support *sources = write->pointer->room ? write->pointer->room->sources : NULL;
    for (uint32_t i = 0; sources && i < sources->count; i++) {
        Place *place = run->model->places.items[sources->items[i]];
        if (has_form(place->extent, EXTENT_STRING) && !spares_terminator(state, write))
            refute(run, place->extent);
        if (place->subject.kind == SUBJECT_PARAMETER && !place->member && !place->type.record &&
            !place->is_written_raw)
            testify(run, &(Testimony){.kind = TESTIMONY_RAW_WRITE, .place = place});
    }
}

void write_raw(State *state, const ObservedWrite *observed, HistoryBit store) {
    ModularRun *run = run_of(state);
    RawWrite write = {observed->pointer, observed->length, store};
    views_forget(state, hit_by_write, &write);
    if (!observed->pointer->field)
        report_raw_records(run, state, &write);
    note_sources(run, state, observed);
    if (targets_may_be_exposed(state, observed->pointer->targets))
        add_history(state, store);
}

void observe_write(State *state, const ObservedWrite *write) {
    if (!run_of(state)->is_typed_write)
        write_raw(state, write, HISTORY_BYTES);
}

uint32_t in_object_of(State *state, const View *view, const void *context) {
    const Value *pointer = context;
    return pointers_share_base(&view->owner, pointer) ? every_member(state, view, NULL) : 0;
}

void observe_free(State *state, const Value *pointer) {
    const Views *views = state->views;
    for (uint32_t i = 0; views && i < views->count; i++)
        if (in_object_of(state, views->items[i], pointer))
            views_replace(state, views->items[i], NULL);
}
