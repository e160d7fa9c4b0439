#include "plugin/refine/refine.h"

#include "plugin/program/stopwatch.h"
#include "plugin/refine/deep.h"
#include "plugin/refine/ladder/ladder.h"

static void climb_ladder(Part *part) {
    ladder_climb(part->analyzer, part->contexts);
}

Tally refine_verdicts(Arena *arena, Parts *parts) {
    parts_run(arena, parts, climb_ladder);
    stopwatch_enter(parts->settings->stopwatch, PHASE_REPORTING);
    Tally tally = tally_of_parts(parts);
    if (settings_use_solver(parts->settings))
        deep_settle(parts, &tally);
    return tally;
}
