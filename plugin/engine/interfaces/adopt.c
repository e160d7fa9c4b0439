#include "plugin/engine/interfaces/adopt.h"

#include "plugin/engine/interfaces/model/conjectures.h"
#include "plugin/engine/interfaces/run/demands.h"
#include "plugin/engine/interfaces/survey/proposals.h"

enum { MOST_REVISIONS = 6 };

static Integer bytes_of(const Conjecture *fixed) {
    return (Integer)fixed->count * fixed->element_size;
}

// Two casts of one pointer contradict each other, which leaves it its declared type.
static void refuse_casts(Model *model, Place *place) {
    Conjecture by_type;
    place->refuses_casts = true;
    if (default_extent(place, &by_type)) {
        by_type.is_default = !place->routine;
        conjecture_adopt(model, &by_type);
    } else {
        conjecture_break(place->extent, NULL);
    }
}

static bool may_have_extent(const Conjecture *proposal) {
    const Place *place = proposal->place;
    bool is_cast = proposal->record != place->type.record;
    return !(place->refused_forms >> proposal->form & 1) &&
           !(is_cast && proposal->record && place->refuses_casts) &&
           !(proposal->form == EXTENT_SPAN && place->subject.kind != SUBJECT_RESULT &&
             is_alive(proposal->other->extent) && proposal->other->extent->form != EXTENT_FIXED);
}

static bool adopt_demanded_extent(Model *model, const Conjecture *proposal, unsigned weight) {
    Place *place = proposal->place;
    const Conjecture *current = is_alive(place->extent) ? place->extent : NULL;
    if (!may_have_extent(proposal) || (current && (current->is_stated || current->form != EXTENT_FIXED)))
        return false;
    if (current && proposal->form == EXTENT_FIXED) {
        bool are_casts = current->record && proposal->record && current->record != place->type.record &&
                         current->record != proposal->record;
        if (are_casts && bytes_of(proposal) != bytes_of(current)) {
            refuse_casts(model, place);
            return true;
        }
        if (bytes_of(proposal) <= bytes_of(current))
            return false;
    } else if (current && weight <= WEIGHT_NEIGHBOUR && place->type.record) {
        return false;
    }
    if (proposal->form == EXTENT_SPAN && place->subject.kind != SUBJECT_RESULT) {
        conjecture_break(proposal->other->extent, NULL);
        proposal->other->refused_forms = ~0U;
    }
    adopt_extent(model, proposal);
    return true;
}

static bool adopt_demanded_range(Model *model, const Conjecture *proposal) {
    const Place *place = proposal->place;
    const Conjecture *current = place->range;
    Conjecture range = *proposal;
    bool is_growth = range.has_grown_down || range.has_grown_up;
    if (current && (current->is_broken || current->is_stated || current->is_asserted))
        return false;
    // Code that tests a value claims to handle all that no writer rules out.
    if (!range.is_asserted &&
        ((place->is_tested && !place->writers.count) || model->records[place->record].is_laid_over_bytes))
        return false;
    if (!place->routine)
        range.range = range_join(range.range, range_point(0));
    if (current && !is_growth) {
        range = *current;
        range.range.low =
            current->has_grown_down
                ? current->range.low
                : integer_max(current->range.low,
                              place->routine ? proposal->range.low : integer_min(proposal->range.low, 0));
        range.range.high =
            current->has_grown_up
                ? current->range.high
                : integer_min(current->range.high,
                              place->routine ? proposal->range.high : integer_max(proposal->range.high, 0));
    }
    if (!place->type.is_signed && range.range.low == INTEGER_MIN)
        range.range.low = 0;
    Range type = range_of_type((unsigned)place->type.size * 8, place->type.is_signed);
    if (range_is_empty(range.range) || (range_is_point(range.range) && !range.is_asserted) ||
        range_includes(range.range, type) || (current && range_equal(current->range, range.range)))
        return false;
    return conjecture_adopt(model, &range);
}

static bool adopt_demand(Model *model, const Testimony *demand) {
    const Conjecture *proposal = demand->conjecture;
    Place *place = proposal->place;
    const Routine *routine = place->routine;
    bool is_required = routine && place->subject.kind != SUBJECT_RESULT;
    if (place->is_barred || place->revisions >= MOST_REVISIONS ||
        (routine && (!routine->has_body || routine->has_failed)) ||
        (is_required && routine->has_unchecked_callers))
        return false;
    bool is_adopted = false;
    if (proposal->kind == CONJECTURE_EXTENT)
        is_adopted = adopt_demanded_extent(model, proposal, demand->weight);
    else if (proposal->kind == CONJECTURE_RANGE)
        is_adopted = adopt_demanded_range(model, proposal);
    else if (proposal->kind == CONJECTURE_ORDER || !place->presence ||
             (is_alive(place->presence) && !place->presence->is_asserted && !place->presence->is_stated))
        is_adopted = conjecture_adopt(model, proposal);
    place->revisions += is_adopted;
    return is_adopted;
}

// Of two ranges that are wanted, the one that both allow; of two that writers reach, the one that has both.
static void combine_ranges(Conjecture *kept, const Conjecture *other) {
    bool is_growth = kept->has_grown_down || kept->has_grown_up;
    Range both = is_growth ? range_join(kept->range, other->range) : range_meet(kept->range, other->range);
    kept->range = range_is_empty(both) ? kept->range : both;
    kept->has_grown_down |= other->has_grown_down;
    kept->has_grown_up |= other->has_grown_up;
}

static void keep_strongest(Arena *arena, Testimonies *best, const Testimony *demand) {
    const Conjecture *proposal = demand->conjecture;
    if (proposal->kind == CONJECTURE_EXTENT && !may_have_extent(proposal))
        return;
    for (Testimony *kept = best->items; kept && kept < best->items + best->count; kept++) {
        if (kept->conjecture->place != proposal->place || kept->conjecture->kind != proposal->kind)
            continue;
        if (demand->weight > kept->weight ||
            (demand->weight == kept->weight && proposal->form == EXTENT_FIXED &&
             bytes_of(proposal) > bytes_of(kept->conjecture)))
            *kept = *demand;
        else if (demand->weight == kept->weight && proposal->kind == CONJECTURE_RANGE)
            combine_ranges(kept->conjecture, proposal);
        return;
    }
    VECTOR_PUSH(arena, *best, *demand);
}

bool adopt_demands(Model *model, Arena *scratch, const Testimonies *testimonies) {
    Testimonies best = {0};
    for (size_t i = 0; i < testimonies->count; i++)
        if (testimonies->items[i].kind == TESTIMONY_DEMAND)
            keep_strongest(scratch, &best, &testimonies->items[i]);
    bool has_adopted = false;
    for (size_t i = 0; i < best.count; i++)
        has_adopted |= adopt_demand(model, &best.items[i]);
    return has_adopted;
}
