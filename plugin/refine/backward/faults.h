// The states in which a check fails.
#ifndef AI_PLUGIN_REFINE_BACKWARD_FAULTS_H
#define AI_PLUGIN_REFINE_BACKWARD_FAULTS_H

#include "plugin/refine/backward/points.h"

// A union. None is empty.
typedef VECTOR(Points *) PointsList;

// Those of the points, just before the slice's check, in which it may fail.
PointsList faults_among(BackwardSearch *search, const Points *points);

#endif
