// The members of structs as typed values, whatever object holds them. A view has those members of one struct
// that its invariants relate. It is clean if the invariants are known to hold of them, and else dirty.
#ifndef AI_PLUGIN_STATE_MEMORY_VIEWS_H
#define AI_PLUGIN_STATE_MEMORY_VIEWS_H

#include "plugin/state/memory/stored.h"

enum { MOST_VIEWED_MEMBERS = 16 };

typedef struct {
    Value owner;                     // the start of the struct
    const struct MemberGroup *group; // which members these are
    MemberId holder;                 // that embeds the struct in another, or 0 if that is not known
    SiteId dirtied_at;               // the last store to a dirty one, or 0
    bool has_invariants;             // they have been assumed of just these values
    uint32_t count;
    uint32_t known; // a bit for each value that memory still holds; all of them in a dirty one
    Value values[];
} View;

// The oldest first.
typedef struct Views {
    uint32_t count;
    const View *items[];
} Views;

static inline uint32_t views_count(const State *state) {
    return state->views ? state->views->count : 0;
}

// Nothing is known of its values.
View *view_create(State *state, const Value *owner, const struct MemberGroup *group, uint32_t count);
View *view_copy(State *state, const View *view);
const View *views_find(const State *state, const Value *owner, const struct MemberGroup *group);
// Either may be NULL, to add or to remove one. Adding may evict a clean one.
void views_replace(State *state, const View *old, const View *view);
const Views *views_merge(const Sides *sides);

#endif
