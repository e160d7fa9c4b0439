#include "plugin/refine/backward/faults.h"

#include "plugin/refine/backward/steps.h"

typedef struct {
    BackwardSearch *search;
    const Operation *check;
    PointsList found;
} FaultCollector;

static void add(FaultCollector *c, Points *points) {
    if (points)
        VECTOR_PUSH(c->search->space.arena, c->found, points);
}

static void add_outside(FaultCollector *c, Points *points, Amount amount, Range allowed) {
    Cases cases = amount_exclude(c->search, points, amount, allowed);
    add(c, cases.first);
    add(c, cases.second);
}

static void add_bad_index(FaultCollector *c, Points *points) {
    Amount index = amount_read(c->search, points, c->check->a, c->check->is_signed),
           length = amount_read(c->search, points, c->check->b, false);
    add(c, amount_order(c->search, points_copy(c->search, points), index, 1, amount_constant(0)));
    add(c, amount_order(c->search, points, length, c->check->allows_end, index));
}

static void add_overflow(FaultCollector *c, Points *points) {
    const Operation *check = c->check;
    Amount a = amount_read(c->search, points, check->a, check->is_signed),
           b = amount_read(c->search, points, check->b, check->is_signed);
    Range view = range_of_type(slice_type(&c->search->slice, check->a).bits, check->is_signed);
    if (check->arithmetic == ARITHMETIC_SDIV && check->is_signed) {
        points = amount_equate(c->search, points, a, amount_constant(view.low));
        add(c, amount_equate(c->search, points, b, amount_constant(-1)));
    } else {
        add_outside(c, points, step_exact(c->search, points, check->arithmetic, a, b), view);
    }
}

// With a valid amount, the value is too large for the greatest amount, and the amount for the greatest value.
static void add_bad_base(FaultCollector *c, Points *points, Amount amount, unsigned bits) {
    BackwardSearch *search = c->search;
    Amount value = amount_read(search, points, c->check->a, true);
    Range amounts = range_meet(amount_bound(search, points, amount), (Range){0, bits - 1});
    if (range_is_empty(amounts))
        return;
    Integer largest = range_of_type(bits, true).high, greatest = amount_bound(search, points, value).high;
    while (amounts.low < amounts.high && greatest <= largest >> amounts.low)
        amounts.low++;
    Cases cases = amount_exclude(search, points, value, (Range){0, largest >> amounts.high});
    add(c, cases.first);
    add(c, amount_order(search, cases.second, amount_constant(amounts.low), 0, amount));
}

static void add_bad_shift(FaultCollector *c, Points *points) {
    Amount amount = amount_read(c->search, points, c->check->b, c->check->is_signed);
    unsigned bits = slice_type(&c->search->slice, c->check->a).bits;
    if (c->check->checks_base)
        add_bad_base(c, points_copy(c->search, points), amount, bits);
    add_outside(c, points, amount, (Range){0, bits - 1});
}

// The access is `offset` bytes into a field or an object of `size` bytes.
static void add_escape(FaultCollector *c, const Points *points, Amount offset, int64_t size) {
    BackwardSearch *search = c->search;
    Amount end = amount_add(offset, amount_read(search, points, c->check->b, false), 1);
    add(c, amount_order(search, points_copy(search, points), offset, 1, amount_constant(0)));
    add(c, amount_order(search, points_copy(search, points), amount_constant(size), 1, end));
}

// For an index as wide as a pointer, either view gives the same address.
static Amount read_index(const BackwardSearch *search, const Points *points, VariableId index) {
    const BackwardSlice *slice = &search->slice;
    if (!slice_can_model(slice, index))
        return amount_within(index ? RANGE_ALL : range_point(0));
    if (slice->dimensions[index] && slice_type(slice, index).bits == slice->program->pointer_bits)
        return amount_of(search, points, index);
    return amount_read(search, points, index, true);
}

static void add_bad_access(FaultCollector *c, const Points *points) {
    const Address *address = &c->search->slice.address;
    const Variable *root = address->root;
    Amount offset = amount_constant(0);
    for (uint32_t i = 0; i < address->step_count; i++) {
        const Operation *step = address->steps[i];
        if (step->variant == ASSIGN_FIELD)
            add_escape(c, points, offset, step->size);
        else
            offset = amount_add(amount_add(offset, amount_constant(step->offset), 1),
                                read_index(c->search, points, step->b), step->size);
    }
    if (root->kind == VARIABLE_ADDRESS)
        offset = amount_add(offset, amount_constant(root->integer), 1);
    if (root->field_size > 0)
        add_escape(c, points, amount_add(offset, amount_constant(root->field_offset), -1), root->field_size);
    add_escape(c, points, offset, address->size);
}

static void add_faults(FaultCollector *c, Points *points) {
    const Operation *check = c->check;
    if (!points)
        return;
    switch ((CheckKind)check->variant) {
    case CHECK_INDEX:
        add_bad_index(c, points);
        break;
    case CHECK_ACCESS:
        add_bad_access(c, points);
        break;
    case CHECK_DIVISOR:
        add(c, amount_equate(c->search, points, amount_of(c->search, points, check->a), amount_constant(0)));
        break;
    case CHECK_OVERFLOW:
        add_overflow(c, points);
        break;
    case CHECK_SHIFT:
        add_bad_shift(c, points);
        break;
    case CHECK_NOT_NULL:
    case CHECK_CONVERSION:
    case CHECK_FLOAT_TO_INT:
    case CHECK_NOT_REACHED:
        add_outside(c, points, amount_read(c->search, points, check->a, check->is_signed),
                    range_of_type(check->target.bits, check->target.is_signed));
    }
}

PointsList faults_among(BackwardSearch *search, const Points *points) {
    const Operation *check = search->slice.check;
    FaultCollector collector = {search, check, {0}};
    Points *all = points_copy(search, points);
    if (!check) {
        add(&collector, all);
        return collector.found;
    }
    VariableId judged = check->variant == CHECK_SHIFT ? check->b : check->a;
    bool has_view = check->variant != CHECK_DIVISOR && check->variant != CHECK_ACCESS;
    Cases cases = has_view ? amount_split_by_sign(search, all, judged, check->is_signed) : (Cases){all, NULL};
    add_faults(&collector, cases.first);
    add_faults(&collector, cases.second);
    return collector.found;
}
