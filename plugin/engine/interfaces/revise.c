#include "plugin/engine/interfaces/revise.h"

#include "plugin/engine/interfaces/adopt.h"
#include "plugin/engine/interfaces/model/conjectures.h"
#include "plugin/engine/interfaces/survey/proposals.h"

enum { MOST_WORK_FOR_DEMANDS = 100000 };

static Breaker breaker_at(const Routine *routine, SiteId site) {
    return (Breaker){routine->file->program->sites[site].position,
                     routine->function ? routine->function->name : STATIC_INITIALISERS};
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

static void unstate(const Place *owner, const Place *lost) {
    Conjecture *own[] = {owner->presence, owner->filled, owner->extent, owner->range};
    for (size_t i = 0; i < COUNT_OF(own) + owner->orders.count; i++) {
        Conjecture *conjecture = i < COUNT_OF(own) ? own[i] : owner->orders.items[i - COUNT_OF(own)];
        if (conjecture && (owner == lost || conjecture->other == lost))
            conjecture->is_stated = false;
    }
}

// Even what is stated of a place is dropped if it cannot be verified.
static void give_up_place(Place *place, const Breaker *breaker) {
    unstate(place, place);
    for (uint32_t i = 0; place->group && i < place->group->count; i++)
        unstate(place->group->members[i], place);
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
        adopt_demands(model, routine->file->analyzer->world.symbols.space.arena, &report->testimonies)) {
        schedule(routine);
        return;
    }
    const Testimonies *all = &report->testimonies;
    for (const Testimony *testimony = all->items; testimony && testimony < all->items + all->count;
         testimony++) {
        if (testimony->kind == TESTIMONY_RAW_WRITE)
            note_raw_write(routine, testimony);
        else if (testimony->kind == TESTIMONY_DUTY && testimony->verdict != VERDICT_PROVED)
            break_by(model, routine, testimony);
    }
    routine->testimonies.count = 0;
    for (const Testimony *testimony = all->items; testimony && testimony < all->items + all->count;
         testimony++)
        if (testimony->kind <= TESTIMONY_DUTY)
            keep_testimony(model, routine, *testimony);
    routine->basis = report->basis;
    routine->guesses_numbers = has_guess_on_numbers(model, report->basis);
    note_use(model, routine, report->basis);
}
