// Running one location of an automaton and the edges that leave it.
#ifndef AI_PLUGIN_ENGINE_FLOW_LOCATIONS_H
#define AI_PLUGIN_ENGINE_FLOW_LOCATIONS_H

#include "plugin/engine/flow/frame.h"

typedef enum { EDGES_FORWARD, EDGES_BACK, EDGES_FAILED } EdgeSelection;

// An unreachable path with room for the location's phis, in the arena of frames.
Path path_begin(const Frame *frame, LocationId location);
// Merges the selected edges into the location onto the path.
void location_gather(const Frame *frame, LocationId id, EdgeSelection selection, Path *path);
// Gathers the forward edges, and judges the assertion that ends there, if any.
void location_arrive(const Frame *frame, LocationId id, Path *path);
// Assigns the phis and runs the outgoing edges.
void location_leave(const Frame *frame, LocationId id, const Path *path);
// Arrives at and leaves a location that heads no loop or lies outside the slice.
void location_run(const Frame *frame, LocationId id);

#endif
