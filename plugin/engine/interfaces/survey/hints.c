#include "plugin/engine/interfaces/survey/hints.h"

#include "plugin/engine/interfaces/model/conjectures.h"
#include "plugin/engine/interfaces/model/names.h"
#include "plugin/engine/interfaces/survey/leaves.h"
#include "plugin/engine/interfaces/survey/prologue.h"
#include "plugin/program/cfa/shape.h"

enum { LARGEST_INLINED = 90, MOST_PAIRED = 48 };
enum { COUNTS_BY_TEST = 2, COUNTS_BY_ALLOCATION = 4 };

typedef struct {
    Place *place;
    Variables sources; // of its index, or of the value that is stored in it
} PlaceUse;

typedef VECTOR(PlaceUse) PlaceUses;

typedef struct {
    FunctionReading reading;
    Arena *scratch;
    const bool *is_asserted; // by variable
    PlaceUses indexed, allocated, counted, cleared;
} HintScan;

typedef struct {
    Place *items[MOST_TRACED];
    uint32_t count;
} LeafPlaces;

bool routine_is_inlined(const Routine *routine) {
    const Function *function = routine->function;
    return routine->has_body && !routine->conduct.stores_members && !routine->conduct.runs_unknown_code &&
           !function->is_replaceable && !function->is_variadic &&
           function->operation_count <= LARGEST_INLINED && !function_has_loops(function);
}

static LeafPlaces places_of(const FunctionReading *reading, const Lineage *lineage) {
    LeafPlaces places = {0};
    for (uint32_t i = 0; i < lineage->leaves.count; i++)
        if ((places.items[places.count] = place_of_leaf(reading, lineage->leaves.items[i])))
            places.count++;
    return places;
}

static bool are_siblings(const Place *a, const Place *b) {
    return a != b && a->routine == b->routine && a->record == b->record;
}

static void add_use(const HintScan *scan, PlaceUses *uses, Place *place, const Variables *sources) {
    if (uses->count < MOST_PAIRED)
        VECTOR_PUSH(scan->scratch, *uses, (PlaceUse){place, *sources});
}

static void note_index(HintScan *scan, Place *pointer, VariableId index) {
    Lineage lineage = lineage_of(&scan->reading, index);
    LeafPlaces places = places_of(&scan->reading, &lineage);
    pointer->is_indexed |= lineage.passed.count > 0;
    for (uint32_t i = 0; i < places.count; i++)
        if (are_siblings(pointer, places.items[i]) && place_is_integer(places.items[i]))
            pairing_of(scan->reading.model, pointer, places.items[i])->is_index = true;
    if (!pointer->routine && lineage.passed.count)
        add_use(scan, &scan->indexed, pointer, &lineage.passed);
}

static void note_access(HintScan *scan, VariableId address, VariableId length, const MemberPath *path) {
    const FunctionReading *reading = &scan->reading;
    Lineage lineage = lineage_of(reading, address);
    LeafPlaces places = places_of(reading, &lineage);
    bool is_over_bytes = lineage.steps_in_bytes && lineage.is_moved;
    for (uint32_t i = 0; i < places.count; i++) {
        Place *place = places.items[i];
        is_over_bytes |= place->type.points_to_character;
        place->is_accessed = true;
        place->has_header |= lineage.steps_back && !lineage.has_phi && !lineage.indices.count;
        place->is_indexed |= lineage.is_moved && lineage.has_phi;
        for (uint32_t j = 0; j < lineage.indices.count; j++)
            note_index(scan, place, lineage.indices.items[j]);
        if (length)
            note_index(scan, place, length);
    }
    const LayoutMap *map = &reading->routine->file->map;
    for (uint32_t i = 0; path && is_over_bytes && i < path->step_count; i++)
        reading->model->records[member_place(reading->model, map->members[path->steps[i]])->record]
            .is_laid_over_bytes = true;
}

static void note_scan(const HintScan *scan, VariableId leaf) {
    const Operation *load = scan->reading.function->variables[leaf].definition;
    if (!load || load->kind != OPERATION_LOAD || load->size != 1 || load->member)
        return;
    Lineage address = lineage_of(&scan->reading, load->a);
    LeafPlaces places = places_of(&scan->reading, &address);
    for (uint32_t i = 0; i < places.count; i++)
        places.items[i]->is_scanned |= places.items[i]->type.points_to_character;
}

static void note_test(const HintScan *scan, VariableId tested, bool is_against_zero) {
    const FunctionReading *reading = &scan->reading;
    Lineage lineage = lineage_of(reading, tested);
    Conduct *conduct = &reading->routine->conduct;
    for (uint32_t i = 0; i < lineage.leaves.count; i++) {
        Place *place = place_of_leaf(reading, lineage.leaves.items[i]);
        if (!place && is_against_zero && !lineage.is_moved)
            note_scan(scan, lineage.leaves.items[i]);
        if (place)
            place->is_tested = true;
        if (place && !place->routine)
            conduct->tests = bit_set_with(reading->model->arena, conduct->tests, place->id);
    }
}

static void note_bounds_of_indices(const HintScan *scan, const Lineage *index, const LeafPlaces *bounds) {
    for (size_t i = 0; i < scan->indexed.count; i++) {
        const PlaceUse *use = &scan->indexed.items[i];
        for (uint32_t j = 0; j < bounds->count; j++)
            if (are_siblings(use->place, bounds->items[j]) && place_is_integer(bounds->items[j]) &&
                variables_meet(&use->sources, &index->passed))
                pairing_of(scan->reading.model, use->place, bounds->items[j])->counts |= COUNTS_BY_TEST;
    }
}

static void note_pair(const HintScan *scan, VariableId a, VariableId b, bool is_difference) {
    const FunctionReading *reading = &scan->reading;
    Lineage lineages[] = {lineage_of(reading, a), lineage_of(reading, b)};
    LeafPlaces left = places_of(reading, &lineages[0]), right = places_of(reading, &lineages[1]);
    for (uint32_t i = 0; i < left.count; i++) {
        for (uint32_t j = 0; j < right.count; j++) {
            if (!are_siblings(left.items[i], right.items[j]))
                continue;
            pairing_of(reading->model, right.items[j], left.items[i])->is_compared = true;
            Pairing *pairing = pairing_of(reading->model, left.items[i], right.items[j]);
            pairing->is_compared = true;
            pairing->is_above |= is_difference;
        }
    }
    if (!is_difference) {
        note_bounds_of_indices(scan, &lineages[0], &right);
        note_bounds_of_indices(scan, &lineages[1], &left);
    }
}

static bool is_constant(const Variable *variable) {
    return variable->kind == VARIABLE_INTEGER || (variable->kind == VARIABLE_ADDRESS && !variable->object);
}

// A loop from one to the other also serves two null pointers.
static void mark_ends(Place *a, Place *b, bool is_loop) {
    a->may_be_at_end = b->may_be_at_end = true;
    a->may_be_empty |= is_loop;
    b->may_be_empty |= is_loop;
}

// A test of whether two pointers of one struct are equal shows that they may be.
static void note_emptiness(const HintScan *scan, const Lineage *a, const Lineage *b) {
    LeafPlaces left = places_of(&scan->reading, a), right = places_of(&scan->reading, b);
    for (uint32_t i = 0; i < left.count; i++)
        for (uint32_t j = 0; j < right.count; j++)
            if (are_siblings(left.items[i], right.items[j]) && !left.items[i]->routine &&
                left.items[i]->type.record != left.items[i]->record)
                mark_ends(left.items[i], right.items[j], a->has_phi || b->has_phi);
}

static void note_comparison(const HintScan *scan, const Operation *operation) {
    const Variable *variables = scan->reading.function->variables;
    const Variable *a = &variables[operation->a], *b = &variables[operation->b];
    bool is_equality = operation->comparison == COMPARE_EQ || operation->comparison == COMPARE_NE;
    if (is_constant(a) || is_constant(b)) {
        if (!scan->is_asserted[operation->result] && (a->type.kind == TYPE_POINTER || a->type.bits > 1))
            note_test(scan, is_constant(a) ? operation->b : operation->a,
                      is_equality && (is_constant(a) ? a : b)->integer == 0);
    } else {
        // Objects are told apart by equality; only a cursor is held against another pointer in other ways.
        Lineage left = lineage_of(&scan->reading, operation->a),
                right = lineage_of(&scan->reading, operation->b);
        LeafPlaces places = places_of(&scan->reading, &left);
        bool is_cursor = left.is_moved || right.is_moved ||
                         (places.count && (places.items[0]->is_advanced || !places.items[0]->type.record) &&
                          !places.items[0]->routine);
        if (a->type.kind != TYPE_POINTER || !is_equality || is_cursor)
            note_pair(scan, operation->a, operation->b, false);
        if (a->type.kind == TYPE_POINTER && is_equality)
            note_emptiness(scan, &left, &right);
    }
}

static void note_allocation(HintScan *scan, Place *member, const Operation *call) {
    for (uint32_t i = 0; i < call->argument_count; i++) {
        if (scan->reading.function->variables[call->arguments[i]].type.kind != TYPE_INTEGER)
            continue;
        Lineage size = lineage_of(&scan->reading, call->arguments[i]);
        LeafPlaces places = places_of(&scan->reading, &size);
        add_use(scan, &scan->allocated, member, &size.passed);
        for (uint32_t j = 0; j < places.count; j++)
            if (are_siblings(member, places.items[j]) && place_is_integer(places.items[j]))
                pairing_of(scan->reading.model, member, places.items[j])->counts |= COUNTS_BY_ALLOCATION;
    }
}

static void note_cleared(HintScan *scan, Place *member) {
    Model *model = scan->reading.model;
    for (size_t i = 0; i < member->writers.count; i++)
        member->writers.items[i].stores_null |= member->writers.items[i].routine == scan->reading.routine;
    for (size_t i = 0; i < scan->cleared.count; i++) {
        Place *other = scan->cleared.items[i].place;
        if (are_siblings(member, other) && place_is_pointer(member) != place_is_pointer(other))
            pairing_of(model, place_is_pointer(member) ? member : other,
                       place_is_pointer(member) ? other : member)
                ->is_cleared_too = true;
    }
    add_use(scan, &scan->cleared, member, &(Variables){0});
}

static void note_store(HintScan *scan, Place *member, VariableId value) {
    const FunctionReading *reading = &scan->reading;
    Lineage lineage = lineage_of(reading, value);
    const Variable *stored = &reading->function->variables[value];
    if (place_is_integer(member))
        add_use(scan, &scan->counted, member, &lineage.passed);
    if (is_constant(stored) && stored->integer == 0)
        note_cleared(scan, member);
    for (uint32_t i = 0; place_is_pointer(member) && i < lineage.leaves.count; i++) {
        VariableId leaf = lineage.leaves.items[i];
        const Operation *definition = reading->function->variables[leaf].definition;
        member->is_advanced |= lineage.is_moved && place_of_leaf(reading, leaf) == member;
        member->is_set_past_start |= lineage.is_moved;
        if (definition && definition->kind == OPERATION_CALL)
            note_allocation(scan, member, definition);
        // A buffer that is passed in tends to have its length right after it.
        if (leaf < reading->function->parameter_count &&
            name_suggests_count(reading->routine->places[leaf]->name))
            add_use(scan, &scan->allocated, member, &(Variables){{leaf + 1}, 1});
    }
}

static void note_call(HintScan *scan, const Operation *call) {
    const FunctionReading *reading = &scan->reading;
    const Callees *callees = reading->routine->file->callees[call->site];
    const Routine *callee = callees->is_complete && !callees->hook ? callees->routines.items[0] : NULL;
    const Variable *variables = reading->function->variables;
    for (uint32_t i = 0; callee && i < call->argument_count && i < callee->parameter_count; i++) {
        const Place *parameter = callee->places[i];
        if (callee->file == reading->routine->file && parameter->is_tested && routine_is_inlined(callee))
            note_test(scan, call->arguments[i], false);
        Lineage lineage = lineage_of(reading, call->arguments[i]);
        LeafPlaces passed = places_of(reading, &lineage);
        for (uint32_t j = 0; j < passed.count; j++)
            passed.items[j]->has_header |= parameter->has_header && !lineage.is_moved;
        if (variables[call->arguments[i]].type.kind == TYPE_POINTER && !parameter->type.record &&
            (lineage.is_moved || parameter->is_indexed))
            note_access(scan, call->arguments[i], 0, NULL);
    }
}

static void read_access(HintScan *scan, const Operation *operation) {
    Place *member = member_of(&scan->reading, operation);
    if (operation->kind == OPERATION_CHECK && operation->variant == CHECK_ACCESS)
        note_access(scan, operation->a, operation->b, operation->member);
    else if (operation->kind == OPERATION_STORE && member)
        note_store(scan, member, operation->b);
    else if (operation->kind == OPERATION_CALL)
        note_call(scan, operation);
}

static void read_test(const HintScan *scan, const Operation *operation) {
    bool is_difference =
        operation->variant == ASSIGN_DISTANCE ||
        (operation->variant == ASSIGN_ARITHMETIC &&
         (operation->arithmetic == ARITHMETIC_SUB || operation->arithmetic == ARITHMETIC_UREM ||
          operation->arithmetic == ARITHMETIC_SREM));
    if (operation->kind == OPERATION_ASSUME && scan->reading.function->variables[operation->a].type.bits > 1)
        note_test(scan, operation->a,
                  operation->variant == ASSUME_COMPARE &&
                      scan->reading.function->variables[operation->b].integer == 0);
    else if (operation->kind == OPERATION_ASSIGN && operation->variant == ASSIGN_COMPARE)
        note_comparison(scan, operation);
    else if (operation->kind == OPERATION_ASSIGN && is_difference)
        note_pair(scan, operation->a, operation->b, true);
}

static void pair_allocations(const HintScan *scan) {
    for (size_t i = 0; i < scan->allocated.count; i++) {
        for (size_t j = 0; j < scan->counted.count; j++) {
            const PlaceUse *pointer = &scan->allocated.items[i], *count = &scan->counted.items[j];
            if (are_siblings(pointer->place, count->place) &&
                variables_meet(&pointer->sources, &count->sources))
                pairing_of(scan->reading.model, pointer->place, count->place)->counts |= COUNTS_BY_ALLOCATION;
        }
    }
}

static void note_size(const FunctionReading *reading) {
    Routine *routine = reading->routine;
    for (LocationId id = 0; id < reading->function->location_count; id++)
        routine->has_nested_loops |= reading->function->locations[id].loop_height > 1;
    for (size_t i = 0; i < reading->operations.count; i++)
        routine->has_open_access |=
            routine->file->open_rules[reading->operations.items[i]->site] >> RULE_OUT_OF_BOUNDS & 1;
}

void survey_hints(Arena *scratch, Model *model) {
    for (size_t i = 0; i < model->order.count; i++) {
        Routine *routine = model->order.items[i];
        if (!routine->function)
            continue;
        ArenaMark mark = arena_mark(scratch);
        HintScan scan = {.reading = reading_of(scratch, model, routine),
                         .scratch = scratch,
                         .is_asserted = asserted_tests(scratch, routine->function)};
        routine->prologue_end = prologue_end(routine->function);
        note_size(&scan.reading);
        for (size_t j = 0; j < scan.reading.operations.count; j++)
            read_access(&scan, scan.reading.operations.items[j]);
        for (size_t j = 0; j < scan.reading.operations.count; j++)
            read_test(&scan, scan.reading.operations.items[j]);
        pair_allocations(&scan);
        arena_release(scratch, mark);
    }
}
