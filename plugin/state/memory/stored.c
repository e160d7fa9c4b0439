#include "plugin/state/memory/stored.h"

#include "domains/support/hash.h"
#include "plugin/state/memory/single.h"
#include "plugin/state/numbers/machine.h"

#include <string.h>

// Past the first, a merge only joins sets of values. Past the second, a pointer in memory is unknown.
enum { MOST_LINKED_CELLS = 24, MOST_STORED_TARGETS = 64 };

static const Stored *copy_stored(Arena *arena, const Stored *stored) {
    Stored *copy = arena_copy(arena, stored, sizeof *stored);
    copy->is_interned = false;
    return copy;
}

// Reads the bounds of a linked value off the path.
static void measure(State *state, Stored *stored) {
    const Value *value = &stored->value;
    stored->bounds = term_bounds(&state->numbers, value->term);
    if (value->type.kind == TYPE_INTEGER)
        stored->bounds = bounds_in_view(&stored->bounds, value->type.bits, value->type.is_signed);
    if (value->type.kind != TYPE_POINTER)
        return;
    Bounds presence = term_bounds(&state->numbers, pointer_presence(value));
    stored->may_be_null = presence.range.low == 0;
    stored->null_origin = stored->may_be_null ? presence.low : NO_ORIGIN;
    stored->stride = range_is_point(stored->bounds.range) ? 0 : value->term.scale;
    stored->stride = stored->stride < 0 ? -stored->stride : stored->stride;
    stored->bounds.excludes_zero = false;
    if (!range_includes(OFFSET_RANGE, stored->bounds.range)) {
        stored->bounds = bounds_of(OFFSET_RANGE, NO_ORIGIN);
        stored->stride = 1;
    }
}

static void choose_view(State *state, Value *value) {
    bool is_signed = type_prefers_signed(value->type);
    unsigned bits = value->type.bits;
    if (!machine_fit(&state->numbers, &value->term, bits, is_signed) &&
        machine_fit(&state->numbers, &value->term, bits, !is_signed))
        is_signed = !is_signed;
    value->type.is_signed = is_signed;
}

const Stored *stored_from_value(State *state, const Value *value) {
    if (value->type.kind == TYPE_OPAQUE)
        return NULL;
    Stored stored = {.value = *value};
    if (value->type.kind == TYPE_INTEGER)
        choose_view(state, &stored.value);
    measure(state, &stored);
    stored.is_linked = !term_is_constant(value->term) || value->base || value->room ||
                       (value->field && !term_is_constant(value->field->start));
    return copy_stored(state_arena(state), &stored);
}

const Stored *stored_from_size(State *state, Term size) {
    // A size beyond the unsigned view of 64 bits is that of an allocation that failed.
    Value value = value_of_term(size, (Type){TYPE_INTEGER, 64, false});
    return stored_from_value(state, &value);
}

const Stored *stored_integer(Arena *arena, Type type, const Bounds *bounds) {
    return copy_stored(arena, &(Stored){.bounds = *bounds, .value.type = type});
}

Term stored_term(State *state, const Stored *stored) {
    return stored->is_linked ? stored->value.term : term_fresh(&state->numbers, &stored->bounds);
}

static Value pointer_from_set(State *state, const Stored *stored) {
    Value pointer = {.targets = stored->value.targets, .type = stored->value.type};
    if (pointer.targets->count && (stored->may_be_null || !block_if_single(state, &pointer)))
        pointer = pointer_fresh(state, pointer.targets, stored->may_be_null, stored->null_origin);
    pointer.field = stored->value.field;
    Range offsets = stored->bounds.range;
    pointer.term = term_constant(offsets.low);
    if (stored->stride) {
        Integer phase = offsets.low - stored->stride * integer_floor_divide(offsets.low, stored->stride);
        Bounds elements = stored->bounds;
        elements.range = range_unscale((Range){offsets.low - phase, offsets.high - phase}, stored->stride);
        pointer.term = term_plus(
            term_times(&state->numbers, term_fresh(&state->numbers, &elements), stored->stride), phase);
    }
    return pointer;
}

Value stored_to_value(State *state, const Stored *stored, Type type) {
    if (!stored)
        return value_arbitrary(state, type, NO_ORIGIN);
    ASSERT(assertions_of(state), types_match(stored->value.type, type));
    if (stored->is_linked) {
        Value value = stored->value;
        value.type = type;
        return value;
    }
    if (type.kind == TYPE_POINTER)
        return pointer_from_set(state, stored);
    Bounds bounds = stored->bounds;
    if (type.kind == TYPE_INTEGER &&
        range_equal(bounds.range, range_of_type(type.bits, !type_prefers_signed(type))) &&
        type.bits <= LINEAR_BITS)
        bounds = bounds_in_view(&bounds, type.bits, type_prefers_signed(type));
    return value_of_term(term_fresh(&state->numbers, &bounds), type);
}

// The offset from a base whose identity is forgotten means nothing, unless the target is known.
static void forget_base(State *state, Stored *stored) {
    Value *pointer = &stored->value;
    if (pointer->base && pointer_is_null(state, pointer))
        pointer->targets = state->world->no_targets;
    if (pointer->base && !targets_have_known(pointer->targets)) {
        stored->bounds = bounds_of(range_point(0), NO_ORIGIN);
        stored->stride = 0;
        pointer->field = NULL;
    }
    if (pointer->field && !term_is_constant(pointer->field->start))
        pointer->field = NULL;
    pointer->base = 0;
    pointer->room = NULL;
}

const Stored *stored_unlink(State *state, const Stored *stored) {
    if (!stored || !stored->is_linked)
        return stored;
    Stored unlinked = {.value = stored->value};
    measure(state, &unlinked);
    if (stored->value.type.kind == TYPE_POINTER) {
        forget_base(state, &unlinked);
    } else {
        Bounds both = bounds_meet(&unlinked.bounds, &stored->bounds);
        unlinked.bounds = bounds_are_empty(&both) ? stored->bounds : both;
    }
    unlinked.value.term = term_constant(0);
    return copy_stored(state_arena(state), &unlinked);
}

bool stored_is_constant(const Stored *stored) {
    return stored && !stored->is_linked && stored->value.type.kind == TYPE_INTEGER &&
           range_is_point(stored->bounds.range);
}

bool stored_is_informative(State *state, const Stored *stored) {
    if (!stored)
        return false;
    Type type = stored->value.type;
    if (type.kind == TYPE_POINTER)
        return !stored->may_be_null || stored->value.targets != targets_of(state->world, UNKNOWN_OBJECT);
    if (bounds_origin(&stored->bounds).evidence == EVIDENCE_INPUT)
        return true;
    if (type.kind == TYPE_FLOAT)
        return !real_includes(stored->bounds.real, real_full());
    return stored->bounds.excludes_zero ||
           !range_equal(stored->bounds.range, range_of_type(type.bits, type.is_signed));
}

static bool is_all_zero_bits(const Stored *stored) {
    if (stored->value.type.kind == TYPE_POINTER && stored->value.targets->count)
        return false;
    return !stored->bounds.is_real && range_equal(stored->bounds.range, range_point(0));
}

const Stored *stored_convert(State *state, const Stored *stored, Type type) {
    if (!stored || types_match(stored->value.type, type))
        return stored;
    stored = stored_unlink(state, stored);
    Origin origin = bounds_origin(&stored->bounds);
    Stored result = {.bounds = bounds_of(range_point(0), origin), .value.type = type};
    result.value.type.is_signed = type_prefers_signed(type);
    bool is_zero = is_all_zero_bits(stored);
    if (!is_zero && (origin.evidence != EVIDENCE_INPUT || type.kind == TYPE_POINTER))
        return NULL;
    if (type.kind == TYPE_FLOAT)
        result.bounds = bounds_of_real(is_zero ? real_point(0) : real_full(), origin);
    else if (!is_zero)
        result.bounds.range = range_of_type(type.bits, result.value.type.is_signed);
    if (type.kind == TYPE_POINTER) {
        result.value = pointer_null(state->world);
        result.may_be_null = true;
    }
    return copy_stored(state_arena(state), &result);
}

static bool have_equal_fields(const Value *a, const Value *b) {
    if (!a->field || !b->field)
        return a->field == b->field;
    return a->field->size == b->field->size && a->field->start.offset == b->field->start.offset;
}

bool stored_equal(const Stored *a, const Stored *b) {
    if (a == b)
        return true;
    return a && b && !a->is_linked && !b->is_linked && types_match(a->value.type, b->value.type) &&
           bounds_include(&a->bounds, &b->bounds) && bounds_include(&b->bounds, &a->bounds) &&
           a->value.targets == b->value.targets && a->stride == b->stride &&
           a->may_be_null == b->may_be_null && have_equal_fields(&a->value, &b->value);
}

static uint64_t pack_origin(Origin origin) {
    return (uint64_t)origin.site << 3 | origin.evidence;
}

static bool is_same_stored(const void *item, const void *key) {
    const Stored *a = item, *b = key;
    return stored_equal(a, b) && a->value.type.is_signed == b->value.type.is_signed &&
           pack_origin(a->bounds.low) == pack_origin(b->bounds.low) &&
           pack_origin(a->bounds.high) == pack_origin(b->bounds.high) &&
           pack_origin(a->null_origin) == pack_origin(b->null_origin);
}

static uint64_t hash_stored(const Stored *stored) {
    uint64_t low = (uint64_t)stored->bounds.range.low, high = (uint64_t)stored->bounds.range.high;
    if (stored->bounds.is_real) {
        memcpy(&low, &stored->bounds.real.low, sizeof low);
        memcpy(&high, &stored->bounds.real.high, sizeof high);
    }
    uint64_t hash = hash_mix(hash_mix(stored->value.type.bits, low), high);
    hash = hash_mix(hash, pack_origin(stored->bounds.low) << 32 | pack_origin(stored->bounds.high));
    return hash_mix(hash, (uintptr_t)stored->value.targets);
}

// Where a constant or a test stands would keep apart calls that are otherwise the same.
static Origin origin_to_share(Origin origin) {
    return origin.evidence <= EVIDENCE_CONSTANT ? (Origin){origin.evidence, 0} : origin;
}

const Stored *stored_intern(State *state, const Stored *stored) {
    if (!stored || stored->is_interned)
        return stored;
    World *world = state->world;
    Stored key = *stored_unlink(state, stored);
    key.bounds.low = origin_to_share(key.bounds.low);
    key.bounds.high = origin_to_share(key.bounds.high);
    key.null_origin = origin_to_share(key.null_origin);
    uint64_t hash = hash_stored(&key);
    Stored *found = table_find(&world->stored_values, hash, is_same_stored, &key);
    if (found)
        return found;
    key.is_interned = true;
    key.source = NULL;
    if (key.value.field)
        key.value.field = arena_copy(world->arena, key.value.field, sizeof(Field));
    found = arena_copy(world->arena, &key, sizeof key);
    table_insert(world->arena, &world->stored_values, hash, found);
    return found;
}

static Bounds grow(const Sides *sides, const Bounds *left, const Bounds *right, Range limits) {
    return sides->merge ? merge_bounds(sides->merge, left, right, limits) : bounds_join(left, right);
}

static void merge_integer_sets(const Sides *sides, Stored *result, const Stored *right) {
    Type *type = &result->value.type;
    Bounds left = result->bounds, other = bounds_in_view(&right->bounds, type->bits, type->is_signed);
    bool may_turn = type->bits > 1 && type->bits <= LINEAR_BITS && !(sides->merge && sides->merge->widens);
    if (may_turn && !range_equal(other.range, right->bounds.range)) {
        Bounds turned = bounds_in_view(&left, type->bits, !type->is_signed);
        Range here = range_join(left.range, other.range),
              there = range_join(turned.range, right->bounds.range);
        if (there.high - there.low < here.high - here.low) {
            type->is_signed = !type->is_signed;
            left = turned;
            other = right->bounds;
        }
    }
    result->bounds = grow(sides, &left, &other, range_of_type(type->bits, type->is_signed));
}

static void merge_offset_sets(const Sides *sides, Stored *result, const Stored *right) {
    Integer low = result->bounds.range.low;
    Integer stride = integer_gcd(integer_gcd(result->stride, right->stride), low - right->bounds.range.low);
    result->stride = stride > INT32_MAX ? 1 : (int64_t)stride;
    result->bounds = grow(sides, &result->bounds, &right->bounds, OFFSET_RANGE);
    result->bounds.excludes_zero = false;
    if (result->stride > 1)
        result->bounds.range.low += (low - result->bounds.range.low) % result->stride;
    if (!have_equal_fields(&result->value, &right->value))
        result->value.field = NULL;
}

static void merge_pointer_sets(const Sides *sides, Stored *result, const Stored *right) {
    World *world = sides->states[LEFT]->world;
    if (!targets_have_known(result->value.targets) && targets_have_known(right->value.targets)) {
        result->bounds = right->bounds;
        result->stride = right->stride;
        result->value.field = right->value.field;
    } else if (targets_have_known(right->value.targets)) {
        merge_offset_sets(sides, result, right);
    }
    result->null_origin = origin_either(result->null_origin, right->null_origin);
    result->may_be_null |= right->may_be_null;
    result->value.targets = targets_union(world, result->value.targets, right->value.targets);
}

// The constant that memory started with is usually gone by the time that it is read.
static void discount_initial_value(Stored *stored) {
    Origin *origins[] = {&stored->bounds.low, &stored->bounds.high, &stored->null_origin};
    for (size_t i = 0; i < COUNT_OF(origins); i++)
        if (origins[i]->evidence == EVIDENCE_CONSTANT)
            *origins[i] = NO_ORIGIN;
}

static const Stored *merge_sets(const Sides *sides, const Stored *left, const Stored *right) {
    Stored result = *left;
    if ((!sides->merge || sides->forbids_links) && !stored_equal(left, right))
        discount_initial_value(&result);
    if (left->value.type.kind == TYPE_INTEGER)
        merge_integer_sets(sides, &result, right);
    else if (left->value.type.kind == TYPE_FLOAT)
        result.bounds = grow(sides, &left->bounds, &right->bounds, RANGE_ALL);
    else
        merge_pointer_sets(sides, &result, right);
    // The targets of a pointer in memory are exposed, so an unknown pointer covers them.
    if (result.value.targets && result.value.targets->count > MOST_STORED_TARGETS)
        result.value.targets = targets_of(sides->states[LEFT]->world, UNKNOWN_OBJECT);
    bool at_loop_head = sides->merge && sides->merge->loop;
    if (stored_equal(&result, left) && (at_loop_head || is_same_stored(&result, left)))
        return left;
    sides_note_growth(sides);
    return copy_stored(state_arena(sides->states[LEFT]), &result);
}

static bool is_one_value(const Stored *stored) {
    return stored->is_linked || (!stored->bounds.is_real && range_is_point(stored->bounds.range));
}

static bool is_head_symbol(const Merge *merge, const Stored *stored) {
    return stored->is_linked && (merge_owns(merge, stored->value.term) ||
                                 (stored->value.base && merge_owns(merge, term_of(stored->value.base))));
}

static bool deserves_link(const Merge *merge, const Stored *left, const Stored *right) {
    if (is_head_symbol(merge, left))
        return true;
    if (merge->choice_count >= MOST_LINKED_CELLS || (merge->widens && !is_one_value(left)))
        return false;
    return left->is_linked || right->is_linked ||
           (is_one_value(left) && is_one_value(right) && !stored_equal(left, right));
}

// A null that is merged would otherwise count as a constant that the programmer wrote.
static Value value_for_merge(State *state, const Stored *stored, Type type) {
    Value value = stored_to_value(state, stored, type);
    if (type.kind == TYPE_POINTER && !value.base && !value.targets->count &&
        !origin_is_evidence(stored->null_origin))
        value.base = symbol_create(&state->world->symbols, &(Bounds){.range = range_point(0)});
    return value;
}

static const Stored *merge_linked(const Sides *sides, const Stored *left, const Stored *right) {
    Merge *merge = sides->merge;
    Type type = left->value.type;
    if (type.kind == TYPE_INTEGER && !left->is_linked)
        type.is_signed = right->value.type.is_signed;
    Value before = value_for_merge(sides->states[LEFT], left, type);
    Value other = value_for_merge(sides->states[RIGHT], right, type);
    Stored result = {.value = value_merge(merge, sides->states[LEFT]->world, &before, &other),
                     .is_linked = true};
    if (values_are_same(&result.value, &before) && (merge->loop || !left->is_linked))
        return left;
    // The new symbols have their bounds only once the merge is finished, so these say nothing.
    result.bounds =
        type.kind == TYPE_FLOAT ? bounds_of_real(real_full(), NO_ORIGIN) : bounds_of(RANGE_ALL, NO_ORIGIN);
    if (type.kind == TYPE_INTEGER && result.value.term.symbol && type.bits <= LINEAR_BITS) {
        Range range = symbol_at(&sides->states[LEFT]->world->symbols, result.value.term.symbol)->bounds.range;
        if (!range_includes(range_of_type(type.bits, type.is_signed), range))
            result.value.type.is_signed = range.low < 0;
    }
    sides_note_growth(sides);
    return copy_stored(state_arena(sides->states[LEFT]), &result);
}

static const Stored *source_of(const Stored *stored) {
    return stored->source ? stored->source : stored;
}

static const Stored *lose_value(const Sides *sides, const Stored *remainder) {
    sides_note_growth(sides);
    return remainder;
}

const Stored *stored_merge(const Sides *sides, const Stored *left, const Stored *right, bool is_one_cell) {
    if (left == right || !left)
        return left;
    if (!right)
        return lose_value(sides, NULL);
    if (source_of(left) == source_of(right))
        return left->source ? lose_value(sides, left->source) : left;
    if (!types_match(left->value.type, right->value.type)) {
        if (stored_is_constant(left))
            left = lose_value(sides, stored_convert(sides->states[LEFT], left, right->value.type));
        else
            right = stored_convert(sides->states[RIGHT], right, left->value.type);
        if (!left || !right)
            return lose_value(sides, NULL);
    }
    if (is_one_cell && sides->merge && !sides->forbids_links && deserves_link(sides->merge, left, right))
        return merge_linked(sides, left, right);
    if (left->is_linked)
        left = lose_value(sides, stored_unlink(sides->states[LEFT], left));
    return merge_sets(sides, left, stored_unlink(sides->states[RIGHT], right));
}
