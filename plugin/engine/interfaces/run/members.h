// Loads and stores of members. A load may assume the struct's invariants. A store makes its view dirty, and
// the view is settled, which verifies the invariants, before anything else could load from that struct.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_RUN_MEMBERS_H
#define AI_PLUGIN_ENGINE_INTERFACES_RUN_MEMBERS_H

#include "plugin/engine/interfaces/run/testimony.h"

// Whether the access is one of just that member, as an integer or a pointer.
bool member_has_type(const State *state, const Place *member, Type type);
Value member_load(State *state, const Value *address, const MemberPath *path, Type type);
void member_store(State *state, const Value *address, const MemberPath *path, const Value *value);
// What the current routine's store of the value owes at once.
void member_verify_store(const State *state, const Place *member, const Value *value);
bool was_written_as_bytes(const ModularRun *run, const Value *owner);
bool group_has_invariants(const MemberGroup *group);

// Gives a bit for each member of the view that is concerned.
typedef uint32_t ViewSelector(State *state, const View *view, const void *context);

ViewSelector every_member;
void views_settle(State *state, ViewSelector *select, const void *context);
// Settles a dirty one first.
void views_forget(State *state, ViewSelector *select, const void *context);
void views_before_merge(State *left, State *right, bool is_loop_head);
bool pointers_may_meet(State *state, const Value *a, const Value *b);

#endif
