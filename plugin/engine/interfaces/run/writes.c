#include "plugin/engine/interfaces/run/writes.h"

#include "plugin/engine/flow/operations.h"
#include "plugin/engine/interfaces/model/conjectures.h"
#include "plugin/engine/interfaces/run/raw_writes.h"
#include "plugin/engine/interfaces/run/records.h"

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
