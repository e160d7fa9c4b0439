// Memory is a list of writes, which a load searches from the latest back. So no theory of arrays is needed.
#ifndef AI_PLUGIN_REFINE_SOLVER_ENCODE_HISTORY_H
#define AI_PLUGIN_REFINE_SOLVER_ENCODE_HISTORY_H

#include "plugin/refine/solver/encode/encoder.h"

typedef enum { HISTORY_STORE, HISTORY_RANGE, HISTORY_CLOBBER, HISTORY_MERGE } HistoryKind;

struct History {
    HistoryKind kind;
    const History *before;
    Symbolic place, value;
    Number length;
    int64_t size; // of a store
    EncodedClobber clobber;
    Formula condition; // under which a merge takes `before`, and not `other`
    const History *other;
};

// What the region holds after the write, if nothing is known of that; or at the start, if the write is NULL.
Symbolic history_read_unwritten(Encoder *encoder, const History *write, Symbolic place, int64_t size,
                                Type type);

#endif
