// The paths that leave a loop in its peeled iterations.
//
// Later iterations overwrite the registers, so each such path carries those that the code after the loop
// reads in its own state.
#ifndef AI_PLUGIN_ENGINE_FLOW_EXITS_H
#define AI_PLUGIN_ENGINE_FLOW_EXITS_H

#include "plugin/engine/flow/frame.h"

typedef struct {
    const Frame *frame;
    LocationId head;
    const Edge *edges, *edges_end; // those that leave a location of the loop
    State *early;                  // for each of them; NULL until a path has left early
} Exits;

Exits exits_of_loop(const Frame *frame, LocationId head);
bool exits_contain(const Exits *exits, const Edge *edge);
// Whether the loop has exits, and the last pass took none.
bool exits_are_all_closed(const Exits *exits);
// Sets aside the paths that left in the last pass.
void exits_keep(Exits *exits);
// Merges what was set aside into the exits of the last pass.
void exits_restore(Exits *exits);
// Drops the registers carried out of inner loops, which the next iteration writes anew.
void exits_forget_inner(const Exits *exits, State *state);

#endif
