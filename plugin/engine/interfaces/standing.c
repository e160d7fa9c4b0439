#include "plugin/engine/interfaces/standing.h"

#include <stdlib.h>

static int compare_testimonies(const void *a, const void *b) {
    const Testimony *x = a, *y = b;
    uint64_t keys[][2] = {{x->site, y->site},
                          {x->rule, y->rule},

                          {x->kind, y->kind},
                          {x->conjecture ? x->conjecture->id : 0, y->conjecture ? y->conjecture->id : 0}};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

static void sort_testimonies(Routine *routine) {
    if (routine->testimonies.count)
        qsort(routine->testimonies.items, routine->testimonies.count, sizeof(Testimony), compare_testimonies);
}

Testimonies testimonies_at(const Routine *routine, SiteId site, Rule rule) {
    Testimony *all = routine->testimonies.items;
    size_t low = 0, high = routine->testimonies.count;
    while (low < high) {
        size_t middle = low + ((high - low) / 2);
        if (all[middle].site < site || (all[middle].site == site && all[middle].rule < rule))
            low = middle + 1;
        else
            high = middle;
    }
    while (high < routine->testimonies.count && all[high].site == site && all[high].rule == rule)
        high++;
    return high > low ? (Testimonies){all + low, high - low, 0} : (Testimonies){0};
}

Routine *routine_at(const InferenceFile *file, SiteId site) {
    FunctionId id = file->program->sites[site].function;
    Routine *routine = id < file->program->function_count ? file->routines[id] : NULL;
    return routine && routine->function == &file->program->functions[id] && routine->has_body ? routine
                                                                                              : NULL;
}

static bool is_in_prologue(const Routine *routine, SiteId site) {
    const Function *function = routine->function;
    for (const Edge *edge = function->edges;
         edge < function->edges + function->edge_count && edge->source < routine->prologue_end; edge++)
        if (edge->failed_assertion && edge->site == site)
            return true;
    return false;
}

bool closes(const Routine *routine, const OpenCheck *check) {
    if (!routine || !has_testified(routine) ||
        (check->verdict != VERDICT_UNPROVED &&
         !(check->verdict == VERDICT_WARNING && check->is_from_root && check->rule == RULE_ASSERTION &&
           is_in_prologue(routine, check->site))))
        return false;
    Testimonies all = testimonies_at(routine, check->site, check->rule);
    bool is_reached = false;
    for (size_t i = 0; i < all.count; i++) {
        if (all.items[i].kind == TESTIMONY_CHECK && all.items[i].verdict != VERDICT_PROVED)
            return false;
        is_reached |= all.items[i].kind == TESTIMONY_CHECK;
    }
    return is_reached || !routine->guesses_numbers;
}

typedef struct {
    const Model *model;
    ConjectureStanding *standings;
    Conjectures pending;
} NeedWalk;

static void need(NeedWalk *walk, Conjecture *conjecture) {
    if (walk->standings[conjecture->id].is_needed)
        return;
    walk->standings[conjecture->id].is_needed = walk->standings[conjecture->id].is_grounded = true;
    VECTOR_PUSH(walk->model->arena, walk->pending, conjecture);
}

static void need_all(NeedWalk *walk, const Support *support) {
    for (uint32_t i = 0; support && i < support->count; i++)
        need(walk, walk->model->conjectures.items[support->items[i]]);
}

static void need_for_checks(NeedWalk *walk, const InferenceFile *file) {
    for (const OpenCheck *check = file->input->open;
         check && check < file->input->open + file->input->open_count; check++) {
        const Routine *routine = routine_at(file, check->site);
        if (!closes(routine, check))
            continue;
        Testimonies all = testimonies_at(routine, check->site, check->rule);
        need_all(walk, routine->basis);
        for (size_t i = 0; i < all.count; i++)
            if (all.items[i].kind == TESTIMONY_CHECK)
                need_all(walk, all.items[i].support);
    }
}

static void need_for_duties(NeedWalk *walk) {
    for (size_t i = 0; i < walk->pending.count; i++) {
        const Conjecture *conjecture = walk->pending.items[i];
        const ConjectureStanding *standing = &walk->standings[conjecture->id];
        if (conjecture->kind == CONJECTURE_FILLED)
            need(walk, conjecture->place->extent);
        for (const Duty *duty = standing->duties.items;
             duty && duty < standing->duties.items + standing->duties.count; duty++) {
            if (duty->testimony->verdict == VERDICT_PROVED) {
                need_all(walk, duty->testimony->support);
                need_all(walk, duty->routine->basis);
            }
        }
    }
}

bool needs_stating(const ConjectureStanding *standings, const Conjecture *conjecture) {
    if (conjecture->is_stated || conjecture->is_guarantee || conjecture->is_of_writer)
        return false;
    return !is_requirement(conjecture) || !routine_is_internal(conjecture->place->routine) ||
           standings[conjecture->id].is_left_open;
}

static bool is_grounded(const ConjectureStanding *standings, const Support *support) {
    for (uint32_t i = 0; support && i < support->count; i++)
        if (!standings[support->items[i]].is_grounded)
            return false;
    return true;
}

static bool stays_grounded(const ConjectureStanding *standings, const Conjecture *conjecture) {
    const ConjectureStanding *standing = &standings[conjecture->id];
    for (size_t i = 0; !conjecture->is_stated && i < standing->duties.count; i++)
        if (!is_grounded(standings, standing->duties.items[i].testimony->support) ||
            !is_grounded(standings, standing->duties.items[i].routine->basis))
            return false;
    return !needs_stating(standings, conjecture);
}

// The greatest fixpoint, since functions that call each other keep each other's requirements.
static void ground(const NeedWalk *walk) {
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t i = walk->pending.count; i-- > 0;) {
            ConjectureStanding *standing = &walk->standings[walk->pending.items[i]->id];
            if (standing->is_grounded && !stays_grounded(walk->standings, walk->pending.items[i])) {
                standing->is_grounded = false;
                has_changed = true;
            }
        }
    }
}

static void list_duties(const Model *model, ConjectureStanding *standings, const Routine *routine) {
    for (size_t i = 0; i < routine->testimonies.count; i++) {
        const Testimony *duty = &routine->testimonies.items[i];
        if (duty->kind != TESTIMONY_DUTY)
            continue;
        ConjectureStanding *standing = &standings[duty->conjecture->id];
        VECTOR_PUSH(model->arena, standing->duties, (Duty){routine, duty});
        standing->is_left_open |= duty->verdict != VERDICT_PROVED;
    }
}

// The checks that the requirement closes in its own function, or SIZE_MAX if more than checks rests on it.
static size_t count_uses(const ConjectureStanding *standings, const Conjecture *conjecture) {
    const Routine *routine = conjecture->place->routine;
    const Testimony *last = NULL;
    size_t count = 0;
    if (support_has(routine->basis, conjecture->id))
        return SIZE_MAX;
    for (const Testimony *use = routine->testimonies.items;
         use && use < routine->testimonies.items + routine->testimonies.count; use++) {
        if (use->verdict != VERDICT_PROVED ||
            (use->conjecture && !standings[use->conjecture->id].is_needed) ||
            !support_has(use->support, conjecture->id))
            continue;
        if (use->conjecture && !is_requirement(use->conjecture))
            return SIZE_MAX;
        count += !last || last->site != use->site;
        last = use;
    }
    return count;
}

static size_t count_open_calls(const ConjectureStanding *standing) {
    size_t count = 0;
    for (size_t i = 0; i < standing->duties.count; i++) {
        if (standing->duties.items[i].testimony->verdict > VERDICT_UNPROVED)
            return 0;
        count += standing->duties.items[i].testimony->verdict == VERDICT_UNPROVED;
    }
    return count;
}

static void withdraw(ConjectureStanding *standings, Conjecture *conjecture) {
    const Routine *routine = conjecture->place->routine;
    conjecture->is_broken = true;
    standings[conjecture->id].is_needed = false;
    for (Testimony *use = routine->testimonies.items;
         use && use < routine->testimonies.items + routine->testimonies.count; use++) {
        if (use->verdict == VERDICT_PROVED && support_has(use->support, conjecture->id)) {
            use->verdict = VERDICT_UNPROVED;
            if (use->conjecture)
                standings[use->conjecture->id].is_left_open = true;
        }
    }
}

// A requirement that leaves open as many calls as it closes checks only moves the question, and multiplies
// it.
static bool withdraw_unhelpful(const NeedWalk *walk) {
    bool has_withdrawn = false;
    for (size_t i = walk->pending.count; i-- > 0;) {
        Conjecture *conjecture = walk->pending.items[i];
        const ConjectureStanding *standing = &walk->standings[conjecture->id];
        bool is_alone = conjecture->kind != CONJECTURE_EXTENT || !is_alive(conjecture->place->filled);
        if (!standing->is_left_open || !is_requirement(conjecture) || conjecture->is_stated ||
            conjecture->is_broken || !is_alone)
            continue;
        size_t open_calls = count_open_calls(standing);
        if (open_calls > 0 &&
            open_calls + (conjecture->place->member != NULL) > count_uses(walk->standings, conjecture)) {
            withdraw(walk->standings, conjecture);
            has_withdrawn = true;
        }
    }
    return has_withdrawn;
}

static void find_needed(NeedWalk *walk) {
    const Model *model = walk->model;
    for (size_t i = 0; i < walk->pending.count; i++)
        walk->standings[walk->pending.items[i]->id].is_needed = false;
    walk->pending.count = 0;
    for (size_t i = 0; i < model->conjectures.count; i++)
        if (model->conjectures.items[i]->is_stated && is_alive(model->conjectures.items[i]))
            need(walk, model->conjectures.items[i]);
    for (size_t i = 0; i < model->file_count; i++)
        need_for_checks(walk, &model->files[i]);
    need_for_duties(walk);
}

ConjectureStanding *standings_of(const Model *model) {
    NeedWalk walk = {model, ARENA_NEW(model->arena, ConjectureStanding, model->conjectures.count), {0}};
    for (size_t i = 0; i < model->order.count; i++) {
        sort_testimonies(model->order.items[i]);
        list_duties(model, walk.standings, model->order.items[i]);
    }
    do {
        find_needed(&walk);
    } while (withdraw_unhelpful(&walk));
    ground(&walk);
    return walk.standings;
}
