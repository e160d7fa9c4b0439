// Merging two paths, with the values that they carry to the same registers.
#ifndef AI_PLUGIN_STATE_MEMORY_MERGE_STATES_H
#define AI_PLUGIN_STATE_MEMORY_MERGE_STATES_H

#include "plugin/state/memory/value.h"

typedef struct {
    State state;
    Value *values;
    SiteId site; // where the path comes from
} Path;

// What a register held when the path left the loop at `head`.
typedef struct {
    Value value;
    LocationId head;
} Carried;

typedef struct {
    size_t value_count;
    // As in Merge, but `is_live` answers for the registers only.
    Thresholds *loop;
    bool widens;
    DimensionFilter *is_live;
    void *liveness;
    bool has_grown, may_narrow;
} PathMerge;

// Makes `left` cover `right` too. Either may be unreachable. At a loop head, `left` is the head's path,
// and is an invariant if it did not have to grow.
void merge_paths(PathMerge *how, Path *left, Path *right);

// After a test has selected one side of earlier merges, brings back that side's memory too, unless it has
// been written since. So what a function wrote on success is known once its result has been tested.
void merge_restore_memory(State *state);

#endif
