#include "plugin/engine/flow/operands.h"

#include "domains/support/hash.h"
#include "plugin/state/memory/block.h"
#include "plugin/state/memory/extent.h"
#include "plugin/state/numbers/machine.h"

enum { MOST_OPERANDS = 8 };

// Unlike `block_of`, it reads no invariant, on which the context would then depend.
static bool find_size(const State *state, ObjectId object, Range *size) {
    if (object == UNKNOWN_OBJECT)
        return false;
    const Block *block = map_get(state->blocks, object);
    const Object *declared = object_at(state->world, object)->declared;
    if (block && block->size)
        *size = block->size->is_linked ? term_bounds(&state->numbers, block->size->value.term).range
                                       : block->size->bounds.range;
    else if (declared && declared->kind != OBJECT_FUNCTION && declared->size != UNKNOWN_SIZE)
        *size = range_point(declared->size);
    else
        return false;
    return true;
}

static Operand observe_pointer(const State *state, const Value *pointer) {
    const Numbers *numbers = &state->numbers;
    const Targets *targets = pointer->targets;
    const ByteRange *declared = extent_declared(state, pointer);
    Operand operand = {.values = term_bounds(numbers, pointer->term),
                       .presence = term_bounds(numbers, pointer_presence(pointer)).range,
                       .object = targets->count == 1 ? targets->items[0] : UNKNOWN_OBJECT,
                       .has_size = true};
    if (declared && term_is_constant(declared->begin)) {
        operand.values = bounds_affine(&operand.values, 1, -declared->begin.offset);
        operand.size = term_bounds(numbers, term_plus(declared->end, -declared->begin.offset)).range;
        return operand;
    }
    for (uint32_t i = 0; operand.has_size && i < targets->count; i++) {
        Range size;
        operand.has_size = find_size(state, targets->items[i], &size);
        if (operand.has_size)
            operand.size = i ? range_join(operand.size, size) : size;
    }
    return operand;
}

static Operand observe_address(const State *state, const Variable *address) {
    bool may_be_null = state->world->program->objects[address->object].may_be_null;
    Operand operand = {.values = bounds_of(range_point(address->integer), NO_ORIGIN),
                       .presence = address->object ? (Range){!may_be_null, 1} : range_point(0),
                       .object = address->object};
    operand.has_size = find_size(state, address->object, &operand.size);
    return operand;
}

static bool is_read_as_signed(const Operation *operation, VariableId variable, Type type) {
    if (operation->kind != OPERATION_CHECK || operation->variant == CHECK_DIVISOR || type.bits > LINEAR_BITS)
        return type_prefers_signed(type);
    if (operation->variant == CHECK_SHIFT && variable == operation->a)
        return operation->checks_base || type_prefers_signed(type);
    bool is_length =
        variable != operation->a && operation->variant != CHECK_OVERFLOW && operation->variant != CHECK_SHIFT;
    return operation->is_signed && !is_length;
}

// A number that is constant on a path claims to come from where it is read. In an unrolled iteration, it is
// the loop's test that let it get so far.
static Origin true_origin(const Analyzer *analyzer, Origin origin) {
    if (origin.evidence != EVIDENCE_CONSTANT || origin.site != analyzer->world.symbols.site)
        return origin;
    return analyzer->run->loop_test ? (Origin){EVIDENCE_TEST, analyzer->run->loop_test} : NO_ORIGIN;
}

// Not through `frame_read`, which may create symbols. Whether it succeeds does not depend on the state.
static bool observe(const Frame *frame, const State *state, const Operation *operation, VariableId id,
                    Operand *operand) {
    const Variable *variable = &frame->function->variables[id];
    Type type = variable->type;
    bool is_defined = variable->kind == VARIABLE_DEFINED;
    if (type.kind == TYPE_POINTER && variable->kind == VARIABLE_ADDRESS) {
        *operand = observe_address(state, variable);
    } else if (type.kind == TYPE_POINTER && is_defined) {
        *operand = frame->registers[id].type.kind == TYPE_POINTER
                       ? observe_pointer(state, &frame->registers[id])
                       : (Operand){.values = bounds_of(OFFSET_RANGE, NO_ORIGIN), .presence = {0, 1}};
    } else if (type.kind == TYPE_FLOAT && is_defined) {
        *operand = (Operand){.values = term_bounds(&state->numbers, frame->registers[id].term)};
    } else if (type.kind == TYPE_INTEGER && (is_defined || variable->kind == VARIABLE_INTEGER)) {
        Bounds bounds = term_bounds(&state->numbers, is_defined ? frame->registers[id].term
                                                                : term_constant(variable->integer));
        *operand =
            (Operand){.values = bounds_in_view(&bounds, type.bits, is_read_as_signed(operation, id, type))};
    } else {
        return false;
    }
    operand->variable = id;
    operand->values.low = true_origin(frame->analyzer, operand->values.low);
    operand->values.high = true_origin(frame->analyzer, operand->values.high);
    return true;
}

static bool are_alike(const Operand *a, const Operand *b) {
    return a->variable == b->variable && a->object == b->object && a->has_size == b->has_size &&
           range_equal(a->size, b->size) && range_equal(a->presence, b->presence) &&
           bounds_include(&a->values, &b->values) && bounds_include(&b->values, &a->values);
}

// The site is part of the key, since the origins of bounds are not compared.
typedef struct {
    SiteId site;
    size_t count;
    const Operand *operands;
    const Observation *kept;
} OperandSighting;

static bool is_same_sighting(const void *item, const void *key) {
    const OperandSighting *a = item, *b = key;
    bool is_same = a->site == b->site && a->count == b->count;
    for (size_t i = 0; is_same && i < a->count; i++)
        is_same = are_alike(&a->operands[i], &b->operands[i]);
    return is_same;
}

static uint64_t hash_range(uint64_t hash, Range range) {
    return hash_mix(hash_mix(hash, (uint64_t)range.low), (uint64_t)range.high);
}

static uint64_t hash_sighting(const OperandSighting *sighting) {
    uint64_t hash = hash_mix(0, sighting->site);
    for (const Operand *operand = sighting->operands; operand < sighting->operands + sighting->count;
         operand++) {
        hash = hash_range(hash_mix(hash, operand->object), operand->size);
        if (!operand->values.is_real)
            hash = hash_range(hash, operand->values.range);
    }
    return hash;
}

static Observation *new_observation(Arena *arena, const Operand *operands, size_t count) {
    Observation *observation = arena_allocate(arena, sizeof(Observation) + count * sizeof(Operand));
    observation->count = count;
    for (size_t i = 0; i < count; i++)
        observation->operands[i] = operands[i];
    return observation;
}

// Outside the arena of states, whose size counts against a budget.
static const Observation *intern(Analyzer *analyzer, const OperandSighting *key) {
    Arena *arena = analyzer->world.arena;
    uint64_t hash = hash_sighting(key);
    OperandSighting *known = table_find(&analyzer->recording.observations, hash, is_same_sighting, key);
    if (!known) {
        known = arena_copy(arena, key, sizeof *key);
        known->kept = new_observation(arena, key->operands, key->count);
        known->operands = known->kept->operands;
        table_insert(arena, &analyzer->recording.observations, hash, known);
    }
    return known->kept;
}

void operands_observe(const Frame *frame, const State *state, const Operation *operation) {
    bool is_call = operation->kind == OPERATION_CALL;
    bool is_comparison = operation->kind == OPERATION_ASSIGN && operation->variant == ASSIGN_COMPARE;
    if (!is_call && !is_comparison && operation->kind != OPERATION_CHECK)
        return;
    Analyzer *analyzer = frame->analyzer;
    uint64_t work = analyzer_work(analyzer);
    const VariableId pair[] = {operation->a, operation->b},
                     *variables = is_call ? operation->arguments : pair;
    size_t variable_count = is_call ? operation->argument_count : COUNT_OF(pair);
    Operand operands[MOST_OPERANDS];
    OperandSighting key = {.site = operation->site, .operands = operands};
    for (size_t i = 0; i < variable_count && key.count < MOST_OPERANDS; i++)
        key.count += variables[i] && observe(frame, state, operation, variables[i], &operands[key.count]);
    analyzer->world.symbols.space.work = work;
    log_add(&analyzer->log,
            (Entry){.data = intern(analyzer, &key), .subject = operation->site, .kind = ENTRY_OPERANDS});
}

void operand_join(Operand *hull, const Operand *other) {
    bool is_pointer = hull->presence.high || other->presence.high;
    Range presence = range_join(hull->presence, other->presence);
    // A null pointer says nothing about the offset or the target.
    if (is_pointer && !hull->presence.high) {
        *hull = *other;
    } else if (!is_pointer || other->presence.high) {
        hull->values = bounds_join(&hull->values, &other->values);
        hull->size = range_join(hull->size, other->size);
        hull->has_size &= other->has_size;
        hull->object = hull->object == other->object ? hull->object : UNKNOWN_OBJECT;
    }
    hull->presence = presence;
}

Observation **operands_hull(Analyzer *analyzer, ContextList contexts) {
    Arena *arena = analyzer->world.arena;
    Observation **hulls = ARENA_NEW(arena, Observation *, analyzer->program->site_count);
    for (size_t i = 0; i < contexts.count; i++) {
        const Context *context = contexts.items[i];
        for (const Entry *entry = context->entries; entry < context->entries + context->entry_count;
             entry++) {
            if (entry->kind != ENTRY_OPERANDS)
                continue;
            const Observation *seen = entry->data;
            if (!hulls[entry->subject])
                hulls[entry->subject] = new_observation(arena, seen->operands, seen->count);
            for (size_t j = 0; j < seen->count; j++)
                operand_join(&hulls[entry->subject]->operands[j], &seen->operands[j]);
        }
    }
    return hulls;
}
