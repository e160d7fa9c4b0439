#include "plugin/engine/flow/invariants.h"

#include "plugin/program/cfa/liveness.h"
#include "plugin/state/numbers/machine.h"

// Only the first of a location's variables are related to each other.
enum { MOST_RELATED_VARIABLES = 12 };

struct Invariants {
    const VariableList **live; // by function, then location; computed on demand
};

Invariants *invariants_create(Analyzer *analyzer) {
    Invariants *invariants = ARENA_NEW(analyzer->world.arena, Invariants, 1);
    invariants->live =
        ARENA_NEW(analyzer->world.arena, const VariableList *, analyzer->program->function_count);
    return invariants;
}

static size_t size_of_snapshot(size_t count) {
    return sizeof(Snapshot) + count * sizeof(Fact);
}

const Snapshot *invariants_keep(Arena *arena, const Snapshot *snapshot) {
    return arena_copy(arena, snapshot, size_of_snapshot(snapshot->count));
}

static void add_relations(const Numbers *numbers, const Term *terms, Snapshot *snapshot) {
    size_t related = snapshot->count < MOST_RELATED_VARIABLES ? snapshot->count : MOST_RELATED_VARIABLES;
    for (size_t i = 0; i < related; i++) {
        for (size_t j = i + 1; j < related; j++) {
            for (int sign = -1; sign <= 1; sign += 2) {
                Term pair[] = {terms[i], sign < 0 ? term_negate(terms[j]) : terms[j]};
                snapshot->facts[snapshot->count++] =
                    (Fact){snapshot->facts[i].first, snapshot->facts[j].first, sign,
                           sum_bounds(numbers, pair, 2).range};
            }
        }
    }
}

void invariants_observe(const Frame *frame, LocationId location, const State *state) {
    Analyzer *analyzer = frame->analyzer;
    if (!analyzer->settings->invariants && !frame->function->locations[location].loop_end)
        return;
    FunctionId function = (FunctionId)(frame->function - analyzer->program->functions);
    if (!analyzer->recording.invariants->live[function])
        analyzer->recording.invariants->live[function] =
            liveness_of_named_variables(analyzer->world.arena, frame->function);
    const VariableList *live = &analyzer->recording.invariants->live[function][location];
    // Looking must not change the result.
    uint64_t work = analyzer_work(analyzer);
    Numbers numbers = state->numbers;
    size_t related = live->count < MOST_RELATED_VARIABLES ? live->count : MOST_RELATED_VARIABLES;
    Snapshot *snapshot =
        arena_allocate(state_arena(state), size_of_snapshot(live->count + related * related));
    Term *terms = ARENA_NEW(state_arena(state), Term, live->count);
    snapshot->location = location;
    snapshot->count = 0;
    for (size_t i = 0; i < live->count; i++) {
        Type type = frame->function->variables[live->items[i]].type;
        if (type.kind != TYPE_INTEGER || type.bits > LINEAR_BITS)
            continue;
        Term term = machine_view(&numbers, frame->registers[live->items[i]].term, type.bits,
                                 type_prefers_signed(type));
        terms[snapshot->count] = term;
        snapshot->facts[snapshot->count++] =
            (Fact){.first = live->items[i], .range = term_bounds(&numbers, term).range};
    }
    // Also after a fall back to intervals, since a hull needs the same facts from each snapshot.
    if (analyzer->domain->is_relational)
        add_relations(&numbers, terms, snapshot);
    analyzer->world.symbols.space.work = work;
    log_add(&analyzer->log, (Entry){.data = snapshot, .subject = function, .kind = ENTRY_INVARIANT});
}

static void add_snapshot(Arena *arena, Snapshot **hull, const Snapshot *snapshot) {
    if (!*hull)
        *hull = arena_copy(arena, snapshot, size_of_snapshot(snapshot->count));
    for (size_t i = 0; i < snapshot->count; i++)
        (*hull)->facts[i].range = range_join((*hull)->facts[i].range, snapshot->facts[i].range);
}

Range fact_trivial_range(const Function *function, const Snapshot *snapshot, const Fact *fact) {
    Type type = function->variables[fact->first].type;
    if (fact->sign == 0)
        return range_of_type(type.bits, type_prefers_signed(type));
    Range sum = range_point(0);
    for (const Fact *single = snapshot->facts; single->sign == 0; single++) {
        if (single->first == fact->first || single->first == fact->second)
            sum = range_add(sum, range_scale(single->range, single->first == fact->first ? 1 : fact->sign));
    }
    return sum;
}

Snapshot ***invariants_hull(Analyzer *analyzer, ContextList contexts) {
    const Program *program = analyzer->program;
    Arena *arena = analyzer->world.arena;
    Snapshot ***hulls = ARENA_NEW(arena, Snapshot **, program->function_count);
    for (size_t i = 0; i < contexts.count; i++) {
        for (size_t j = 0; j < contexts.items[i]->entry_count; j++) {
            const Entry *entry = &contexts.items[i]->entries[j];
            if (entry->kind != ENTRY_INVARIANT)
                continue;
            const Snapshot *snapshot = entry->data;
            if (!hulls[entry->subject])
                hulls[entry->subject] =
                    ARENA_NEW(arena, Snapshot *, program->functions[entry->subject].location_count);
            add_snapshot(arena, &hulls[entry->subject][snapshot->location], snapshot);
        }
    }
    return hulls;
}

static void claim_facts(Arena *arena, const Function *function, const Snapshot *hull, LoopClaim *loop) {
    loop->is_reachable = true;
    for (const Fact *fact = hull->facts; fact < hull->facts + hull->count; fact++)
        if (!range_includes(fact->range, fact_trivial_range(function, hull, fact)))
            VECTOR_PUSH(arena, loop->facts,
                        (LoopFact){*fact,
                                   {type_prefers_signed(function->variables[fact->first].type),
                                    type_prefers_signed(function->variables[fact->second].type)}});
}

void invariants_claim(Arena *arena, Analyzer *analyzer, ContextList contexts, Claims *claims) {
    Snapshot ***hulls = invariants_hull(analyzer, contexts);
    for (FunctionId id = 0; id < analyzer->program->function_count; id++) {
        const Function *function = &analyzer->program->functions[id];
        for (LocationId head = 0; head < function->location_count; head++) {
            if (!function->locations[head].loop_end || analyzer->functions[id].is_foreign)
                continue;
            LoopClaim loop = {.function = id, .head = head};
            // Its runs leave no invariants, so nothing is claimed of it.
            if (analyzer->functions[id].is_flat)
                loop.is_reachable = true;
            else if (hulls[id] && hulls[id][head])
                claim_facts(arena, function, hulls[id][head], &loop);
            VECTOR_PUSH(arena, claims->loops, loop);
        }
    }
}
