#include "plugin/engine/interfaces/run/members.h"

#include "plugin/engine/interfaces/model/conjectures.h"
#include "plugin/engine/interfaces/run/paths.h"
#include "plugin/engine/interfaces/run/verify.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/remembered.h"

bool member_has_type(const State *state, const Place *member, Type type) {
    // The C library changes its own structs behind calls.
    if (run_of(state)->model->layouts->records[member->record].is_from_system)
        return false;
    if (type.kind == TYPE_POINTER)
        return place_is_pointer(member) && member->type.size * 8 == state->world->program->pointer_bits;
    return type.kind == TYPE_INTEGER && place_is_integer(member) && member->type.size * 8 == type.bits;
}

bool group_has_invariants(const MemberGroup *group) {
    for (uint32_t i = 0; i < group->count; i++) {
        const Place *member = group->members[i];
        if (is_alive(member->range) || (is_alive(member->extent) && is_deferred(member->extent)) ||
            (is_alive(member->presence) && is_deferred(member->presence)))
            return true;
        for (size_t j = 0; j < member->orders.count; j++)
            if (is_alive(member->orders.items[j]))
                return true;
    }
    return false;
}

bool pointers_may_meet(State *state, const Value *a, const Value *b) {
    return targets_intersect(a->targets, b->targets) ||
           (targets_have_unknown(a->targets) && targets_may_be_exposed(state, b->targets)) ||
           (targets_have_unknown(b->targets) && targets_may_be_exposed(state, a->targets));
}

static uint32_t all_of(const View *view) {
    return (1U << view->count) - 1;
}

uint32_t every_member(State *state, const View *view, const void *context) {
    (void)state, (void)context;
    return all_of(view);
}

static void verify_view(const State *state, const View *view) {
    Symbols *symbols = &state->world->symbols;
    SiteId site = symbols->site;
    symbols->site = view->dirtied_at;
    for (uint32_t i = 0; i < view->count; i++)
        verify_place(state, view->group->members[i], &view->values[i], view->values, is_deferred);
    symbols->site = site;
}

static const View *mark_clean(State *state, const View *view) {
    View *clean = view_copy(state, view);
    clean->dirtied_at = 0;
    views_replace(state, view, clean);
    return clean;
}

static const View *settle(State *state, const View *view) {
    verify_view(state, view);
    return mark_clean(state, view);
}

void views_settle(State *state, ViewSelector *select, const void *context) {
    const Views *views = state->views;
    for (uint32_t i = 0; views && i < views->count; i++)
        if (views->items[i]->dirtied_at && select(state, views->items[i], context))
            settle(state, views->items[i]);
}

void views_forget(State *state, ViewSelector *select, const void *context) {
    const Views *before = state->views;
    Views *after = NULL;
    for (uint32_t i = 0; before && i < before->count; i++) {
        const View *view = before->items[i];
        uint32_t lost = select(state, view, context) & view->known;
        if (lost && !after) {
            after = arena_copy(state_arena(state), before, sizeof *before + (before->count * sizeof(View *)));
            after->count = i;
        }
        if (lost && view->dirtied_at)
            verify_view(state, view);
        if (lost && lost != view->known) {
            View *rest = view_copy(state, view);
            rest->known &= ~lost;
            rest->dirtied_at = 0;
            after->items[after->count++] = rest;
        } else if (!lost && after) {
            after->items[after->count++] = view;
        }
    }
    if (after) {
        state->views = after;
        state_note_write(state);
    }
}

// One member of one struct.
typedef struct {
    Value owner;
    const Place *member;
    MemberId holder;
} MemberAt;

static MemberAt member_at(const State *state, const Value *address, const MemberPath *path) {
    const Model *model = run_of(state)->model;
    MemberAt at = {*address, member_place(model, path_member(path)),
                   path->step_count > 1 ? path->steps[path->step_count - 2] : 0};
    at.owner.term = term_plus(address->term, -model->layouts->members[at.member->id].offset);
    at.owner.field = NULL;
    return at;
}

static uint32_t aliases_of(State *state, const View *view, const void *context) {
    const MemberAt *at = context;
    if (view->group != at->member->group || (view->holder && at->holder && view->holder != at->holder) ||
        !pointers_may_meet(state, &view->owner, &at->owner))
        return 0;
    if (pointers_share_base(&view->owner, &at->owner) && view->owner.targets == at->owner.targets) {
        if (term_equal(view->owner.term, at->owner.term))
            return 0;
        Bounds distance = difference_bounds(&state->numbers, view->owner.term, at->owner.term);
        if (!bounds_may_be_zero(&distance))
            return 0;
    }
    return 1U << at->member->index;
}

static Value address_in(const State *state, const Value *owner, const Place *member) {
    Value address = *owner;
    address.term = term_plus(owner->term, run_of(state)->model->layouts->members[member->id].offset);
    return address;
}

bool was_written_as_bytes(const ModularRun *run, const Value *owner) {
    for (size_t i = 0; i < run->raw_objects.count; i++)
        if (targets_intersect(owner->targets, targets_of(&run->analyzer->world, run->raw_objects.items[i])))
            return true;
    return false;
}

// A block says more than an invariant where it says anything.
static Value value_in_memory(State *state, const Value *owner, const Place *member) {
    Type type = place_type(state, member);
    if (targets_have_unknown(owner->targets))
        return place_any_value(state, member, type);
    Value address = address_in(state, owner, member);
    Value value = memory_load(state, &address, member->type.size, type);
    if (value.room && !value.room->size)
        value.room = NULL;
    return value;
}

static bool spans_have_one_base(const View *view) {
    for (uint32_t i = 0; i < view->count; i++) {
        const Conjecture *span = view->group->members[i]->extent;
        if (has_form(span, EXTENT_SPAN) &&
            !pointers_share_base(&view->values[i], &view->values[span->other->index]))
            return false;
    }
    return true;
}

static void assume_invariants(State *state, View *view, uint32_t new) {
    PlacedValues all = {view->group->members, view->values, view->count};
    uint32_t spanned = span_mask(&all);
    if (spanned && ((new &spanned) || !spans_have_one_base(view))) {
        assume_spans(state, &all);
        new |= spanned;
    }
    for (uint32_t i = 0; i < view->count; i++)
        assume_place(state, &all, i, new >> i & 1);
    view->has_invariants = true;
}

static void assume_paths(State *state, View *view, const MemberPath *path, uint32_t new) {
    const Layouts *layouts = run_of(state)->model->layouts;
    for (uint32_t i = 0; i < view->count; i++) {
        const Place *member = view->group->members[i];
        if (!(new >> i & 1) || !place_is_pointer(member))
            continue;
        MemberPath sibling = *path;
        sibling.steps[path->step_count - 1] = member->id;
        sibling.offset += layouts->members[member->id].offset - layouts->members[path_member(path)].offset;
        Value address = address_in(state, &view->owner, member);
        assume_path(state, &address, &sibling, &view->values[i]);
    }
}

static void refute_all(ModularRun *run, const MemberGroup *group) {
    for (uint32_t i = 0; i < group->count; i++)
        testify(run, &(Testimony){.kind = TESTIMONY_RAW_WRITE,
                                  .site = run->analyzer->world.symbols.site,
                                  .place = group->members[i]});
}

// With all of its members, and with its invariants unless it is dirty.
static const View *complete_view(State *state, const MemberAt *at, const MemberPath *path) {
    const MemberGroup *group = at->member->group;
    const View *old = views_find(state, &at->owner, group);
    if (old && old->known == all_of(old) && (old->has_invariants || old->dirtied_at))
        return old;
    views_settle(state, aliases_of, at);
    View *view = old ? view_copy(state, old) : view_create(state, &at->owner, group, group->count);
    uint32_t new = all_of(view) & ~view->known;
    if (new && was_written_as_bytes(run_of(state), &at->owner))
        refute_all(run_of(state), group);
    for (uint32_t i = 0; i < view->count; i++)
        if (new >> i & 1)
            view->values[i] = value_in_memory(state, &at->owner, group->members[i]);
    view->known = all_of(view);
    view->holder = at->holder ? at->holder : view->holder;
    Numbers before = state->numbers;
    assume_invariants(state, view, new);
    if (!state_is_reachable(state) && before.is_reachable && new == all_of(view)) {
        refute_contradiction(state, &(PlacedValues){group->members, view->values, view->count});
        state->numbers = before;
    }
    if (path)
        assume_paths(state, view, path, new);
    views_replace(state, old, view);
    state_charge(state, view->count);
    return view;
}

Value member_load(State *state, const Value *address, const MemberPath *path, Type type) {
    MemberAt at = member_at(state, address, path);
    const View *old = views_find(state, &at.owner, at.member->group);
    if (old && bit_set_has(state->history, HISTORY_BYTES) && targets_may_be_exposed(state, at.owner.targets))
        rely_on(state, run_of(state)->model->records[at.member->record].separate);
    Value value = complete_view(state, &at, path)->values[at.member->index];
    value.type = type;
    return value;
}

static bool is_immediate(const Conjecture *conjecture) {
    return !is_deferred(conjecture);
}

void member_verify_store(const State *state, const Place *member, const Value *value) {
    const MemberWriter *writer = place_is_pointer(member) ? writer_of(member, run_of(state)->routine) : NULL;
    if (!writer)
        return;
    verify_place(state, member, value, NULL, is_immediate);
    verify_duty(state, writer->presence, value, NULL);
    verify_duty(state, writer->extent, value, NULL);
}

static void note_store(State *state, const MemberAt *at, const Value *value) {
    const ModularRun *run = run_of(state);
    if (!place_is_pointer(at->member))
        return;
    const MemberWriter *writer = writer_of(at->member, run->routine);
    ASSERT(assertions_of(state), writer);
    member_verify_store(state, at->member, value);
    if (targets_may_be_exposed(state, at->owner.targets))
        state->history = bit_set_with(state_arena(state), state->history, writer->bit);
}

void member_store(State *state, const Value *address, const MemberPath *path, const Value *value) {
    MemberAt at = member_at(state, address, path);
    const MemberGroup *group = at.member->group;
    bool has_invariants = group_has_invariants(group);
    const View *old = has_invariants && group->count > 1 ? complete_view(state, &at, path)
                                                         : views_find(state, &at.owner, group);
    views_forget(state, aliases_of, &at);
    View *view = old ? view_copy(state, old) : view_create(state, &at.owner, group, group->count);
    view->values[at.member->index] = *value;
    view->values[at.member->index].type = place_type(state, at.member);
    view->known |= 1U << at.member->index;
    view->holder = at.holder ? at.holder : view->holder;
    view->dirtied_at = has_invariants ? state->world->symbols.site : 0;
    view->has_invariants = !has_invariants;
    views_replace(state, old, view);
    note_store(state, &at, value);
    if (has_invariants && run_of(state)->settles_at_once)
        settle(state, view);
}

static void try_to_settle(State *state, const View *view, Testimonies *outer) {
    ModularRun *run = run_of(state);
    Testimonies trial = {0};
    run->capture = &trial;
    verify_view(state, view);
    run->capture = outer;
    for (size_t i = 0; i < trial.count; i++)
        if (trial.items[i].kind == TESTIMONY_DUTY && trial.items[i].verdict != VERDICT_PROVED)
            return;
    for (size_t i = 0; i < trial.count; i++)
        testify(run, &trial.items[i]);
    mark_clean(state, view);
}

// A view that is clean on both paths gets its invariants back whatever the merge loses.
static void settle_for_merge(State *own, State *other) {
    const Views *views = own->views;
    for (uint32_t i = 0; views && i < views->count; i++) {
        const View *view = views->items[i];
        const View *twin = view->dirtied_at ? views_find(other, &view->owner, view->group) : view;
        if (twin == view)
            continue;
        if (!twin || twin->known != all_of(twin))
            settle(own, view);
        else
            try_to_settle(own, view, run_of(own)->capture);
    }
}

void views_before_merge(State *left, State *right, bool is_loop_head) {
    ModularRun *run = run_of(left);
    Testimonies *outer = run->capture;
    // The next pass takes back all that the log has got since the last one began.
    run->capture = is_loop_head ? &run->kept : outer;
    settle_for_merge(left, right);
    settle_for_merge(right, left);
    run->capture = outer;
}
