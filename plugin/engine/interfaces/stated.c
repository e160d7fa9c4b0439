#include "plugin/engine/interfaces/stated.h"

#include "plugin/engine/interfaces/model/conjectures.h"
#include "plugin/engine/interfaces/survey/conduct.h"
#include "plugin/program/contracts/stated.h"
#include "plugin/program/interfaces/subject.h"
#include "plugin/program/interfaces/text.h"

#include <string.h>

static Place *place_of_subject(Model *model, const Routine *routine, const Subject *subject) {
    if (subject->kind == SUBJECT_NONE)
        return NULL;
    if (subject->kind == SUBJECT_MEMBER || !routine)
        return member_place(model, subject->index);
    Place *place =
        subject->kind == SUBJECT_RESULT ? result_place(routine) : routine->places[subject->index - 1];
    for (uint32_t i = 0; place && i < subject->hop_count; i++)
        place = place_after_hop(model, place, &subject->hops[i]);
    return place;
}

static RecordId record_of_elements(const Model *model, const Clause *clause) {
    return clause->element_name ? record_named(model->layouts, clause->element_name) : 0;
}

static void state_pointer(Model *model, const Clause *clause, Place *place, Place *other) {
    Conjecture stated = {.kind = CONJECTURE_EXTENT,
                         .place = place,
                         .other = other,
                         .form = clause->extent,
                         .count = clause->count,
                         .element_size =
                             clause->extent == EXTENT_SPAN ? element_size_of(place) : clause->element_size,
                         .element_name = clause->element_name,
                         .is_stated = true};
    Conjecture by_type;
    stated.is_default = default_extent(place, &by_type) && stated.form == EXTENT_FIXED && stated.count == 1 &&
                        stated.element_size == by_type.element_size;
    stated.record = stated.is_default ? by_type.record : record_of_elements(model, clause);
    if (clause->extent != EXTENT_ANY && conjecture_adopt(model, &stated) && other &&
        clause->presence != PRESENCE_ANY &&
        !(clause->extent == EXTENT_SPAN && place->subject.kind == SUBJECT_RESULT))
        conjecture_adopt(
            model,
            &(Conjecture){.kind = CONJECTURE_FILLED, .place = place, .other = other, .is_stated = true});
    if (clause->presence == PRESENCE_ALWAYS)
        conjecture_adopt(
            model,
            &(Conjecture){.kind = CONJECTURE_PRESENT, .place = place, .is_stated = true, .is_default = true});
}

static bool state_outcome(Model *model, Routine *routine, const Clause *clause, Place *place, Place *other) {
    bool is_presence =
        clause->kind == CLAUSE_POINTER && clause->extent == EXTENT_ANY && clause->presence == PRESENCE_ALWAYS;
    if (place->member || (other && (other->subject.kind != SUBJECT_PARAMETER || clause->other.is_pointee)) ||
        (!is_presence && clause->kind == CLAUSE_POINTER))
        return false;
    ConjectureKind on_numbers = other ? CONJECTURE_ORDER : CONJECTURE_RANGE;
    Conjecture outcome = {.range = is_presence ? range_point(1) : clause->range,
                          .kind = is_presence ? CONJECTURE_PRESENT : on_numbers,
                          .place = place,
                          .other = other,
                          .when = clause->when,
                          .is_guarantee = true,
                          .is_pointee = clause->subject.is_pointee,
                          .is_signed = other ? other->type.is_signed : clause->range.low < 0,
                          .is_stated = true};
    VECTOR_PUSH(model->arena, routine->outcomes, conjecture_create(model, &outcome));
    return true;
}

static bool names_hooked(const Clause *clause, const Place *hook) {
    for (size_t i = 0; i < hook->hooked.count; i++) {
        bool is_named = false;
        for (uint32_t j = 0; j < clause->callee_count; j++)
            is_named |= strcmp(clause->callees[j], hook->hooked.items[i]->owner.name) == 0;
        if (!is_named)
            return false;
    }
    return clause->callee_count == hook->hooked.count;
}

static bool state_on_place(Model *model, Routine *routine, const Clause *clause, Place *place, Place *other) {
    bool is_result_pointer =
        clause->kind == CLAUSE_POINTER && place->subject.kind == SUBJECT_RESULT && clause->when != WHEN_ZERO;
    if (routine && clause->is_guarantee && !is_result_pointer)
        return state_outcome(model, routine, clause, place, other);
    if (other && (place->member || other->member || other->subject.kind == SUBJECT_RESULT))
        return false;
    // What is written through its address, or through a union, could not be verified.
    if (!place->routine && (place->is_barred || (other && other->is_barred)))
        return true;
    Clause pointer = *clause;
    pointer.presence = clause->when == WHEN_NONZERO ? PRESENCE_ANY : clause->presence;
    if (clause->kind == CLAUSE_POINTER || clause->kind == CLAUSE_CALLS)
        state_pointer(model, &pointer, place, other);
    else if (!place->member)
        conjecture_adopt(model, &(Conjecture){.range = clause->range,
                                              .kind = other ? CONJECTURE_ORDER : CONJECTURE_RANGE,
                                              .place = place,
                                              .other = other,
                                              .is_stated = true});
    if (clause->kind == CLAUSE_CALLS && place->calls && names_hooked(clause, place))
        place->calls->is_stated = true;
    return clause->kind == CLAUSE_POINTER || clause->kind == CLAUSE_CALLS || !place->member;
}

static bool state_clause(Model *model, Routine *routine, const ClauseOwner *owner, const Clause *clause) {
    if (clause->kind == CLAUSE_SEPARATE) {
        model->records[owner->record].separate->is_stated = true;
        return true;
    }
    Place *place = place_of_subject(model, routine, &clause->subject),
          *other = place_of_subject(model, routine, &clause->other);
    return place && state_on_place(model, routine, clause, place, other);
}

static const char *state_from_files(Model *model, Routine *routine, const ClauseOwner *owner,
                                    Contracts *contracts) {
    Interface interface = {.owner = *owner};
    const char *problem =
        stated_has_clauses(contracts)
            ? stated_clauses(model->arena, contracts, routine && routine->has_body, &interface)
            : NULL;
    for (size_t i = 0; !problem && i < interface.clauses.count; i++)
        if (!state_clause(model, routine, owner, &interface.clauses.items[i]))
            problem = arena_format(
                model->arena, "%s: the clause '%s' of '%s' has a form that cannot be verified",
                interface.clauses.items[i].origin ? interface.clauses.items[i].origin : "contracts",
                clause_text(model->arena, owner, &interface.clauses.items[i]), owner->name);
    return problem;
}

static void state_from_source(Model *model, Place *place, const StatedSize *size, Place *counter) {
    if (!place_is_pointer(place) || size->factor || (counter && !place_is_integer(counter)) ||
        place->is_barred || (counter && counter->is_barred))
        return;
    Clause clause = {.kind = CLAUSE_POINTER,
                     .count = size->count,
                     .element_size = size->counts_bytes ? 1 : element_size_of(place)};
    clause.element_name = clause.element_size > 1 ? place->type.pointee_name : NULL;
    if (counter || size->count)
        clause.extent = counter ? EXTENT_COUNTED : EXTENT_FIXED;
    else if (size->is_string)
        clause.extent = EXTENT_STRING;
    if (size->is_nonnull)
        clause.presence = PRESENCE_ALWAYS;
    else if (counter && !size->may_be_null && place->subject.kind != SUBJECT_RESULT)
        clause.presence = PRESENCE_UNLESS_EMPTY;
    state_pointer(model, &clause, place, counter);
}

// The file's own analysis checks and trusts the fixed sizes of a function that has no body.
static void state_signature(Model *model, const Routine *routine) {
    const Signature *signature = routine->owner.signature;
    for (uint32_t i = 0; i <= routine->parameter_count; i++) {
        const StatedSize *size =
            i < routine->parameter_count ? &signature->parameters[i].stated : &signature->result.stated;
        bool is_known =
            !routine->has_body && (i == routine->parameter_count || (!size->counter && !size->is_string));
        if (!is_known && size->counter <= routine->parameter_count && !contract_for(routine->file, routine))
            state_from_source(model, routine->places[i], size,
                              size->counter ? routine->places[size->counter - 1] : NULL);
    }
}

const char *adopt_stated(Model *model) {
    const Layouts *layouts = model->layouts;
    const char *problem = NULL;
    for (MemberId id = 1; id < layouts->member_count; id++) {
        const StatedSize *size = &layouts->members[id].stated;
        state_from_source(model, member_place(model, id), size,
                          size->counter ? member_place(model, size->counter) : NULL);
    }
    for (RecordId id = 1; !problem && id < layouts->record_count; id++)
        problem =
            state_from_files(model, NULL, &(ClauseOwner){layouts, layouts->records[id].name, NULL, id, NULL},
                             model->files->input->settings->contracts);
    for (size_t i = 0; !problem && i < model->routines.count; i++) {
        Routine *routine = model->routines.items[i];
        if (!routine->function || routine->has_unchecked_callers)
            continue;
        state_signature(model, routine);
        problem =
            state_from_files(model, routine, &routine->owner, routine->file->input->settings->contracts);
    }
    return problem;
}

bool has_stated(const Model *model) {
    for (size_t i = 0; i < model->conjectures.count; i++)
        if (model->conjectures.items[i]->is_stated)
            return true;
    return false;
}
