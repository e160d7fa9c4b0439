#include "plugin/engine/interfaces/conclude.h"

#include "plugin/engine/interfaces/clauses.h"

enum { MOST_LISTED_CLAUSES = 24 };

typedef struct {
    ClauseBook book;
    uint32_t mark;
    VECTOR(OwnedClause) conditions; // of the check being concluded
} Conclusion;

static void add_conditions(Conclusion *conclusion, const Support *support, bool with_guarantees);

// What one writer keeps is no clause, but rests on some.
static void add_condition(Conclusion *conclusion, const Conjecture *conjecture) {
    ConjectureStanding *standing = &conclusion->book.standings[conjecture->id];
    standing->mark = conclusion->mark;
    for (size_t i = 0; conjecture->is_of_writer && i < standing->duties.count; i++) {
        add_conditions(conclusion, standing->duties.items[i].testimony->support, true);
        if (!conclusion->conditions.count)
            add_conditions(conclusion, standing->duties.items[i].routine->basis, true);
    }
    if (conjecture->is_of_writer || conclusion->conditions.count == MOST_LISTED_CLAUSES)
        return;
    OwnedClause owned = clause_for(&conclusion->book, conjecture);
    for (size_t i = 0; i < conclusion->conditions.count; i++)
        if (conclusion->conditions.items[i].clause == owned.clause)
            return;
    VECTOR_PUSH(conclusion->book.model->arena, conclusion->conditions, owned);
}

static void add_conditions(Conclusion *conclusion, const Support *support, bool with_guarantees) {
    for (uint32_t i = 0; support && i < support->count; i++) {
        const Conjecture *conjecture = conclusion->book.model->conjectures.items[support->items[i]];
        const ConjectureStanding *standing = &conclusion->book.standings[conjecture->id];
        if (!standing->is_grounded && standing->mark != conclusion->mark &&
            (with_guarantees || !conjecture->is_guarantee))
            add_condition(conclusion, conjecture);
    }
}

// A call is a check of all that the callee requires. Other duties show only where they fail what is stated.
static bool is_shown(const Conclusion *conclusion, const Testimony *duty) {
    const Conjecture *conjecture = duty->conjecture;
    return conclusion->book.standings[conjecture->id].is_needed &&
           (is_requirement(conjecture) || duty->verdict != VERDICT_PROVED);
}

static bool counts(const Conclusion *conclusion, const Testimony *testimony, bool is_open) {
    return testimony->kind == TESTIMONY_DUTY ? is_shown(conclusion, testimony)
                                             : is_open && testimony->kind == TESTIMONY_CHECK;
}

// A check is proved outright only if all that its function's run assumed is grounded. It names the clauses
// on its own pointers, and those on numbers where it compared any.
static void conclude_closed(Conclusion *conclusion, const Routine *routine, Testimonies all, bool is_open,
                            Amendment *amendment) {
    conclusion->mark++;
    conclusion->conditions.count = conclusion->conditions.capacity = 0;
    conclusion->conditions.items = NULL;
    bool needs_numbers = false;
    for (size_t i = 0; i < all.count; i++) {
        if (counts(conclusion, &all.items[i], is_open)) {
            add_conditions(conclusion, all.items[i].support, true);
            needs_numbers |= all.items[i].needs_numbers;
        }
    }
    if (needs_numbers || !conclusion->conditions.count)
        add_conditions(conclusion, routine->basis, false);
    if (!conclusion->conditions.count)
        add_conditions(conclusion, routine->basis, true);
    amendment->verdict = conclusion->conditions.count ? VERDICT_UNPROVED : VERDICT_PROVED;
    amendment->proved_if = conclusion->conditions.items;
    amendment->proved_if_count = conclusion->conditions.count;
}

static const Conjecture *broken_order_on(const Place *pointer, const Place *count) {
    const Conjecture *found = NULL;
    for (size_t i = 0; i < pointer->pairings.count; i++) {
        const Conjectures *orders = &pointer->pairings.items[i].other->orders;
        for (size_t j = 0; pointer->pairings.items[i].is_index && j < orders->count; j++) {
            const Conjecture *order = orders->items[j];
            // Where the weaker one holds, the strict one was only a try.
            if (order->other == count && !order->breaker.function && order->range.high == 0 && !found)
                break;
            if (order->other == count && order->breaker.function &&
                (!found || order->range.high < found->range.high))
                found = order;
        }
    }
    return found;
}

// A size that was only tried, after the likely ones, is no cause.
static const Conjecture *broken_for(const Place *place, Rule rule) {
    const Conjecture *own = rule == RULE_NULL_DEREFERENCE ? place->presence : place->extent;
    if (own && own->is_broken && own->breaker.function) {
        bool is_likely =
            rule == RULE_NULL_DEREFERENCE || own->form != EXTENT_FIXED || (own->record && !place->is_indexed);
        return is_likely ? own : NULL;
    }
    if (rule == RULE_OUT_OF_BOUNDS && has_form(own, EXTENT_COUNTED) && !place->routine)
        return broken_order_on(place, own->other);
    return place->member ? broken_for(place->member, rule) : NULL;
}

static void name_breaker(const Conclusion *conclusion, const Testimony *failure, Amendment *amendment) {
    for (uint32_t i = 0; failure->sources && i < failure->sources->count && !amendment->breaker_name; i++) {
        const Conjecture *broken =
            broken_for(conclusion->book.model->places.items[failure->sources->items[i]], failure->rule);
        if (broken) {
            amendment->broken = clause_for(&conclusion->book, broken);
            amendment->breaker = broken->breaker.position;
            amendment->breaker_name = broken->breaker.function;
        }
    }
}

static const Alarm *evidence_among(Testimonies all) {
    for (size_t i = 0; i < all.count; i++)
        if (all.items[i].kind == TESTIMONY_EVIDENCE)
            return all.items[i].alarm;
    return NULL;
}

static void conclude_failed(const Conclusion *conclusion, const Routine *routine, const Testimony *failure,
                            Amendment *amendment) {
    bool is_duty = failure->kind == TESTIMONY_DUTY;
    bool may_warn = routine->may_warn || (is_duty && failure->conjecture->is_stated);
    amendment->alarm =
        is_duty || !may_warn ? NULL : evidence_among(testimonies_at(routine, failure->site, failure->rule));
    amendment->verdict = amendment->alarm || (may_warn && failure->verdict >= VERDICT_WARNING)
                             ? VERDICT_WARNING
                             : VERDICT_UNPROVED;
    if (is_duty)
        amendment->required = clause_for(&conclusion->book, failure->conjecture);
    name_breaker(conclusion, failure, amendment);
}

// Returns false if the check stays as it is.
static bool conclude_check(Conclusion *conclusion, const Routine *routine, bool is_open,
                           Amendment *amendment) {
    Testimonies all = testimonies_at(routine, amendment->site, amendment->rule);
    const Testimony *worst = NULL;
    for (size_t i = 0; i < all.count; i++)
        if (counts(conclusion, &all.items[i], is_open) && (!worst || all.items[i].verdict > worst->verdict))
            worst = &all.items[i];
    if (worst && worst->verdict != VERDICT_PROVED) {
        conclude_failed(conclusion, routine, worst, amendment);
        return !is_open || amendment->verdict == VERDICT_WARNING || amendment->breaker_name;
    }
    if (!worst && (!is_open || routine->guesses_numbers))
        return false;
    if (!is_open)
        amendment->required = clause_for(&conclusion->book, worst->conjecture);
    conclude_closed(conclusion, routine, all, is_open, amendment);
    return true;
}

static void conclude_open_checks(Conclusion *conclusion, const InferenceFile *file, FileAmendments *result,
                                 uint16_t *done) {
    for (const OpenCheck *check = file->input->open;
         check && check < file->input->open + file->input->open_count; check++) {
        const Routine *routine = routine_at(file, check->site);
        Amendment amendment = {.site = check->site, .rule = check->rule};
        done[check->site] |= (uint16_t)(1U << check->rule);
        if (routine && has_testified(routine) &&
            (check->verdict == VERDICT_UNPROVED || closes(routine, check)) &&
            conclude_check(conclusion, routine, true, &amendment) &&
            (check->verdict == VERDICT_UNPROVED || amendment.verdict == VERDICT_PROVED ||
             amendment.proved_if_count))
            VECTOR_PUSH(conclusion->book.model->arena, result->amendments, amendment);
    }
}

static void conclude_duties(Conclusion *conclusion, const Routine *routine, FileAmendments *result,
                            uint16_t *done) {
    for (size_t i = 0; i < routine->testimonies.count; i++) {
        const Testimony *duty = &routine->testimonies.items[i];
        Amendment amendment = {.site = duty->site, .rule = duty->rule};
        if (done[duty->site] >> duty->rule & 1)
            continue;
        done[duty->site] |= (uint16_t)(1U << duty->rule);
        if (conclude_check(conclusion, routine, false, &amendment))
            VECTOR_PUSH(conclusion->book.model->arena, result->amendments, amendment);
    }
}

Inference conclude(const Model *model) {
    Conclusion conclusion = {.book = clause_book(model, standings_of(model))};
    Inference inference = {.files = ARENA_NEW(model->arena, FileAmendments, model->file_count)};
    uint16_t **done = ARENA_NEW(model->arena, uint16_t *, model->file_count);
    for (size_t i = 0; i < model->file_count; i++) {
        const InferenceFile *file = &model->files[i];
        done[i] = ARENA_NEW(model->arena, uint16_t, file->program->site_count);
        inference.files[i].world = file->analyzer ? &file->analyzer->world : NULL;
        conclude_open_checks(&conclusion, file, &inference.files[i], done[i]);
    }
    for (size_t i = 0; i < model->order.count; i++) {
        size_t file = (size_t)(model->order.items[i]->file - model->files);
        conclude_duties(&conclusion, model->order.items[i], &inference.files[file], done[file]);
    }
    inference.in_use = interfaces_in_use(&conclusion.book);
    inference.to_state = interfaces_to_state(&conclusion.book);
    return inference;
}
