#include "plugin/engine/interfaces/survey/proposals.h"

#include "plugin/engine/interfaces/model/conjectures.h"
#include "plugin/engine/interfaces/model/names.h"

#include <string.h>

enum { LEAST_SCORE = 2, MOST_COUNTERS = 2 };

void adopt_extent(Model *model, const Conjecture *extent) {
    Place *place = extent->place;
    // A parameter that is tested may be null with any length.
    if (conjecture_adopt(model, extent) && extent->other && !(place->routine && place->is_tested) &&
        !(extent->form == EXTENT_SPAN && place->subject.kind == SUBJECT_RESULT))
        conjecture_adopt(model,
                         &(Conjecture){.kind = CONJECTURE_FILLED, .place = place, .other = extent->other});
}

static Conjecture extent_up_to(Place *pointer, ExtentForm form, Place *other) {
    return (Conjecture){.kind = CONJECTURE_EXTENT,
                        .place = pointer,
                        .other = other,
                        .form = form,
                        .element_size = element_size_of(pointer),
                        .element_name = pointer->type.pointee_size > 1 ? pointer->type.pointee_name : NULL,
                        .record = pointer->type.record};
}

static bool may_be_related(const Model *model, const Place *place) {
    return !place->is_barred && (place->routine ? !place->routine->has_unchecked_callers
                                                : !model->records[place->record].is_laid_over_bytes);
}

static bool is_compared_with_index(const Place *pointer, const Place *count) {
    for (size_t i = 0; i < pointer->pairings.count; i++) {
        const Place *index = pointer->pairings.items[i].other;
        for (size_t j = 0; pointer->pairings.items[i].is_index && j < index->pairings.count; j++)
            if (index->pairings.items[j].other == count && index->pairings.items[j].is_compared)
                return true;
    }
    return false;
}

static unsigned score_of_counter(Model *model, Place *pointer, Place *count) {
    if (!place_is_integer(count) || !may_be_related(model, count))
        return 0;
    const Pairing *pairing = pairing_of(model, pointer, count);
    bool is_adjacent = count->id + 1 == pointer->id || count->id == pointer->id + 1;
    bool is_named = name_suggests_count(count->name);
    unsigned score = (pairing->counts | (is_compared_with_index(pointer, count) ? 2 : 0)) + is_named +
                     (is_named && (is_adjacent || names_share_stem(pointer->name, count->name)));
    return pairing->is_tried
               ? 0
               : score - (pairing->is_index && score > 0) - (pairing->is_index && !is_named && score > 1);
}

static void propose_order(Model *model, Place *index, Place *count, Integer most) {
    for (size_t i = 0; i < index->orders.count; i++)
        if (index->orders.items[i]->other == count && index->orders.items[i]->range.high == most)
            return;
    conjecture_adopt(
        model, &(Conjecture){
                   .kind = CONJECTURE_ORDER, .place = index, .other = count, .range = {INTEGER_MIN, most}});
}

static void propose_indices(Model *model, const Place *pointer, Place *count) {
    for (size_t i = 0; i < pointer->pairings.count; i++) {
        Pairing pairing = pointer->pairings.items[i];
        Place *index = pairing.other;
        if (index == count || !place_is_integer(index) || !may_be_related(model, index) || pairing.is_tried ||
            !(pairing.is_index || (pairing.counts & 2)))
            continue;
        bool is_compared = pairing_of(model, index, count)->is_compared;
        if (!is_compared && !index->writers.count)
            continue;
        propose_order(model, index, count, 0);
        if (pairing.is_index && is_compared && index->writers.count && !index->is_zeroed)
            propose_order(model, index, count, -1);
        if (index->type.is_signed && !index->range)
            conjecture_adopt(
                model, &(Conjecture){.kind = CONJECTURE_RANGE, .place = index, .range = {0, INTEGER_MAX}});
    }
}

static void drop_indices(const Place *pointer, const Place *count) {
    for (size_t i = 0; i < pointer->group->count; i++) {
        const Place *member = pointer->group->members[i];
        if (has_form(member->extent, EXTENT_COUNTED) && member->extent->other == count)
            return;
    }
    for (size_t i = 0; i < pointer->group->count; i++) {
        const Place *index = pointer->group->members[i];
        for (size_t j = 0; j < index->orders.count; j++)
            if (index->orders.items[j]->other == count)
                conjecture_break(index->orders.items[j], NULL);
    }
}

static bool propose_counter(Model *model, Place *pointer) {
    const Record *record = &model->layouts->records[pointer->record];
    Place *best = NULL;
    unsigned best_score = LEAST_SCORE - 1;
    for (MemberId id = record->first_member; id < record->first_member + record->member_count; id++) {
        unsigned score = score_of_counter(model, pointer, member_place(model, id));
        if (score > best_score) {
            best = member_place(model, id);
            best_score = score;
        }
    }
    if (!best || pointer->revisions++ >= MOST_COUNTERS)
        return false;
    pairing_of(model, pointer, best)->is_tried = true;
    Conjecture extent = extent_up_to(pointer, EXTENT_COUNTED, best);
    adopt_extent(model, &extent);
    if (has_form(pointer->extent, EXTENT_COUNTED))
        propose_indices(model, pointer, best);
    return true;
}

void propose_next_counter(Model *model, Place *pointer) {
    drop_indices(pointer, pointer->extent->other);
    if (model->is_guessing && !pointer->is_barred)
        propose_counter(model, pointer);
}

// Starts are 0, cursors 1 and ends 2.
static int rank_in_span(const Place *place) {
    if (name_suggests_end(place->name) && !place->is_advanced)
        return 2;
    if (place->routine)
        return place->is_accessed || place->is_indexed ? 1 : 2;
    if (place->is_advanced)
        return 1;
    return place->is_set_past_start && !place->is_accessed ? 2 : place->is_set_past_start;
}

static bool lies_below(Model *model, Place *a, Place *b) {
    if (rank_in_span(a) != rank_in_span(b))
        return rank_in_span(a) < rank_in_span(b);
    bool is_above = pairing_of(model, a, b)->is_above, is_below = pairing_of(model, b, a)->is_above;
    return is_above != is_below ? is_below : (a->id < b->id && (!a->routine || !b->is_accessed));
}

static bool leads_to(const Place *from, const Place *to) {
    while (from != to && has_form(from->extent, EXTENT_SPAN))
        from = from->extent->other;
    return from == to;
}

static void pair_by_name(Model *model, Place *pointer) {
    const Routine *routine = pointer->routine;
    Place *next =
        routine && pointer->index + 1 < routine->parameter_count ? routine->places[pointer->index + 1] : NULL;
    if (next && name_suggests_end(next->name) && strlen(next->name) > 1 && !next->is_accessed &&
        pointer->type.points_to_character && !name_suggests_end(pointer->name))
        pairing_of(model, pointer, next)->is_compared = true;
}

static void propose_span(Model *model, Place *pointer) {
    pair_by_name(model, pointer);
    Place *next = NULL;
    for (size_t i = 0; i < pointer->pairings.count; i++) {
        Place *other = pointer->pairings.items[i].other;
        if (pointer->pairings.items[i].is_compared && other->type.kind == SOURCE_POINTER &&
            place_is_pointer(other) && may_be_related(model, other) &&
            element_size_of(other) == element_size_of(pointer) && lies_below(model, pointer, other) &&
            !leads_to(other, pointer) && (!next || lies_below(model, other, next)))
            next = other;
    }
    if (next && (!pointer->routine || pointer->is_accessed || name_suggests_end(next->name))) {
        Conjecture extent = extent_up_to(pointer, EXTENT_SPAN, next);
        adopt_extent(model, &extent);
    }
}

static void propose_writers(Model *model, Place *member) {
    for (size_t i = 0; i < member->writers.count; i++) {
        MemberWriter *writer = &member->writers.items[i];
        Conjecture presence = default_presence(member), extent;
        presence.is_of_writer = true;
        writer->presence = writer->overlays ? NULL : conjecture_create(model, &presence);
        if (!writer->overlays && default_extent(member, &extent)) {
            extent.is_of_writer = true;
            writer->extent = conjecture_create(model, &extent);
        }
    }
}

static bool is_end_of_span(const Place *place) {
    for (size_t i = 0; i < place->pairings.count; i++) {
        const Conjecture *extent = place->pairings.items[i].other->extent;
        if (has_form(extent, EXTENT_SPAN) && extent->other == place)
            return true;
    }
    return false;
}

static void classify_member(Place *member) {
    enum { RARE = 8 };
    size_t overlaying = 0;
    for (size_t i = 0; i < member->writers.count; i++)
        overlaying += member->writers.items[i].overlays;
    member->is_variant = overlaying * RARE > member->writers.count;
    for (size_t i = 0; member->is_indexed && i < member->pairings.count; i++) {
        const Pairing *pairing = &member->pairings.items[i];
        member->may_be_empty |= pairing->is_cleared_too && pairing->counts;
    }
}

void propose_all(Model *model) {
    for (size_t i = 1; model->is_guessing && i < model->places.count; i++) {
        Place *place = model->places.items[i];
        if (place->type.kind != SOURCE_POINTER || !place_is_pointer(place) || place->extent ||
            !may_be_related(model, place))
            continue;
        if (place->routine || !place->is_indexed || place->is_advanced || !propose_counter(model, place))
            propose_span(model, place);
    }
    for (size_t i = 1; i < model->places.count; i++) {
        Place *place = model->places.items[i];
        classify_member(place);
        if (is_end_of_span(place))
            place->refused_forms = ~0U;
        adopt_defaults(model, place);
        if (!place->routine && place_is_pointer(place))
            propose_writers(model, place);
    }
}
