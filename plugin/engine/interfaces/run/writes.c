#include "plugin/engine/interfaces/run/writes.h"

#include "plugin/engine/flow/operations.h"
#include "plugin/engine/interfaces/model/conjectures.h"
#include "plugin/engine/interfaces/run/members.h"
#include "plugin/engine/interfaces/run/verify.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/remembered.h"
#include "plugin/state/numbers/prove.h"

static void add_history(State *state, uint32_t bit) {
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

typedef struct {
    const Value *pointer;
    Term length;
    HistoryBit store;
} RawWrite;

// The offsets that it may write, from that of `start`. An access never leaves its array field.
static Range bytes_written(const State *state, const RawWrite *write, Term start) {
    const Field *field = write->pointer->field;
    Term begin = field ? field->start : write->pointer->term,
         length = field ? term_constant(field->size) : write->length;
    return (Range){difference_bounds(&state->numbers, begin, start).range.low,
                   sum_bounds(&state->numbers, (Term[]){begin, length, term_negate(start)}, 3).range.high};
}

static uint32_t hit_by_write(State *state, const View *view, const void *context) {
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

static void report_raw_member(void *context, MemberId id, int64_t offset) {
    (void)offset;
    ModularRun *run = context;
    Place *member = member_place(run->model, id);
    if (place_is_pointer(member) || place_is_integer(member))
        testify(run, &(Testimony){.kind = TESTIMONY_RAW_WRITE,
                                  .site = run->analyzer->world.symbols.site,
                                  .place = member});
}

static void report_raw_bytes(ModularRun *run, RecordId record, Range bytes, bool is_array) {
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

static void write_raw(State *state, const ObservedWrite *observed, HistoryBit store) {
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

static uint32_t in_object_of(State *state, const View *view, const void *context) {
    const Value *pointer = context;
    return pointers_share_base(&view->owner, pointer) ? every_member(state, view, NULL) : 0;
}

void observe_free(State *state, const Value *pointer) {
    const Views *views = state->views;
    for (uint32_t i = 0; views && i < views->count; i++)
        if (in_object_of(state, views->items[i], pointer))
            views_replace(state, views->items[i], NULL);
}

typedef struct {
    State *state;
    Value start;
} RecordAt;

static Value member_address(const RecordAt *at, int64_t offset) {
    Value address = at->start;
    address.term = term_plus(address.term, offset);
    return address;
}

static Type type_of_place(const State *state, const Place *place) {
    return place_is_pointer(place)
               ? type_of_pointer(state->world)
               : (Type){TYPE_INTEGER, (uint8_t)(8 * place->type.size), place->type.is_signed};
}

static void verify_member_in_memory(void *context, MemberId id, int64_t offset) {
    const RecordAt *at = context;
    State *state = at->state;
    const Model *model = run_of(state)->model;
    const Place *member = member_place(model, id);
    bool has_invariants = member->index == 0 && group_has_invariants(member->group);
    if (!has_invariants && !place_is_pointer(member))
        return;
    Value values[MOST_VIEWED_MEMBERS];
    for (uint32_t i = 0; i < member->group->count; i++) {
        const Place *sibling = member->group->members[i];
        Value address = member_address(at, offset - model->layouts->members[id].offset +
                                               model->layouts->members[sibling->id].offset);
        values[i] = memory_load(state, &address, sibling->type.size, type_of_place(state, sibling));
    }
    member_verify_store(state, member, &values[member->index]);
    for (uint32_t i = 0; has_invariants && i < member->group->count; i++)
        verify_place(state, member->group->members[i], &values[i], values, is_deferred);
}

static bool is_all_zero(State *state, const Value *pointer) {
    const Block *block = block_if_single(state, pointer);
    return block && contents_count(block->contents) == 1 && block->contents->runs[0].kind == RUN_FILL &&
           !block->contents->runs[0].fill;
}

void verify_in_memory(State *state, const Value *start, RecordId record) {
    ModularRun *run = run_of(state);
    // Only the first element of an inner array is looked at.
    if (record_has_record_arrays(run->model->layouts, record) && !is_all_zero(state, start))
        report_raw_bytes(run, record, (Range){0, INT64_MAX}, true);
    else
        each_member_within(run->model->layouts, record, 0, INT64_MAX, verify_member_in_memory,
                           &(RecordAt){state, *start});
}

static void zero_member(void *context, MemberId id, int64_t offset) {
    const RecordAt *at = context;
    State *state = at->state;
    const Model *model = run_of(state)->model;
    const Place *member = member_place(model, id);
    if (!place_is_pointer(member) && !place_is_integer(member))
        return;
    Value address = member_address(at, offset);
    Value zero = place_is_pointer(member) ? pointer_null(state->world)
                                          : value_of_term(term_constant(0), type_of_place(state, member));
    member_store(state, &address,
                 &(MemberPath){.offset = model->layouts->members[id].offset, .steps = {id}, .step_count = 1},
                 &zero);
}

// A copy is as good as the struct that it is made from.
static void copy_member(void *context, MemberId id, int64_t offset) {
    (void)offset;
    const RecordAt *at = context;
    ModularRun *run = run_of(at->state);
    const Place *member = member_place(run->model, id);
    const MemberWriter *writer = place_is_pointer(member) ? writer_of(member, run->routine) : NULL;
    if (!writer)
        return;
    Conjecture *kept[] = {writer->presence, writer->extent},
               *invariants[] = {member->presence, member->extent};
    for (size_t i = 0; i < COUNT_OF(kept); i++) {
        if (!is_alive(invariants[i]) || !invariants[i]->is_default)
            refute(run, kept[i]);
        else if (is_alive(kept[i]))
            testify(run, &(Testimony){.kind = TESTIMONY_DUTY,
                                      .verdict = VERDICT_PROVED,
                                      .conjecture = kept[i],
                                      .support = support_of(at->state, invariants[i])});
    }
    if (targets_may_be_exposed(at->state, at->start.targets))
        add_history(at->state, writer->bit);
}

typedef struct {
    const Value *pointer;
    RecordId record;
} RecordWrite;

static bool record_embeds(const Layouts *layouts, RecordId outer, RecordId inner) {
    const Record *record = &layouts->records[outer];
    for (MemberId id = record->first_member;
         outer != inner && id < record->first_member + record->member_count; id++)
        if (layouts->members[id].type.kind == SOURCE_RECORD &&
            record_embeds(layouts, layouts->members[id].type.record, inner))
            return true;
    return outer == inner;
}

static uint32_t within_record(State *state, const View *view, const void *context) {
    const RecordWrite *write = context;
    bool may_be_part =
        !state->world->program->has_strict_aliasing ||
        record_embeds(run_of(state)->model->layouts, write->record, view->group->members[0]->record);
    return may_be_part && pointers_may_meet(state, &view->owner, write->pointer)
               ? every_member(state, view, NULL)
               : 0;
}

static bool is_constant_object(const State *state, const Value *pointer) {
    return pointer->targets->count == 1 && pointer->targets->items[0] != UNKNOWN_OBJECT &&
           object_at(state->world, pointer->targets->items[0])->region == REGION_CONSTANT;
}

static bool copy_records(State *state, const Value *target, const Value *source, RecordId record, Term count,
                         bool is_same_type) {
    const ObjectInfo *object =
        is_constant_object(state, source) ? object_at(state->world, source->targets->items[0]) : NULL;
    if (object && !(object->declared && object->declared->record)) {
        if (!term_equal(count, term_constant(1)))
            return false;
        verify_in_memory(state, source, record);
    } else if (!is_same_type || was_written_as_bytes(run_of(state), source)) {
        return false;
    }
    views_settle(state, within_record, &(RecordWrite){source, record});
    views_forget(state, within_record, &(RecordWrite){target, record});
    each_member_within(run_of(state)->model->layouts, record, 0, INT64_MAX, copy_member,
                       &(RecordAt){state, *target});
    return true;
}

// The first record stands for the others, which no later store completes.
static void zero_records(State *state, const Value *target, RecordId record, Term count) {
    const Layouts *layouts = run_of(state)->model->layouts;
    RecordWrite write = {target, record};
    views_forget(state, within_record, &write);
    each_member_within(layouts, record, 0, INT64_MAX, zero_member, &(RecordAt){state, *target});
    if (!term_equal(count, term_constant(1)) || record_has_record_arrays(layouts, record))
        views_forget(state, within_record, &write);
}

static bool write_records(const Frame *frame, State *state, const Operation *operation, const Value *target) {
    const LayoutMap *map = &run_of(state)->routine->file->map;
    RecordId record = map->records[operation->record];
    int64_t size = run_of(state)->model->layouts->records[record].size;
    if (operation->kind == OPERATION_FORGET && operation->is_uninitialised) {
        views_forget(state, in_object_of, target);
        return true;
    }
    if (size <= 0 || (operation->kind != OPERATION_COPY && operation->kind != OPERATION_FILL))
        return false;
    Value source = frame_read(frame, state, operation->b), length = frame_read(frame, state, operation->c);
    Term count;
    if (length.type.kind != TYPE_INTEGER || !term_divide_exactly(length.term, size, &count))
        return false;
    if (operation->kind == OPERATION_COPY)
        return source.type.kind == TYPE_POINTER &&
               copy_records(state, target, &source, record, count,
                            operation->source_record == operation->record);
    if (source.type.kind != TYPE_INTEGER || !term_equal(source.term, term_constant(0)))
        return false;
    zero_records(state, target, record, count);
    return true;
}

static uint32_t just_member(State *state, const View *view, const void *context) {
    (void)state;
    const Place *member = context;
    return view->group == member->group ? 1U << member->index : 0;
}

static void forget_overlaid(void *context, MemberId id, int64_t offset) {
    (void)offset;
    State *state = context;
    const ModularRun *run = run_of(state);
    const Place *member = member_place(run->model, id);
    const MemberWriter *writer = place_is_pointer(member) ? writer_of(member, run->routine) : NULL;
    views_forget(state, just_member, member);
    if (writer)
        add_history(state, writer->bit);
}

static uint32_t of_other_record(State *state, const View *view, const void *context) {
    const RecordWrite *write = context;
    return view->group->members[0]->record != write->record &&
                   pointers_may_meet(state, &view->owner, write->pointer)
               ? every_member(state, view, NULL)
               : 0;
}

typedef struct {
    RawWrite write;
    RecordId record;
} PunnedWrite;

static uint32_t overlaps_as_other_record(State *state, const View *view, const void *context) {
    const PunnedWrite *punned = context;
    bool is_other = view->group->members[0]->record != punned->record;
    return is_other && pointers_share_base(&view->owner, punned->write.pointer)
               ? hit_by_write(state, view, &punned->write)
               : 0;
}

// A union, a cast, or a build without strict aliasing lets the store reach members of other names.
static void forget_punned(State *state, const Value *target, const MemberPath *path, HistoryBit store) {
    const Model *model = run_of(state)->model;
    const Place *member = member_place(model, path_member(path));
    Value exact = *target;
    exact.field = NULL;
    views_forget(state, overlaps_as_other_record,
                 &(PunnedWrite){{&exact, term_constant(member->type.size), store}, member->record});
    if (!state->world->program->has_strict_aliasing || !path_is_plain(model->layouts, path)) {
        views_forget(state, of_other_record, &(RecordWrite){target, member->record});
        add_history(state, store);
    }
}

static bool write_member(const Frame *frame, State *state, const Operation *operation, const Value *target,
                         const MemberPath *path, HistoryBit store) {
    const Place *member = member_place(run_of(state)->model, path_member(path));
    Value value = frame_read(frame, state, operation->b);
    bool is_viewed = place_is_pointer(member) || place_is_integer(member);
    if (is_viewed && !member_has_type(state, member, value.type)) {
        report_raw_member(run_of(state), member->id, 0);
        return false;
    }
    // A struct that is kept as a pointer to numbers may be written through that.
    if (place_is_pointer(member) && !member->type.record && member->type.pointee_size && value.room &&
        !value.field && term_equal(value.term, term_constant(0)))
        report_raw_bytes(run_of(state), value.room->record, (Range){0, INT64_MAX}, true);
    forget_punned(state, target, path, store);
    if (is_viewed)
        member_store(state, target, path, &value);
    return true;
}

void run_write_operation(const Frame *frame, State *state, const Operation *operation) {
    ModularRun *run = run_of(state);
    const LayoutMap *map = &run->routine->file->map;
    Value target = frame_read(frame, state, operation->a);
    bool is_store = operation->kind == OPERATION_STORE;
    HistoryBit store =
        is_store ? history_of_store(frame->function->variables[operation->b].type.kind == TYPE_POINTER,
                                    operation->size)
                 : HISTORY_BYTES;
    MemberPath path = operation->member ? map_path(map, operation->member) : (MemberPath){0};
    each_overlaid_member(run->model->layouts, &path, forget_overlaid, state);
    if (target.type.kind == TYPE_POINTER) {
        run->is_typed_write = is_store && operation->member
                                  ? write_member(frame, state, operation, &target, &path, store)
                                  : write_records(frame, state, operation, &target);
        bool is_in_array = operation->member && member_place(run->model, path_member(&path))->type.length &&
                           member_place(run->model, path_member(&path))->type.kind != SOURCE_RECORD;
        if (!run->is_typed_write && !is_in_array)
            report_raw_bytes(run, map->records[operation->record], (Range){0, INT64_MAX}, true);
    }
    if (target.type.kind == TYPE_POINTER && !run->is_typed_write && is_store) {
        Value value = frame_read(frame, state, operation->b);
        bool is_zero = value.type.kind == TYPE_INTEGER && term_equal(value.term, term_constant(0));
        write_raw(state, &(ObservedWrite){&target, term_constant(operation->size), is_zero}, store);
        run->is_typed_write = true;
    }
    operation_evaluate(frame, state, operation);
    run->is_typed_write = false;
}
