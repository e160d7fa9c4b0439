#include "plugin/state/numbers/numbers.h"

// Terms stay far enough below the limits of their fields that adding a few cannot overflow.
#define SCALE_LIMIT ((Integer)1 << 56)
#define OFFSET_LIMIT ((Integer)1 << 100)

// A relation such as i - n <= 1 was written by the programmer; i - n <= 2^31 only comes from the types.
enum { DELIBERATE_DISTANCE = 4096 };

static Range box_range(const Box *box, Dimension dimension) {
    return symbol_bounds(((const NumbersBox *)box)->numbers, dimension)->range;
}

static bool box_narrow(Box *box, Dimension dimension, Range range) {
    NumbersBox *self = (NumbersBox *)box;
    const Bounds *before = symbol_bounds(self->numbers, dimension);
    if (range_includes(range, before->range))
        return true;
    Bounds after = bounds_meet(before, &(Bounds){.range = range,
                                                 .low = origin_if_deliberate(self->low, range.low),
                                                 .high = origin_if_deliberate(self->high, range.high)});
    if (bounds_are_empty(&after))
        return false;
    numbers_set_bounds(self->numbers, dimension, &after);
    return true;
}

NumbersBox numbers_box(Numbers *numbers) {
    return (NumbersBox){.box = {box_range, box_narrow}, .numbers = numbers};
}

void numbers_set_bounds(Numbers *numbers, SymbolId id, const Bounds *bounds) {
    Arena *arena = numbers_arena(numbers);
    numbers->refined = map_set(arena, numbers->refined, id, arena_copy(arena, bounds, sizeof *bounds));
}

// Writes the form as factor * sum + constant, with `sum` as SYMBOL_SUM wants it, and returns the factor.
static int64_t normalise(const Linear *form, Linear *sum) {
    int64_t factor = form->coefficients[0] < 0 ? -linear_content(form) : linear_content(form);
    *sum = *form;
    sum->constant = 0;
    for (uint32_t i = 0; factor != 1 && i < sum->count; i++)
        sum->coefficients[i] /= factor;
    return factor;
}

static SymbolId tested_sum(const Numbers *numbers, const Linear *sum) {
    SymbolId id = symbol_find_sum(numbers->symbols, sum);
    return id && map_get(numbers->refined, id) ? id : 0;
}

static Origin origin_of_relation(const Numbers *numbers, const Linear *form, Integer bound) {
    Integer reach = (Integer)DELIBERATE_DISTANCE * linear_content(form);
    if (!range_contains((Range){form->constant - reach, form->constant + reach}, bound))
        return NO_ORIGIN;
    SiteId site = 0;
    for (uint32_t i = 0; i < form->count; i++)
        if (symbol_at(numbers->symbols, form->dimensions[i])->related_at)
            site = symbol_at(numbers->symbols, form->dimensions[i])->related_at;
    return (Origin){site ? EVIDENCE_TEST : EVIDENCE_NONE, site};
}

static void tighten_by_relations(const Numbers *numbers, const Linear *form, Bounds *bounds) {
    uint32_t related = 0;
    for (uint32_t i = 0; i < form->count; i++)
        related += symbol_at(numbers->symbols, form->dimensions[i])->is_related;
    if (related < 2)
        return;
    Numbers copy = *numbers;
    NumbersBox box = numbers_box(&copy);
    Range range =
        numbers_domain(numbers)->bound(&numbers->symbols->space, (Shape){copy.relations, &box.box}, form);
    range = range_meet(range, bounds->range);
    if (range_is_empty(range))
        return; // the path is infeasible, so any bounds are right
    if (range.low > bounds->range.low)
        bounds->low = origin_of_relation(numbers, form, range.low);
    if (range.high < bounds->range.high)
        bounds->high = origin_of_relation(numbers, form, range.high);
    bounds->range = range;
}

// Bounds are never empty: two facts that contradict each other mean an infeasible path, and either will do.
static void tighten(Bounds *bounds, const Bounds *other) {
    Bounds both = bounds_meet(bounds, other);
    if (!bounds_are_empty(&both))
        *bounds = both;
}

static Bounds bounds_from_parts(const Numbers *numbers, const Linear *form) {
    Bounds bounds = bounds_affine(symbol_bounds(numbers, form->dimensions[0]), form->coefficients[0], 0);
    for (uint32_t i = 1; i < form->count; i++) {
        Bounds part = bounds_affine(symbol_bounds(numbers, form->dimensions[i]), form->coefficients[i], 0);
        bounds = bounds_add(&bounds, &part);
    }
    bounds = bounds_affine(&bounds, 1, form->constant);
    if (numbers->relations)
        tighten_by_relations(numbers, form, &bounds);
    return bounds;
}

Bounds linear_bounds(const Numbers *numbers, const Linear *form) {
    if (form->count <= 1)
        return term_bounds(numbers, form->count
                                        ? (Term){form->constant, form->coefficients[0], form->dimensions[0]}
                                        : term_constant(form->constant));
    Bounds bounds = bounds_from_parts(numbers, form);
    Linear sum;
    int64_t factor = normalise(form, &sum);
    SymbolId tested = tested_sum(numbers, &sum);
    if (tested) {
        Bounds known = bounds_affine(symbol_bounds(numbers, tested), factor, form->constant);
        tighten(&bounds, &known);
    }
    return bounds;
}

Bounds term_bounds(const Numbers *numbers, Term term) {
    if (term_is_constant(term))
        return bounds_of(range_point(term.offset), origin_here(numbers->symbols, EVIDENCE_CONSTANT));
    Bounds bounds = *symbol_bounds(numbers, term.symbol);
    const Symbol *symbol = symbol_at(numbers->symbols, term.symbol);
    if (symbol->kind == SYMBOL_SUM) {
        Bounds parts = bounds_from_parts(numbers, symbol->definition);
        tighten(&bounds, &parts);
    }
    return term.scale == 1 && term.offset == 0 ? bounds : bounds_affine(&bounds, term.scale, term.offset);
}

bool terms_to_linear(const Symbols *symbols, const Term *terms, size_t count, bool expands, Linear *form) {
    form->count = 0;
    form->constant = 0;
    for (size_t i = 0; i < count; i++) {
        Term term = terms[i];
        if (term.offset > 4 * OFFSET_LIMIT || term.offset < -4 * OFFSET_LIMIT)
            return false;
        form->constant += term.offset;
        if (term_is_constant(term))
            continue;
        const Symbol *symbol = symbol_at(symbols, term.symbol);
        if (expands && symbol->kind == SYMBOL_SUM ? !linear_add_scaled(form, symbol->definition, term.scale)
                                                  : !linear_add_term(form, term.symbol, term.scale))
            return false;
    }
    return true;
}

static bool has_sum(const Symbols *symbols, const Term *terms, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (terms[i].symbol && symbol_at(symbols, terms[i].symbol)->kind == SYMBOL_SUM)
            return true;
    return false;
}

// Most sums have one symbol at most, and need no form.
static bool fold_into_term(const Term *terms, size_t count, Term *sum) {
    *sum = term_constant(0);
    for (size_t i = 0; i < count; i++) {
        if (!integer_fits_64(terms[i].offset) || (sum->symbol && terms[i].symbol))
            return false;
        *sum = term_plus(terms[i].symbol ? terms[i] : *sum, terms[i].symbol ? sum->offset : terms[i].offset);
    }
    return true;
}

Bounds sum_bounds(const Numbers *numbers, const Term *terms, size_t count) {
    Term single;
    if (fold_into_term(terms, count, &single))
        return term_bounds(numbers, single);
    Linear form;
    if (!terms_to_linear(numbers->symbols, terms, count, false, &form))
        return bounds_of(RANGE_ALL, NO_ORIGIN);
    Bounds bounds = linear_bounds(numbers, &form);
    if (form.count > 1 && has_sum(numbers->symbols, terms, count) &&
        terms_to_linear(numbers->symbols, terms, count, true, &form)) {
        Bounds expanded = linear_bounds(numbers, &form);
        tighten(&bounds, &expanded);
    }
    return bounds;
}

Bounds difference_bounds(const Numbers *numbers, Term a, Term b) {
    return sum_bounds(numbers, (Term[]){a, term_negate(b)}, 2);
}

bool terms_are_ordered(const Numbers *numbers, Term a, Term b) {
    if (a.symbol == b.symbol && a.scale == b.scale)
        return a.offset <= b.offset;
    return difference_bounds(numbers, a, b).range.high <= 0;
}

static bool is_one_integer(const Bounds *bounds) {
    return !bounds->is_real && range_is_point(bounds->range);
}

Term term_fresh(Numbers *numbers, const Bounds *bounds) {
    if (is_one_integer(bounds))
        return term_constant(bounds->range.low);
    return term_of(symbol_create(numbers->symbols, bounds));
}

Term term_computed(Numbers *numbers, SymbolKind kind, const Computation *computation, const Bounds *bounds) {
    if (is_one_integer(bounds))
        return term_constant(bounds->range.low);
    SymbolId id = symbol_find_computed(numbers->symbols, kind, computation);
    if (!id || !map_get(numbers->refined, id))
        return term_of(symbol_create_computed(numbers->symbols, kind, computation, bounds));
    const Computation *earlier = symbol_at(numbers->symbols, id)->definition;
    if (earlier->is_signed == computation->is_signed && !bounds_include(bounds, symbol_bounds(numbers, id))) {
        Bounds both = *symbol_bounds(numbers, id);
        tighten(&both, bounds);
        numbers_set_bounds(numbers, id, &both);
    }
    return term_of(id);
}

static bool fits_term(Integer scale, Integer offset) {
    return scale < SCALE_LIMIT && scale > -SCALE_LIMIT && offset < OFFSET_LIMIT && offset > -OFFSET_LIMIT;
}

// Never a constant, so that no constant beyond the limits comes about.
static Term term_unrelated(Numbers *numbers, const Bounds *bounds) {
    return term_of(symbol_create(numbers->symbols, bounds));
}

Term term_of_linear(Numbers *numbers, const Linear *form, const Bounds *bounds) {
    Linear sum;
    int64_t factor = form->count ? normalise(form, &sum) : 0;
    if (!fits_term(factor, form->constant))
        return term_unrelated(numbers, bounds);
    if (form->count <= 1)
        return (Term){form->constant, factor, form->count ? form->dimensions[0] : 0};
    SymbolId id = tested_sum(numbers, &sum);
    if (!id) {
        Bounds own = bounds_affine(bounds, 1, -form->constant);
        own = bounds_affine(&own, factor < 0 ? -1 : 1, 0);
        Range unscaled = range_unscale(own.range, factor < 0 ? -factor : factor);
        own.range = range_is_empty(unscaled) ? RANGE_ALL : unscaled;
        own.excludes_zero = false;
        id = symbol_create_sum(numbers->symbols, &sum, &own);
    }
    return (Term){form->constant, factor, id};
}

Term term_add(Numbers *numbers, Term a, Term b) {
    if (term_is_constant(a) && fits_term(0, a.offset + b.offset))
        return term_plus(b, a.offset);
    if (term_is_constant(b) && fits_term(0, a.offset + b.offset))
        return term_plus(a, b.offset);
    // Two expanded terms still fit one form when they are compared.
    enum { MOST_ADDENDS = LINEAR_CAPACITY / 2 };
    Term terms[] = {a, b};
    Bounds bounds = sum_bounds(numbers, terms, 2);
    Linear form;
    if (terms_to_linear(numbers->symbols, terms, 2, true, &form) && form.count <= MOST_ADDENDS)
        return term_of_linear(numbers, &form, &bounds);
    return term_unrelated(numbers, &bounds);
}

Term term_times(Numbers *numbers, Term term, int64_t factor) {
    if (factor == 0)
        return term_constant(0);
    Range offset = range_scale(range_point(term.offset), factor);
    if (range_is_point(offset) && fits_term((Integer)term.scale * factor, offset.low))
        return (Term){offset.low, term.scale * factor, term.symbol};
    Bounds bounds = term_bounds(numbers, term);
    bounds = bounds_affine(&bounds, factor, 0);
    return term_unrelated(numbers, &bounds);
}

bool term_divide_exactly(Term term, Integer divisor, Term *quotient) {
    if (term.scale % divisor != 0 || term.offset % divisor != 0)
        return false;
    *quotient = (Term){term.offset / divisor, (int64_t)(term.scale / divisor), term.symbol};
    return true;
}
