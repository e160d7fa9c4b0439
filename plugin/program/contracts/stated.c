#include "plugin/program/contracts/stated.h"

#include "plugin/program/contracts/steps.h"
#include "plugin/program/interfaces/resolve.h"
#include "plugin/program/interfaces/text.h"
#include "plugin/support/path.h"

#include <string.h>

bool stated_has_clauses(const Contracts *contracts) {
    return contracts && contracts_has_user_entries(contracts);
}

bool is_entry_of(const InterfaceEntry *entry, const ClauseOwner *owner) {
    const char *file = entry->owner.file;
    return strcmp(entry->owner.name, owner->name) == 0 &&
           (file && owner->file ? path_ends_with(owner->file, file) : file == owner->file);
}

// A record may be named with its file or without.
static bool applies_to(const InterfaceEntry *entry, ClauseOwner owner) {
    if (!owner.signature)
        owner.file = entry->owner.file ? owner.layouts->records[owner.record].file : NULL;
    return is_entry_of(entry, &owner);
}

const char *add_clauses_of_entry(Arena *arena, const InterfaceEntry *entry, bool has_body,
                                 Interface *interface) {
    for (size_t i = 0; i < entry->clauses.count; i++) {
        const ClauseEntry *item = &entry->clauses.items[i];
        ResolvedClause resolved =
            resolve_clause(arena, &interface->owner, has_body, &entry->owner, &item->written);
        if (resolved.problem)
            return problem_in(arena, entry->path, item->phrase, resolved.problem);
        resolved.clause.origin =
            arena_format(arena, "%s:%u:%u", entry->path, item->phrase.line, item->phrase.column);
        if (resolved.applies)
            VECTOR_PUSH(arena, interface->clauses, resolved.clause);
    }
    return NULL;
}

// What the clause says apart from its range.
static const char *range_topic(Arena *arena, const ClauseOwner *owner, Clause clause) {
    clause.range = RANGE_ALL;
    return clause_text(arena, owner, &clause);
}

// The analysis keeps one range for a subject, so each gets all that the others say.
static void meet_ranges(Arena *arena, Interface *interface, size_t first) {
    if (first == interface->clauses.count)
        return;
    Clause *end = interface->clauses.items + interface->clauses.count;
    for (Clause *a = interface->clauses.items + first; a < end; a++) {
        for (Clause *b = interface->clauses.items + first; a->kind == CLAUSE_RANGE && b < end; b++) {
            Range both = range_meet(a->range, b->range);
            if (b->kind == CLAUSE_RANGE && !range_is_empty(both) &&
                strcmp(range_topic(arena, &interface->owner, *a),
                       range_topic(arena, &interface->owner, *b)) == 0)
                a->range = both;
        }
    }
}

// Drops those from `first` on that say what an earlier one says.
static void drop_repetitions(Arena *arena, Interface *interface, size_t first) {
    Clause *clauses = interface->clauses.items;
    const char **texts = ARENA_NEW(arena, const char *, interface->clauses.count);
    size_t kept = 0;
    for (size_t i = 0; i < interface->clauses.count; i++) {
        texts[kept] = clause_text(arena, &interface->owner, &clauses[i]);
        size_t same = 0;
        while (strcmp(texts[same], texts[kept]) != 0)
            same++;
        if (same == kept || i < first)
            clauses[kept++] = clauses[i];
    }
    interface->clauses.count = kept;
}

const char *stated_clauses(Arena *arena, Contracts *contracts, bool has_body, Interface *interface) {
    const ClauseOwner *owner = &interface->owner;
    if (!contracts || !owner->name || (!owner->signature && !owner->record))
        return NULL;
    size_t first = interface->clauses.count;
    const InterfaceEntries *entries = contracts_interfaces(contracts, owner->name);
    for (size_t i = 0; entries && i < entries->count; i++) {
        const InterfaceEntry *entry = &entries->items[i];
        const char *problem =
            applies_to(entry, *owner) ? add_clauses_of_entry(arena, entry, has_body, interface) : NULL;
        if (problem)
            return problem;
    }
    const Contract *contract =
        has_body && owner->signature ? contracts_from_user(contracts, owner->name) : NULL;
    if (contract)
        add_clauses_of_steps(arena, contract, interface);
    if (interface->clauses.count > first) {
        meet_ranges(arena, interface, first);
        drop_repetitions(arena, interface, first);
    }
    return NULL;
}
