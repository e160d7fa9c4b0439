#include "plugin/engine/interfaces/clauses.h"

#include <string.h>

// Only a record that needs its file to be told from another is named with it.
static const char *telling_file(const Layouts *layouts, const Record *record) {
    for (RecordId id = 1; id < layouts->record_count; id++) {
        const Record *other = &layouts->records[id];
        if (strcmp(other->name, record->name) == 0 && strcmp(other->file, record->file) != 0)
            return record->file;
    }
    return NULL;
}

ClauseBook clause_book(const Model *model, ConjectureStanding *standings) {
    const Layouts *layouts = model->layouts;
    ClauseBook book = {model, standings, ARENA_NEW(model->arena, ClauseOwner, layouts->record_count)};
    for (RecordId id = 1; id < layouts->record_count; id++)
        book.record_owners[id] = (ClauseOwner){layouts, layouts->records[id].name, NULL, id,
                                               telling_file(layouts, &layouts->records[id])};
    return book;
}

static const ClauseOwner *owner_of(const ClauseBook *book, const Conjecture *conjecture) {
    const Place *place = conjecture->place;
    if (conjecture->kind == CONJECTURE_SEPARATE)
        return &book->record_owners[conjecture->record];
    return place->routine ? &place->routine->owner : &book->record_owners[place->record];
}

static bool is_needed(const ClauseBook *book, const Conjecture *conjecture) {
    return conjecture && book->standings[conjecture->id].is_needed;
}

static bool is_part_of_pointer(const ClauseBook *book, const Conjecture *conjecture) {
    const Place *place = conjecture->place;
    return conjecture->kind != CONJECTURE_SEPARATE && is_needed(book, conjecture) &&
           (conjecture == place->presence || conjecture == place->filled || conjecture == place->extent);
}

static void add_to_clause(Clause *clause, const Conjecture *conjecture) {
    if (conjecture->kind == CONJECTURE_PRESENT) {
        clause->presence = PRESENCE_ALWAYS;
        return;
    }
    const Conjecture *extent = conjecture->kind == CONJECTURE_FILLED ? conjecture->place->extent : conjecture;
    if (conjecture->kind == CONJECTURE_FILLED && clause->presence == PRESENCE_ANY)
        clause->presence = PRESENCE_UNLESS_EMPTY;
    clause->extent = extent->form;
    clause->count = extent->count;
    clause->element_size = extent->element_size;
    clause->element_name = extent->element_name;
    clause->other = extent->other ? extent->other->subject : (Subject){0};
}

static void add_callees(Arena *arena, Clause *clause, const Place *hook) {
    const char **names = ARENA_NEW(arena, const char *, hook->hooked.count);
    for (size_t i = 0; i < hook->hooked.count; i++)
        names[i] = hook->hooked.items[i]->owner.name;
    clause->callees = names;
    clause->callee_count = (uint32_t)hook->hooked.count;
}

static Clause clause_of(const ClauseBook *book, const Conjecture *conjecture) {
    if (conjecture->kind == CONJECTURE_SEPARATE)
        return (Clause){.kind = CLAUSE_SEPARATE};
    Clause clause = {.subject = conjecture->place->subject,
                     .range = conjecture->range,
                     .is_guarantee = conjecture->is_guarantee,
                     .when = conjecture->when};
    clause.subject.is_pointee = conjecture->is_pointee;
    switch (conjecture->kind) {
    case CONJECTURE_PRESENT:
    case CONJECTURE_FILLED:
    case CONJECTURE_EXTENT:
        clause.kind = CLAUSE_POINTER;
        add_to_clause(&clause, conjecture);
        break;
    case CONJECTURE_RANGE:
        clause.kind = CLAUSE_RANGE;
        break;
    case CONJECTURE_ORDER:
        clause.kind = CLAUSE_ORDER;
        clause.other = conjecture->other->subject;
        break;
    case CONJECTURE_CALLS:
        clause.kind = CLAUSE_CALLS;
        add_callees(book->model->arena, &clause, conjecture->place);
        break;
    case CONJECTURE_SEPARATE:
        break;
    }
    return clause;
}

OwnedClause clause_for(const ClauseBook *book, const Conjecture *conjecture) {
    ConjectureStanding *standing = &book->standings[conjecture->id];
    if (standing->clause)
        return (OwnedClause){owner_of(book, conjecture), standing->clause};
    Clause *clause = ARENA_NEW(book->model->arena, Clause, 1);
    *clause = clause_of(book, conjecture);
    standing->clause = clause;
    if (is_part_of_pointer(book, conjecture)) {
        const Conjecture *parts[] = {conjecture->place->presence, conjecture->place->extent,
                                     conjecture->place->filled};
        for (size_t i = 0; i < COUNT_OF(parts); i++) {
            if (is_needed(book, parts[i])) {
                add_to_clause(clause, parts[i]);
                book->standings[parts[i]->id].clause = clause;
            }
        }
    }
    return (OwnedClause){owner_of(book, conjecture), clause};
}

typedef struct {
    const ClauseBook *book;
    bool only_unstated;
    Interfaces interfaces;
    const ClauseOwner *owner; // of the last interface
    const Clause *last;
} InterfaceList;

// The users of a library also want to know what its functions return.
static bool is_listed(const InterfaceList *list, const Conjecture *conjecture) {
    if (!is_needed(list->book, conjecture))
        return false;
    bool is_exported_result = conjecture->is_guarantee && conjecture->place->routine->is_visible &&
                              is_part_of_pointer(list->book, conjecture) && !conjecture->is_stated;
    return !list->only_unstated || is_exported_result || needs_stating(list->book->standings, conjecture);
}

static void list_conjecture(InterfaceList *list, const Conjecture *conjecture) {
    if (!is_listed(list, conjecture))
        return;
    Arena *arena = list->book->model->arena;
    OwnedClause owned = clause_for(list->book, conjecture);
    if (!list->interfaces.count || owned.owner != list->owner)
        VECTOR_PUSH(arena, list->interfaces, (Interface){.owner = *owned.owner});
    if (owned.clause != list->last)
        VECTOR_PUSH(arena, list->interfaces.items[list->interfaces.count - 1].clauses, *owned.clause);
    list->owner = owned.owner;
    list->last = owned.clause;
}

static void list_place(InterfaceList *list, const Place *place) {
    const Conjecture *own[] = {place->presence, place->extent, place->filled, place->range, place->calls};
    for (size_t i = 0; i < COUNT_OF(own); i++)
        list_conjecture(list, own[i]);
    for (size_t i = 0; i < place->orders.count; i++)
        list_conjecture(list, place->orders.items[i]);
    for (size_t i = 0; i < place->paths.count; i++)
        list_place(list, place->paths.items[i]);
}

static Interfaces list_interfaces(const ClauseBook *book, bool only_unstated) {
    const Model *model = book->model;
    InterfaceList list = {.book = book, .only_unstated = only_unstated};
    for (size_t i = 0; i < model->routines.count; i++) {
        const Routine *routine = model->routines.items[i];
        for (uint32_t j = 0; routine->function && j <= routine->parameter_count; j++)
            list_place(&list, routine->places[j]);
        for (size_t j = 0; j < routine->outcomes.count; j++)
            list_conjecture(&list, routine->outcomes.items[j]);
    }
    for (RecordId id = 1; id < model->layouts->record_count; id++) {
        const Record *record = &model->layouts->records[id];
        for (uint32_t j = 0; j < record->member_count; j++)
            list_place(&list, member_place(model, record->first_member + j));
        list_conjecture(&list, model->records[id].separate);
    }
    return list.interfaces;
}

Interfaces interfaces_in_use(const ClauseBook *book) {
    return list_interfaces(book, false);
}

Interfaces interfaces_to_state(const ClauseBook *book) {
    return list_interfaces(book, true);
}
