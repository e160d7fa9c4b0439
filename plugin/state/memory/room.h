// The room of a pointer: what it may access, carried with the pointer itself.
#ifndef AI_PLUGIN_STATE_MEMORY_ROOM_H
#define AI_PLUGIN_STATE_MEMORY_ROOM_H

#include "plugin/state/memory/world.h"
#include "plugin/state/numbers/merge.h"

// What an interface says of the memory around a pointer from outside. Each fact comes with the conjectures
// that it rests on, and is absent where those are NULL. All but the first two hold only if it is not null.
typedef struct Room {
    const Support *presence; // it is not null
    const Support *filled;   // it is null only if `begin` equals `end`
    const Support *size;     // the offsets from `begin` up to `end` are valid
    const Support *string;   // the byte before `end` is 0
    Term begin, end;
    const Support *sources; // the places that its value may come from; no proof rests on this
    uint32_t entry_place;   // that held just this pointer, at offset 0, when the function began; or 0
    RecordId record;        // that its type says is at offset 0, or 0
    bool is_tight;          // the code pairs it with its end, so a step past that is evidence
} Room;

// One of two pointers that are being merged.
typedef struct {
    const Room *room; // or NULL
    Term offset;
    Range presence;
} RoomSide;

// Returns the left room itself if that covers both.
const Room *rooms_merge(Merge *merge, World *world, const RoomSide sides[SIDE_COUNT]);

#endif
