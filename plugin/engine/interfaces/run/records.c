#include "plugin/engine/interfaces/run/records.h"

#include "plugin/engine/interfaces/model/conjectures.h"
#include "plugin/engine/interfaces/run/raw_writes.h"
#include "plugin/engine/interfaces/run/verify.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/remembered.h"

typedef struct {
    State *state;
    Value start;
} RecordAt;

static Value member_address(const RecordAt *at, int64_t offset) {
    Value address = at->start;
    address.term = term_plus(address.term, offset);
    return address;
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
        values[i] = memory_load(state, &address, sibling->type.size, place_type(state, sibling));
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
                                          : value_of_term(term_constant(0), place_type(state, member));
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

bool write_records(const Frame *frame, State *state, const Operation *operation, const Value *target) {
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
