#include "plugin/analysis/backward/condition.h"

// More than these are joined into one.
enum { MOST_ALTERNATIVES = 3 };

typedef struct {
    Arena *arena;
    Search *search;
    Conjunction forms;
    Points *said; // where the forms so far hold
} Writer;

// Leaves out what the types and the earlier forms imply.
static bool write_form(void *context, const Linear *form) {
    Writer *writer = context;
    if (!writer->said || points_bound(writer->search, writer->said, form).high <= 0)
        return true;
    Linear renamed = {.constant = form->constant};
    for (uint32_t i = 0; i < form->count; i++)
        if (!linear_add_term(&renamed, writer->search->slice.axes[form->dimensions[i]].variable,
                             form->coefficients[i]))
            return true;
    VECTOR_PUSH(writer->arena, writer->forms, renamed);
    writer->said = points_assume(writer->search, writer->said, form);
    return true;
}

// A bound this near to the end of a wide type mostly follows from a relation or from the lack of overflow.
static bool is_near_end(Integer bound, Integer end, Range universe) {
    return (bound > end ? bound - end : end - bound) < (universe.high - universe.low) >> 16 && end != 0;
}

static void write_bounds(Writer *writer, const Points *points, Dimension d) {
    Range range = points->ranges[d], universe = writer->search->slice.axes[d].universe;
    if (!is_near_end(range.low, universe.low, universe))
        write_form(writer, &(Linear){range.low, {-1}, {d}, 1});
    if (!is_near_end(range.high, universe.high, universe))
        write_form(writer, &(Linear){-range.high, {1}, {d}, 1});
}

static Conjunction write_points(Arena *arena, Search *search, const Points *points) {
    Writer writer = {arena, search, {0}, points_all(search)};
    for (Dimension d = 1; d <= search->slice.dimension_count; d++)
        write_bounds(&writer, points, d);
    if (points->relations)
        search->space.domain->each_constraint(points->relations, NULL, write_form, &writer);
    return writer.forms;
}

static void add_alternative(Search *search, PointsList *list, Points *points) {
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

static PointsList inputs_at_entries(Search *search, const Doomed *doomed) {
    const Slice *slice = &search->slice;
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

Alternatives condition_on_inputs(Arena *arena, Search *search, const Doomed *doomed) {
    PointsList list = inputs_at_entries(search, doomed);
    if (list.count > MOST_ALTERNATIVES)
        for (; list.count > 1; list.count--)
            list.items[0] = points_join(search, list.items[0], list.items[list.count - 1]);
    Alternatives alternatives = {0};
    for (size_t i = 0; i < list.count; i++) {
        Conjunction forms = write_points(arena, search, list.items[i]);
        if (!forms.count)
            return (Alternatives){0};
        VECTOR_PUSH(arena, alternatives, forms);
    }
    return alternatives;
}
