#include "plugin/state/memory/views.h"

#include "plugin/state/memory/known_room.h"

enum { MOST_VIEWS = 48, MOST_CHOICES = 24 };

static size_t size_of_view(uint32_t count) {
    return sizeof(View) + (count * sizeof(Value));
}

View *view_create(State *state, const Value *owner, const struct MemberGroup *group, uint32_t count) {
    View *view = arena_zeroed(state_arena(state), 1, size_of_view(count));
    view->owner = *owner;
    view->group = group;
    view->count = count;
    return view;
}

View *view_copy(State *state, const View *view) {
    return arena_copy(state_arena(state), view, size_of_view(view->count));
}

const View *views_find(const State *state, const Value *owner, const struct MemberGroup *group) {
    for (uint32_t i = views_count(state); i-- > 0;) {
        const View *view = state->views->items[i];
        if (view->group == group && view->owner.base == owner->base &&
            view->owner.targets == owner->targets && term_equal(view->owner.term, owner->term))
            return view;
    }
    return NULL;
}

static Views *empty_views(State *state, uint32_t capacity) {
    Views *views = arena_allocate(state_arena(state), sizeof *views + (capacity * sizeof(View *)));
    views->count = 0;
    return views;
}

static const View *oldest_clean(const Views *views) {
    for (uint32_t i = 0; i < views->count; i++)
        if (!views->items[i]->dirtied_at)
            return views->items[i];
    return NULL;
}

void views_replace(State *state, const View *old, const View *view) {
    uint32_t count = views_count(state);
    const View *dropped = !old && count >= MOST_VIEWS ? oldest_clean(state->views) : NULL;
    Views *views = empty_views(state, count + 1);
    for (uint32_t i = 0; i < count; i++) {
        const View *kept = state->views->items[i] == old ? view : state->views->items[i];
        if (kept && kept != dropped)
            views->items[views->count++] = kept;
    }
    if (!old)
        views->items[views->count++] = view;
    state->views = views;
}

static const View *merge_view(const Sides *sides, const View *left, const View *right) {
    View *both = view_copy(sides->states[LEFT], left);
    both->dirtied_at = left->dirtied_at ? left->dirtied_at : right->dirtied_at;
    both->holder = left->holder == right->holder ? left->holder : 0;
    both->known &= right->known;
    bool has_changed = both->dirtied_at != left->dirtied_at || both->holder != left->holder;
    for (uint32_t i = 0; i < both->count; i++) {
        if (!both->dirtied_at && sides->merge->choice_count >= MOST_CHOICES &&
            !values_are_same(&left->values[i], &right->values[i]))
            both->known &= ~(1U << i);
        if (both->known >> i & 1) {
            both->values[i] =
                values_merge_with_rooms(sides->merge, sides->states, &left->values[i], &right->values[i]);
            has_changed |= !values_are_same(&both->values[i], &left->values[i]);
        }
    }
    if (!has_changed && both->known == left->known && !left->has_invariants)
        return left;
    if (has_changed || both->known != left->known)
        sides_note_growth(sides);
    both->has_invariants = false;
    return both->known ? both : NULL;
}

const Views *views_merge(const Sides *sides) {
    State *state = sides->states[LEFT];
    if (!state->views || state->views == sides->states[RIGHT]->views)
        return state->views;
    Views *views = empty_views(state, state->views->count);
    for (uint32_t i = 0; i < state->views->count; i++) {
        const View *left = state->views->items[i];
        const View *right = views_find(sides->states[RIGHT], &left->owner, left->group);
        ASSERT(assertions_of(state), right || !left->dirtied_at);
        const View *both = right && right != left ? merge_view(sides, left, right) : right;
        if (both)
            views->items[views->count++] = both;
        else
            sides_note_growth(sides);
    }
    return views;
}
