#include "plugin/engine/interfaces/revise.h"

#include "plugin/engine/interfaces/model/conjectures.h"
#include "plugin/engine/interfaces/run/demands.h"
#include "plugin/engine/interfaces/survey/proposals.h"

enum { MOST_REVISIONS = 6, MOST_WORK_FOR_DEMANDS = 100000 };

static Breaker breaker_at(const Routine *routine, SiteId site) {
    return (Breaker){routine->file->program->sites[site].position,
                     routine->function ? routine->function->name : STATIC_INITIALISERS};
}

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
    for (Testimony *kept = best->items; kept < best->items + best->count; kept++) {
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

static bool adopt_demands(Model *model, Arena *scratch, const RunReport *report) {
    Testimonies best = {0};
    for (size_t i = 0; i < report->testimonies.count; i++)
        if (report->testimonies.items[i].kind == TESTIMONY_DEMAND)
            keep_strongest(scratch, &best, &report->testimonies.items[i]);
    bool has_adopted = false;
    for (size_t i = 0; i < best.count; i++)
        has_adopted |= adopt_demand(model, &best.items[i]);
    return has_adopted;
}

static void break_writers(const Place *member, const Routine *only) {
    for (size_t i = 0; i < member->writers.count; i++) {
        const MemberWriter *writer = &member->writers.items[i];
        if (!only || writer->routine == only) {
            conjecture_break(writer->presence, NULL);
            conjecture_break(writer->extent, NULL);
        }
    }
}

// Even what is stated of a place is dropped if it cannot be verified.
static void give_up_place(Place *place, const Breaker *breaker) {
    Conjecture *own[] = {place->presence, place->filled, place->extent, place->range};
    for (size_t i = 0; i < COUNT_OF(own); i++)
        if (own[i])
            own[i]->is_stated = false;
    for (size_t i = 0; i < place->orders.count; i++)
        place->orders.items[i]->is_stated = false;
    place_bar(place, breaker);
}

static void note_raw_write(const Routine *routine, const Testimony *write) {
    Place *place = write->place;
    if (place->routine && !place->is_written_raw) {
        place->is_written_raw = true;
        schedule_all(place->routine->callers);
    } else if (!place->routine && !place->is_addressed) {
        Breaker breaker = breaker_at(routine, write->site);
        place->is_addressed = true;
        give_up_place(place, &breaker);
        // Only views and paths depend on it, and those only of members that some function reads.
        schedule_all(place->readers);
    }
}

// A call that may not keep a pointer's requirement gets a check. All else has to be kept to stay.
static bool is_fatal(const Testimony *duty) {
    const Conjecture *conjecture = duty->conjecture;
    if (!is_requirement(conjecture) || duty->is_refutation)
        return true;
    return conjecture->kind >= CONJECTURE_RANGE &&
           !(conjecture->is_asserted && conjecture->place->routine->is_visible);
}

static void break_by(Model *model, const Routine *routine, const Testimony *duty) {
    Conjecture *conjecture = duty->conjecture;
    if (!is_alive(conjecture) || conjecture->is_stated || !is_fatal(duty))
        return;
    Breaker breaker = breaker_at(routine, duty->site);
    conjecture_break(conjecture, &breaker);
    if (conjecture->kind == CONJECTURE_EXTENT && conjecture->form == EXTENT_COUNTED &&
        !conjecture->place->routine)
        propose_next_counter(model, conjecture->place);
}

static void note_use(Model *model, Routine *routine, const Support *support) {
    for (uint32_t i = 0; support && i < support->count; i++) {
        Conjecture *conjecture = model->conjectures.items[support->items[i]];
        routines_add(model, &conjecture->users, routine);
        if (conjecture->is_broken)
            schedule(routine);
        if (!conjecture->is_mentioned && is_requirement(conjecture))
            schedule_all(conjecture->place->routine->callers);
        conjecture->is_mentioned = true;
    }
}

static void keep_testimony(Model *model, Routine *routine, Testimony testimony) {
    if (testimony.kind == TESTIMONY_DUTY && !testimony.conjecture->id) {
        testimony.conjecture = conjecture_create(model, testimony.conjecture);
        VECTOR_PUSH(model->arena, routine->outcomes, testimony.conjecture);
        schedule_all(routine->callers);
    }
    if (testimony.kind == TESTIMONY_DUTY && testimony.conjecture->is_broken)
        return;
    if (testimony.verdict == VERDICT_PROVED)
        note_use(model, routine, testimony.support);
    if (testimony.alarm)
        testimony.alarm = arena_copy(model->arena, testimony.alarm, sizeof(Alarm));
    VECTOR_PUSH(model->arena, routine->testimonies, testimony);
}

static void add_conduct(Model *model, Routine *routine, const BitSet *history, bool runs_unknown_code) {
    Conduct *conduct = &routine->conduct;
    const BitSet *grown = bit_set_union(model->arena, conduct->history, history);
    if (grown == conduct->history && (conduct->runs_unknown_code || !runs_unknown_code))
        return;
    conduct->history =
        grown ? arena_copy(model->arena, grown, sizeof *grown + (grown->word_count * sizeof(uint64_t)))
              : NULL;
    conduct->runs_unknown_code |= runs_unknown_code;
    schedule_all(routine->callers);
}

static void give_up_requirements(Routine *callee) {
    callee->has_unchecked_callers = callee->has_loose_callers = true;
    for (uint32_t i = 0; i < callee->parameter_count; i++)
        give_up_place(callee->places[i], NULL);
    for (size_t i = 0; i < callee->paths.count; i++)
        give_up_place(callee->paths.items[i], NULL);
}

// The function counts as unknown code that keeps nothing.
static void give_up_routine(Model *model, Routine *routine) {
    routine->has_failed = routine->conduct.is_impure = true;
    routine->testimonies.count = 0;
    add_conduct(model, routine, bit_set_with(model->arena, NULL, HISTORY_UNKNOWN_CODE), true);
    schedule_all(routine->callers);
    give_up_place(result_place(routine), NULL);
    for (size_t i = 0; i < routine->outcomes.count; i++) {
        routine->outcomes.items[i]->is_stated = false;
        conjecture_break(routine->outcomes.items[i], NULL);
    }
    for (uint32_t i = 0; i < routine->parameter_count; i++)
        routine->places[i]->is_written_raw = true;
    for (size_t i = 0; i < routine->callees.count; i++)
        give_up_requirements(routine->callees.items[i]);
    for (MemberId id = 1; id < model->layouts->member_count; id++) {
        if (writer_of(member_place(model, id), routine)) {
            give_up_place(member_place(model, id), NULL);
            break_writers(member_place(model, id), routine);
        }
    }
}

static bool has_use_for(const RunReport *report, const Conjecture *extent) {
    for (size_t i = 0; extent->form != EXTENT_STRING && i < report->testimonies.count; i++) {
        const Testimony *testimony = &report->testimonies.items[i];
        if (testimony->verdict == VERDICT_PROVED
                ? support_has(testimony->support, extent->id)
                : testimony->kind == TESTIMONY_EVIDENCE && support_has(testimony->sources, extent->place->id))
            return true;
    }
    return extent->form == EXTENT_STRING && report->found_use_for_string;
}

// A buffer that seems to have a count is no string and has no fixed size, even if the count is of no use.
static void end_trials(const Routine *routine, const RunReport *report) {
    for (uint32_t i = 0; i < routine->parameter_count; i++) {
        Conjecture *extent = routine->places[i]->extent;
        if (!is_alive(extent) || !extent->is_on_trial)
            continue;
        extent->is_on_trial = false;
        if (has_use_for(report, extent))
            continue;
        conjecture_break(extent, NULL);
        if (extent->form == EXTENT_COUNTED)
            extent->place->refused_forms |= 1U << EXTENT_FIXED | (unsigned)!extent->place->is_scanned
                                                                     << EXTENT_STRING;
    }
}

static bool has_guess_on_numbers(const Model *model, const Support *basis) {
    for (uint32_t i = 0; basis && i < basis->count; i++) {
        const Conjecture *conjecture = model->conjectures.items[basis->items[i]];
        if ((conjecture->kind == CONJECTURE_RANGE || conjecture->kind == CONJECTURE_ORDER) &&
            !conjecture->is_guarantee && !conjecture->is_stated && !conjecture->is_asserted)
            return true;
    }
    return false;
}

void revise_by_report(Model *model, Routine *routine, const RunReport *report) {
    routine->run_count++;
    routine->last_work = report->work;
    routine->total_work += report->work;
    if (report->has_failed) {
        give_up_routine(model, routine);
        return;
    }
    add_conduct(model, routine, report->history, report->has_run_unknown_code);
    end_trials(routine, report);
    // What fails now may hold under the new conjectures.
    if (routine->total_work < MOST_WORK_FOR_DEMANDS &&
        adopt_demands(model, routine->file->analyzer->world.symbols.space.arena, report)) {
        schedule(routine);
        return;
    }
    const Testimonies *all = &report->testimonies;
    for (const Testimony *testimony = all->items; testimony < all->items + all->count; testimony++) {
        if (testimony->kind == TESTIMONY_RAW_WRITE)
            note_raw_write(routine, testimony);
        else if (testimony->kind == TESTIMONY_DUTY && testimony->verdict != VERDICT_PROVED)
            break_by(model, routine, testimony);
    }
    routine->testimonies.count = 0;
    for (const Testimony *testimony = all->items; testimony < all->items + all->count; testimony++)
        if (testimony->kind <= TESTIMONY_DUTY)
            keep_testimony(model, routine, *testimony);
    routine->basis = report->basis;
    routine->guesses_numbers = has_guess_on_numbers(model, report->basis);
    note_use(model, routine, report->basis);
}
