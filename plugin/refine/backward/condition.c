#include "plugin/refine/backward/condition.h"

enum {
    MOST_ALTERNATIVES = 4, // more are joined into one
    HUGE_BITS = 30,
};

typedef struct {
    BackwardSearch *search;
    Conjunction forms;
} ConditionCollector;

// A form that only huge values break mostly says that there was no overflow before, and is left out.
static bool collect_form(void *context, const Linear *form) {
    ConditionCollector *collector = context;
    if (form->constant > -((Integer)1 << HUGE_BITS))
        VECTOR_PUSH(collector->search->space.arena, collector->forms, *form);
    return true;
}

static Conjunction forms_of(BackwardSearch *search, const Points *points) {
    ConditionCollector collector = {search, {0}};
    for (Dimension d = 1; d <= search->slice.dimension_count; d++) {
        Range range = points->ranges[d], universe = search->slice.axes[d].universe;
        if (range.low > universe.low)
            collect_form(&collector, &(Linear){range.low, {-1}, {d}, 1});
        if (range.high < universe.high)
            collect_form(&collector, &(Linear){-range.high, {1}, {d}, 1});
    }
    if (points->relations)
        search->space.domain->each_constraint(points->relations, NULL, collect_form, &collector);
    return collector.forms;
}

// Where all forms hold, but for the one at `excepted`.
static Points *points_where(BackwardSearch *search, const Conjunction *forms, size_t excepted) {
    Points *points = points_all(search);
    for (size_t i = 0; i < forms->count; i++)
        if (i != excepted)
            points = points_assume(search, points, &forms->items[i]);
    return points;
}

static bool follows_from_others(BackwardSearch *search, const Conjunction *forms, size_t index) {
    Points *points = points_where(search, forms, index);
    return points && points_bound(search, points, &forms->items[index]).high <= 0;
}

static Linear over_variables(const BackwardSlice *slice, const Linear *form) {
    Linear renamed = {.constant = form->constant};
    for (uint32_t i = 0; i < form->count; i++)
        linear_add_term(&renamed, slice->axes[form->dimensions[i]].variable, form->coefficients[i]);
    return renamed;
}

static Conjunction write_forms(Arena *arena, BackwardSearch *search, Conjunction forms) {
    Conjunction written = {0};
    // Going backwards drops redundant relations before redundant bounds, which are easier to read.
    for (size_t i = forms.count; i--;)
        if (follows_from_others(search, &forms, i))
            forms.items[i] = (Linear){0};
    for (size_t i = 0; i < forms.count; i++)
        if (forms.items[i].count)
            VECTOR_PUSH(arena, written, over_variables(&search->slice, &forms.items[i]));
    return written;
}

// Those of the forms that hold of the other alternative are shared. Returns the negations of the rest.
static Conjunction share_forms(BackwardSearch *search, const Conjunction *forms, const Conjunction *other,
                               Conjunction *shared) {
    const Points *points = points_where(search, other, other->count);
    Conjunction negations = {0};
    for (size_t i = 0; i < forms->count; i++) {
        Linear negation = linear_negate(&forms->items[i]);
        negation.constant++;
        if (!points || points_bound(search, points, &forms->items[i]).high <= 0)
            VECTOR_PUSH(search->space.arena, *shared, forms->items[i]);
        else
            VECTOR_PUSH(search->space.arena, negations, negation);
    }
    return negations;
}

// Replaces the first by what both share, if that admits nothing besides them.
static bool unite(BackwardSearch *search, Conjunction *first, const Conjunction *second) {
    Conjunction shared = {0}, outside_first = share_forms(search, first, second, &shared),
                outside_second = share_forms(search, second, first, &shared);
    const Points *both = points_where(search, &shared, shared.count);
    for (size_t i = 0; both && i < outside_first.count; i++)
        for (size_t j = 0; j < outside_second.count; j++)
            if (points_assume(search,
                              points_assume(search, points_copy(search, both), &outside_first.items[i]),
                              &outside_second.items[j]))
                return false;
    *first = shared;
    return true;
}

static bool unite_two(BackwardSearch *search, Alternatives *all) {
    for (size_t i = 0; i < all->count; i++) {
        for (size_t j = i + 1; j < all->count; j++) {
            if (unite(search, &all->items[i], &all->items[j])) {
                all->items[j] = all->items[--all->count];
                return true;
            }
        }
    }
    return false;
}

static void add_alternative(BackwardSearch *search, PointsList *list, Points *points) {
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++)
        if (points_include(search, list->items[i], points))
            return;
    for (size_t i = 0; i < list->count; i++)
        if (!points_include(search, points, list->items[i]))
            list->items[kept++] = list->items[i];
    list->count = kept;
    VECTOR_PUSH(search->space.arena, *list, points);
}

static PointsList inputs_at_entries(BackwardSearch *search, const Doomed *doomed) {
    const BackwardSlice *slice = &search->slice;
    DimensionSet others = 0;
    for (Dimension d = 1; d <= slice->dimension_count; d++)
        others |= (DimensionSet)!slice->axes[d].is_input << d;
    PointsList list = {0};
    for (uint32_t stop = 0; stop < slice->stop_count; stop++) {
        const Paths *paths = &doomed->at_stops[stop];
        for (unsigned i = 0; slice->stops[stop].is_entry && i < paths->count; i++)
            add_alternative(search, &list,
                            points_forget(search, points_copy(search, paths->paths[i]), others));
    }
    return list;
}

Alternatives condition_on_inputs(Arena *arena, BackwardSearch *search, const Doomed *doomed) {
    PointsList list = inputs_at_entries(search, doomed);
    if (list.count > MOST_ALTERNATIVES)
        for (; list.count > 1; list.count--)
            list.items[0] = points_join(search, list.items[0], list.items[list.count - 1]);
    Alternatives found = {0}, alternatives = {0};
    for (size_t i = 0; i < list.count; i++)
        VECTOR_PUSH(search->space.arena, found, forms_of(search, list.items[i]));
    while (unite_two(search, &found))
        continue;
    for (size_t i = 0; i < found.count; i++) {
        Conjunction forms = write_forms(arena, search, found.items[i]);
        if (!forms.count)
            return (Alternatives){0};
        VECTOR_PUSH(arena, alternatives, forms);
    }
    return alternatives;
}
