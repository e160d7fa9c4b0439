// Where a pointer to a known object meets one with a room, it gets a room from its block.
#ifndef AI_PLUGIN_STATE_MEMORY_KNOWN_ROOM_H
#define AI_PLUGIN_STATE_MEMORY_KNOWN_ROOM_H

#include "plugin/state/memory/value.h"

// False if the path does not know the bounds of the pointer's object.
bool room_of_known(State *state, const Value *pointer, Room *room);
// Like `value_merge`.
Value values_merge_with_rooms(Merge *merge, State *const states[SIDE_COUNT], const Value *left,
                              const Value *right);

#endif
