// Operations as constraints. In SSA form a result is not among its operands, so one constraint serves both
// directions: forward the result is forgotten before it is applied, and backward after.
//
// The points that are passed in are not empty. Without `may_split`, the result has a second case only where
// the join of both is the best that can be done.
#ifndef AI_PLUGIN_REFINE_BACKWARD_STEPS_H
#define AI_PLUGIN_REFINE_BACKWARD_STEPS_H

#include "plugin/refine/backward/amounts.h"

Cases step_test(BackwardSearch *search, Points *points, BackwardTest test, bool may_split);
// The points where the integer is, or is not, other than 0.
Points *step_truth(BackwardSearch *search, Points *points, VariableId truth, bool outcome);
Cases step_assume(BackwardSearch *search, Points *points, const Operation *assumption, bool may_split);

// Whether the check just before the operation makes its overflow undefined behaviour.
bool step_cannot_overflow(const Edge *edge, uint32_t index);
// The exact result of ADD, SUB or MUL on two amounts; unbounded for any other operation.
Amount step_exact(BackwardSearch *search, const Points *points, Arithmetic arithmetic, Amount a, Amount b);
// The operation is an assignment to a dimension.
Cases step_assign(BackwardSearch *search, Points *points, const Edge *edge, uint32_t index, bool may_split);

// Whether the operation can constrain or change a dimension.
bool step_matters(const BackwardSlice *slice, const Operation *operation);
DimensionSet step_written(const BackwardSlice *slice, const Operation *operation);
Cases step_constrain(BackwardSearch *search, Points *points, const Edge *edge, uint32_t index,
                     bool may_split);

// The same for the assignment to phis at the end of an edge. Here the points may be empty.
DimensionSet step_written_phis(const BackwardSlice *slice, const Edge *edge);
Points *step_constrain_phis(BackwardSearch *search, Points *points, const Edge *edge);

#endif
