#include "plugin/engine/flow/loops.h"

#include "domains/box.h"
#include "plugin/engine/core/effects.h"
#include "plugin/engine/core/run.h"
#include "plugin/engine/flow/countdown.h"
#include "plugin/engine/flow/exits.h"
#include "plugin/engine/flow/locations.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/numbers/assume.h"

#include <string.h>

typedef struct {
    const Frame *frame;
    LocationId head;
    const Location *location;
    Exits exits;
    Countdown countdown;
    Path start;           // of the first iteration that is not unrolled
    Path back;            // what the last pass brought back to the head
    size_t log_mark;      // before the passes that may be taken back
    SymbolId last_symbol; // likewise
} Loop;

static Path copy_path(const Loop *loop, const Path *path) {
    Path copy = *path;
    copy.values =
        arena_copy(loop->frame->analyzer->frames, path->values, loop->location->phi_count * sizeof(Value));
    return copy;
}

static void run_pass(Loop *loop, const Path *head) {
    const Frame *frame = loop->frame;
    frame->analyzer->log.entries.count = loop->log_mark;
    // The pass may stand for later iterations too, which follow the body's writes.
    Path entered = *head;
    state_note_write(&entered.state);
    location_leave(frame, loop->head, &entered);
    locations_run(frame, loop->head + 1, loop->location->loop_end);
    loop->back.state.numbers.is_reachable = false;
    location_gather(frame, loop->head, EDGES_BACK, &loop->back);
    exits_forget_inner(&loop->exits, &loop->back.state);
}

static SiteId site_of_exit_test(const Loop *loop) {
    for (const Edge *edge = loop->exits.edges; edge < loop->exits.edges_end; edge++) {
        if (!exits_contain(&loop->exits, edge) || edge->operation_count == 0)
            continue;
        const Operation *test = loop->frame->function->variables[edge->operations[0].a].definition;
        return test ? test->site : edge->site;
    }
    return 0;
}

// Follows iterations one by one for as long as the loop certainly goes on, and peels a few more off.
static void unroll(Loop *loop) {
    Analyzer *analyzer = loop->frame->analyzer;
    const Budget *budget = &analyzer->budget;
    uint64_t limit = analyzer_work(analyzer) + budget->unrolled_work;
    bool is_irreducible = function_info(analyzer, loop->frame->function)->survey.is_irreducible;
    uint32_t peelable = is_irreducible ? 0 : budget->peeled_iterations;
    for (uint32_t iteration = 0;; iteration++) {
        loop->log_mark = analyzer->log.entries.count;
        loop->last_symbol = analyzer->world.symbols.count;
        run_pass(loop, &loop->start);
        if (!state_is_reachable(&loop->back.state) || iteration >= budget->unrolled_iterations ||
            analyzer_work(analyzer) > limit || analyzer_is_exhausted(analyzer))
            return;
        if (!exits_are_all_closed(&loop->exits)) {
            if (peelable-- == 0)
                return;
            exits_keep(&loop->exits);
        }
        if (iteration == 0)
            analyzer->run->loop_test = site_of_exit_test(loop);
        Path next = loop->back;
        loop->back = loop->start;
        loop->start = next;
    }
}

static PathMerge merge_at_head(const Loop *loop, Thresholds *thresholds, bool widens, Path *head) {
    LiveSymbols live = {loop->frame, loop->head, thresholds, loop->last_symbol, true};
    PathMerge how = {.value_count = loop->location->phi_count,
                     .loop = thresholds,
                     .widens = widens,
                     .is_live = frame_symbol_is_live,
                     .liveness = &live};
    Path back = loop->back;
    loop->frame->analyzer->world.symbols.site = loop->location->site;
    merge_paths(&how, head, &back);
    how.liveness = NULL;
    return how;
}

static bool shares_cursor_base(const Loop *loop, const Path *head) {
    uint32_t cursor = loop->countdown.cursor;
    return pointers_share_base(&loop->start.values[cursor], &head->values[cursor]) &&
           (!state_is_reachable(&loop->back.state) ||
            pointers_share_base(&head->values[cursor], &loop->back.values[cursor]));
}

// The head itself is not closed, or widening might not end.
static void run_pass_from_closure(Loop *loop, const Thresholds *thresholds, const Path *head) {
    Path closed = *head;
    for (size_t i = 0; i < thresholds->symbols.count; i++)
        assume_consequences(&closed.state.numbers, thresholds->symbols.items[i]);
    if (loop->countdown.is_found) {
        Path derived = copy_path(loop, &closed);
        countdown_apply(&loop->countdown, &derived);
        run_pass(loop, &derived);
        loop->countdown.is_found =
            shares_cursor_base(loop, head) && countdown_holds(&loop->countdown, &loop->back);
    }
    if (!loop->countdown.is_found)
        run_pass(loop, &closed);
}

// Narrowing: the join of the start and one pass over an invariant is again an invariant.
static void narrow(Loop *loop) {
    for (unsigned i = 0; i < loop->frame->analyzer->settings->narrowing; i++) {
        Path head = copy_path(loop, &loop->start);
        merge_at_head(loop, NULL, false, &head);
        if (loop->countdown.is_found)
            countdown_apply(&loop->countdown, &head);
        run_pass(loop, &head);
    }
}

// Returns false if it gives up.
static bool find_invariant(Loop *loop) {
    Analyzer *analyzer = loop->frame->analyzer;
    const Survey *survey = &function_info(analyzer, loop->frame->function)->survey;
    Thresholds *thresholds = ARENA_NEW(state_arena(&loop->back.state), Thresholds, 1);
    thresholds->limit = analyzer->settings->thresholds;
    thresholds->constants = survey->constants;
    thresholds->constant_count = survey->constant_count;
    Path head = copy_path(loop, &loop->start);
    const Domain *domain = numbers_domain(&loop->back.state.numbers);
    unsigned delay = analyzer->settings->widening_delay;
    if (!survey->is_irreducible)
        loop->countdown = countdown_find(&loop->start, &loop->back, loop->location->phi_count);
    for (unsigned round = 0; round < delay + analyzer->budget.loop_rounds; round++) {
        // A value in memory may climb the function's constants one by one.
        if (round == delay + 3)
            thresholds->constant_count = 0;
        PathMerge merged = merge_at_head(loop, thresholds, round >= delay, &head);
        // If the domain fell back to intervals during the pass, its relations were assumed but not checked.
        if (!merged.has_grown && domain == numbers_domain(&loop->back.state.numbers)) {
            if (merged.may_narrow)
                narrow(loop);
            return true;
        }
        if (analyzer_is_exhausted(analyzer))
            return false;
        if (survey->is_irreducible)
            head.state.extents = NULL;
        domain = numbers_domain(&loop->back.state.numbers);
        run_pass_from_closure(loop, thresholds, &head);
    }
    return false;
}

static bool may_change_memory(const Loop *loop) {
    for (const Edge *edge = loop->exits.edges; edge < loop->exits.edges_end; edge++)
        for (uint32_t i = 0; i < edge->operation_count; i++)
            if (edge->operations[i].kind >= OPERATION_HAVOC && edge->operations[i].kind != OPERATION_LOAD)
                return true;
    return false;
}

static void add_side_entries(const Loop *loop, Path *start) {
    const Frame *frame = loop->frame;
    for (const Edge *edge = frame->function->edges; edge < loop->exits.edges; edge++)
        if (edge->target > loop->head && !exits_contain(&loop->exits, edge))
            merge_paths(&(PathMerge){0}, start,
                        &(Path){.state = frame->arrivals[edge - frame->function->edges]});
}

static void enter_coarsely(Loop *loop) {
    const Frame *frame = loop->frame;
    FunctionInfo *info = function_info(frame->analyzer, frame->function);
    Path *start = &loop->start;
    if (info->survey.is_irreducible)
        add_side_entries(loop, start);
    if (state_is_reachable(&start->state)) {
        analyzer_note_coarse(frame->analyzer, frame->function);
        if (frame->analyzer->overlay)
            frame->analyzer->overlay->before_coarse_loop(&start->state);
        bool has_pointer = false;
        for (uint32_t i = 0; i < loop->location->phi_count; i++) {
            Type type = frame->function->variables[loop->location->phis[i]].type;
            start->values[i] = value_arbitrary(&start->state, type, NO_ORIGIN);
            has_pointer |= type.kind == TYPE_POINTER;
        }
        if (has_pointer || may_change_memory(loop))
            effects_forget_everything(frame->analyzer, &start->state);
        start->state.numbers.relations = NULL;
        start->state.is_certain = false;
    }
    location_leave(frame, loop->head, start);
}

// Returns the location to go on with. That is the one after the loop; or, if the loop is treated coarsely,
// the one after its head, since one pass from a head that assumes nothing is a fixpoint already.
static LocationId loop_run(const Frame *frame, LocationId head) {
    const Function *function = frame->function;
    const Location *location = &function->locations[head];
    Loop loop = {.frame = frame,
                 .head = head,
                 .location = location,
                 .exits = exits_of_loop(frame, head),
                 .start = path_begin(frame, head),
                 .back = path_begin(frame, head)};
    location_gather(frame, head, EDGES_FORWARD, &loop.start);
    Analyzer *analyzer = frame->analyzer;
    if (location->loop_height <= analyzer->budget.loop_height && !analyzer_is_exhausted(analyzer)) {
        if (function_info(analyzer, function)->survey.is_irreducible)
            loop.start.state.extents = NULL;
        SiteId outer_test = analyzer->run->loop_test;
        unroll(&loop);
        analyzer->run->loop_test = outer_test;
        if (!state_is_reachable(&loop.back.state) || find_invariant(&loop)) {
            exits_restore(&loop.exits);
            return location->loop_end;
        }
        analyzer->log.entries.count = loop.log_mark;
    }
    enter_coarsely(&loop);
    // The caller runs the body if it can, so that a deep nest of loops takes no stack.
    if (!loop.exits.early)
        return head + 1;
    locations_run(frame, head + 1, location->loop_end);
    exits_restore(&loop.exits);
    return location->loop_end;
}

// Switches to intervals for the rest of the context. Relations left in states are never read again.
static void fall_back_if_costly(const Frame *frame) {
    Analyzer *analyzer = frame->analyzer;
    if (analyzer->run->domain->is_relational &&
        analyzer_work(analyzer) + analyzer->run->reserve > analyzer->run->deadline) {
        run_set_domain(analyzer, &interval_domain);
        analyzer_note_coarse(analyzer, frame->function);
    }
}

void locations_run(const Frame *frame, LocationId begin, LocationId end) {
    for (LocationId id = begin; id < end;) {
        fall_back_if_costly(frame);
        ArenaMark mark = arena_mark(frame->analyzer->frames);
        if (frame_has_location(frame, id) && frame->function->locations[id].loop_end)
            id = loop_run(frame, id);
        else
            location_run(frame, id++);
        arena_release(frame->analyzer->frames, mark);
    }
}
