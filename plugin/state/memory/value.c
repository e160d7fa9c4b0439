#include "plugin/state/memory/value.h"

#include "plugin/state/numbers/floats.h"
#include "plugin/state/numbers/machine.h"

Value pointer_null(const World *world) {
    return (Value){.targets = world->no_targets, .type = type_of_pointer(world)};
}

Value pointer_to(World *world, ObjectId object, Integer offset) {
    return (Value){
        .term = term_constant(offset), .targets = targets_of(world, object), .type = type_of_pointer(world)};
}

Value pointer_fresh(State *state, const Targets *targets, bool may_be_null, Origin null_origin) {
    Bounds presence = {.range = {!may_be_null, 1}, .low = null_origin};
    return (Value){.targets = targets,
                   .base = symbol_create(&state->world->symbols, &presence),
                   .type = type_of_pointer(state->world)};
}

Value value_arbitrary(State *state, Type type, Origin origin) {
    switch ((TypeKind)type.kind) {
    case TYPE_INTEGER:
        return value_of_term(machine_arbitrary(&state->numbers, type, origin), type);
    case TYPE_FLOAT:
        return value_of_term(float_fresh(&state->numbers, real_full(), origin), type);
    case TYPE_POINTER:
        return pointer_fresh(state, targets_of(state->world, UNKNOWN_OBJECT), true, NO_ORIGIN);
    case TYPE_OPAQUE:
        break;
    }
    return (Value){.type = type};
}

Term value_exact(State *state, const Value *value, bool is_signed) {
    if (value->type.kind == TYPE_INTEGER && value->type.bits <= LINEAR_BITS)
        return machine_view(&state->numbers, value->term, value->type.bits, is_signed);
    Type widest = {TYPE_INTEGER, LINEAR_BITS, is_signed};
    if (value->type.kind == TYPE_INTEGER) {
        Bounds bounds = term_bounds(&state->numbers, value->term);
        if (range_includes(range_of_type(LINEAR_BITS, is_signed), bounds.range))
            return term_fresh(&state->numbers, &bounds);
    }
    return machine_arbitrary(&state->numbers, widest, NO_ORIGIN);
}

Term pointer_presence(const Value *pointer) {
    return pointer->base ? term_of(pointer->base) : term_constant(pointer->targets->count > 0);
}

static bool is_null_in(const Numbers *numbers, const Value *pointer) {
    return pointer->base ? symbol_bounds(numbers, pointer->base)->range.high == 0
                         : pointer->targets->count == 0;
}

bool pointer_is_null(const State *state, const Value *pointer) {
    return is_null_in(&state->numbers, pointer);
}

Value pointer_resolved(const Numbers *numbers, const Value *pointer) {
    Value resolved = *pointer;
    while (resolved.room && resolved.base && symbol_bounds(numbers, resolved.base)->range.low == 1) {
        const Symbol *symbol = symbol_at(numbers->symbols, resolved.base);
        const Choice *choice = symbol->kind == SYMBOL_CHOICE ? symbol->definition : NULL;
        int side = choice && choice->bounds[LEFT].range.high == 0 ? RIGHT : LEFT;
        if (!choice || choice->bounds[!side].range.high != 0 || !choice->terms[side].symbol ||
            !choice->keeps_offset)
            break;
        resolved.base = choice->terms[side].symbol;
    }
    return resolved;
}

bool pointers_share_base(const Value *a, const Value *b) {
    return a->base == b->base && (a->base || a->targets == b->targets);
}

// The width of the hull of both terms in one view, or INTEGER_MAX if one does not fit it.
static Integer spread_in_view(Merge *merge, Term left, Term right, unsigned bits, bool is_signed) {
    if (!machine_fit(merge->sides[LEFT], &left, bits, is_signed) ||
        !machine_fit(merge->sides[RIGHT], &right, bits, is_signed))
        return INTEGER_MAX;
    Range hull = range_join(term_bounds(merge->sides[LEFT], left).range,
                            term_bounds(merge->sides[RIGHT], right).range);
    return hull.high - hull.low;
}

static bool merges_as_signed(Merge *merge, Term left, Term right, Type type) {
    if (type.bits == 1 || type.bits > LINEAR_BITS)
        return type.bits > 1;
    if (merge_owns(merge, left))
        return symbol_at(merge->sides[LEFT]->symbols, left.symbol)->bounds.range.low < 0;
    Range both = {0, range_of_type(type.bits, true).high};
    if (range_includes(both, term_bounds(merge->sides[LEFT], left).range) &&
        range_includes(both, term_bounds(merge->sides[RIGHT], right).range))
        return type.is_signed;
    Integer hinted = spread_in_view(merge, left, right, type.bits, type.is_signed);
    Integer other = spread_in_view(merge, left, right, type.bits, !type.is_signed);
    return other < hinted / 2 ? !type.is_signed : type.is_signed;
}

static Term merge_integers(Merge *merge, Term left, Term right, Type type) {
    if (term_equal(left, right) && !merge_owns(merge, left))
        return left;
    bool is_signed = merges_as_signed(merge, left, right, type);
    return merge_terms(merge, machine_view(merge->sides[LEFT], left, type.bits, is_signed),
                       machine_view(merge->sides[RIGHT], right, type.bits, is_signed),
                       type.bits == 1 || type.bits > LINEAR_BITS ? SLOT_ISOLATED : SLOT_NUMBER,
                       range_of_type(type.bits, is_signed));
}

static bool are_same_field(const Field *a, const Field *b) {
    return a == b || (a && b && a->size == b->size && term_equal(a->start, b->start));
}

// A constant that is one of the pointer's possible offsets.
static Term some_offset(const Numbers *numbers, const Value *pointer) {
    Range offsets = term_bounds(numbers, pointer->term).range;
    return term_constant(range_contains(OFFSET_RANGE, offsets.low) ? offsets.low : pointer->term.offset);
}

static bool has_meaningful_offset(const Value *pointer) {
    return targets_have_known(pointer->targets) || (pointer->room && pointer->room->size);
}

static RoomSide room_side(const Numbers *numbers, const Value *pointer) {
    return (RoomSide){pointer->room, pointer->term, term_bounds(numbers, pointer_presence(pointer)).range};
}

// With a new base, the offset of a null or unknown pointer means nothing, and takes one of the other side's.
static void merge_rebased_offsets(Merge *merge, Value *left, Value *right) {
    Value *pointers[] = {left, right};
    bool counts[] = {has_meaningful_offset(left), has_meaningful_offset(right)};
    if (counts[LEFT] == counts[RIGHT]) {
        if (!counts[LEFT]) {
            left->term = right->term = term_constant(0);
            left->field = right->field = NULL;
        }
        return;
    }
    int side = counts[LEFT] ? LEFT : RIGHT;
    const Value *known = pointers[side];
    // The term itself would lose what only its own path knows of it, but keeps its place in a field. A loop
    // head must not refer to symbols of the loop's body.
    bool shares_term = merge->loop ? side == LEFT : known->field && !term_is_constant(known->field->start);
    pointers[!side]->term = shares_term ? known->term : some_offset(merge->sides[side], known);
    pointers[!side]->field = merge->loop && side == RIGHT ? NULL : known->field;
}

// A loop head keeps offsets to 64 bits. Small steps never leave them in any real run, but a large index
// wraps.
static Term offset_for_loop(Numbers *numbers, Term offset) {
    Range reach = range_add(OFFSET_RANGE, range_of_type(32, true));
    Bounds any = bounds_of(OFFSET_RANGE, NO_ORIGIN);
    return range_includes(reach, term_bounds(numbers, offset).range) ? offset : term_fresh(numbers, &any);
}

static Value merge_pointers(Merge *merge, World *world, const Value *before, Value right) {
    Value left = *before, result = left;
    bool is_owned = left.base && merge_owns(merge, term_of(left.base));
    if (is_owned || !pointers_share_base(&left, &right)) {
        if (!is_owned && is_null_in(merge->sides[LEFT], &left))
            left.targets = world->no_targets;
        if (is_null_in(merge->sides[RIGHT], &right))
            right.targets = world->no_targets;
        Term presence = merge_terms(merge, pointer_presence(&left), pointer_presence(&right), SLOT_IDENTITY,
                                    (Range){0, 1});
        result.base = presence.symbol;
        if (!merge->loop && merge->last && merge->last->symbol == presence.symbol)
            merge->last->keeps_offset = (has_meaningful_offset(&left) || !left.targets->count) &&
                                        (has_meaningful_offset(&right) || !right.targets->count);
        merge_rebased_offsets(merge, &left, &right);
    }
    if (left.room || right.room)
        result.room = rooms_merge(
            merge, world,
            (RoomSide[]){room_side(merge->sides[LEFT], &left), room_side(merge->sides[RIGHT], &right)});
    result.targets = targets_union(world, left.targets, right.targets);
    if (merge->loop && !term_equal(left.term, right.term))
        right.term = offset_for_loop(merge->sides[RIGHT], right.term);
    result.term = merge_terms(merge, left.term, right.term, SLOT_STRIDED, OFFSET_RANGE);
    result.field = are_same_field(left.field, right.field) ? left.field : NULL;
    merge->has_grown |= result.targets != before->targets || result.field != before->field ||
                        result.room != before->room || !term_equal(result.term, before->term);
    return result;
}

Value value_merge(Merge *merge, World *world, const Value *left, const Value *right) {
    ASSERT(&world->symbols.assertions, types_match(left->type, right->type));
    switch ((TypeKind)left->type.kind) {
    case TYPE_INTEGER:
        return value_of_term(merge_integers(merge, left->term, right->term, left->type), left->type);
    case TYPE_FLOAT:
        return value_of_term(merge_terms(merge, left->term, right->term, SLOT_ISOLATED, RANGE_ALL),
                             left->type);
    case TYPE_POINTER:
        return merge_pointers(merge, world, left, *right);
    case TYPE_OPAQUE:
        break;
    }
    return *left;
}
