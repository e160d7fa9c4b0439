// The set of contracts. The user's are compiled at once, for their errors, and built-in ones are read
// and compiled on demand, to keep the start cheap.
#include "plugin/program/contracts/contract.h"

#include "domains/support/table.h"
#include "plugin/program/contracts/compile.h"
#include "plugin/program/contracts/library.h"

#include <string.h>

typedef struct {
    const char *name;
    const ContractEntry *entry;
    const Contract *contract; // NULL until it is compiled
    bool is_from_user;
} ContractDefinition;

typedef struct {
    const char *name;
    InterfaceEntries entries;
} InterfaceDefinition;

struct Contracts {
    Arena *arena;
    Table built_in, from_user; // of Definition
    Table interfaces;          // of InterfaceDefinition
    Phrases nonnull_variables;
    VECTOR(const EmbeddedFile *) unread;
};

static bool has_name(const void *definition, const void *name) {
    return strcmp(((const ContractDefinition *)definition)->name, name) == 0;
}

static ContractDefinition *find_in(const Table *table, const char *name) {
    return table_find(table, hash_string(HASH_START, name), has_name, name);
}

// Only a later file of the user's may define a name again.
static const char *define(Contracts *contracts, const ContractEntry *entry, Phrase name, bool is_from_user) {
    Arena *arena = contracts->arena;
    Table *table = is_from_user ? &contracts->from_user : &contracts->built_in;
    ContractDefinition *definition = find_in(table, name.text);
    if (definition && (!is_from_user || definition->entry->path == entry->path))
        return problem_at(arena, entry->path, name,
                          arena_format(arena, "'%s' is described twice", name.text));
    if (!definition) {
        definition = ARENA_NEW(arena, ContractDefinition, 1);
        table_insert(arena, table, hash_string(HASH_START, name.text), definition);
    }
    *definition = (ContractDefinition){name.text, entry, .is_from_user = is_from_user};
    return NULL;
}

static const char *add_file(Contracts *contracts, const ContractFile *file, bool is_from_user) {
    const char *problem = file->problem;
    for (size_t i = 0; i < file->entries.count && !problem; i++) {
        const ContractEntry *entry = &file->entries.items[i];
        for (size_t j = 0; j < entry->names.count && !problem; j++)
            problem = define(contracts, entry, entry->names.items[j], is_from_user);
    }
    for (size_t i = 0; i < file->nonnull_variables.count; i++)
        VECTOR_PUSH(contracts->arena, contracts->nonnull_variables, file->nonnull_variables.items[i]);
    return problem;
}

// A built-in file that had a mistake would leave functions unknown, which is sound.
static void read_library_files_with(Contracts *contracts, const char *word) {
    for (size_t i = 0; i < contracts->unread.count;) {
        const EmbeddedFile *library = contracts->unread.items[i];
        if (!memmem(library->content.bytes, library->content.size, word, strlen(word))) {
            i++;
            continue;
        }
        contracts->unread.items[i] = contracts->unread.items[--contracts->unread.count];
        ContractFile file = read_contract_text(contracts->arena, library->name, library->content);
        add_file(contracts, &file, false);
    }
}

static ContractDefinition *find_definition(Contracts *contracts, const char *name, bool sees_user) {
    ContractDefinition *definition = sees_user ? find_in(&contracts->from_user, name) : NULL;
    if (definition || (definition = find_in(&contracts->built_in, name)))
        return definition;
    read_library_files_with(contracts, name);
    return find_in(&contracts->built_in, name);
}

static bool is_reserved(const char *name) {
    return strncmp(name, "__", 2) == 0;
}

// Headers put reserved names in place of those that the user wrote: `__isoc23_strtoll` is for `strtoll`.
static const char *familiar_name(const char *name, const ContractEntry *body) {
    if (!is_reserved(name))
        return name;
    const char *longest = "";
    for (size_t i = 0; i < body->names.count; i++) {
        const char *other = body->names.items[i].text;
        if (!is_reserved(other) && strstr(name, other) && strlen(other) > strlen(longest))
            longest = other;
    }
    return longest[0] ? longest : name;
}

// Sets `body` to the entry that has the definition's steps.
static const char *find_body(Contracts *contracts, const ContractDefinition *definition,
                             const ContractEntry **body) {
    const ContractEntry *entry = *body = definition->entry;
    if (!entry->like.text)
        return NULL;
    const ContractDefinition *other = find_definition(contracts, entry->like.text, definition->is_from_user);
    if (other && !other->entry->like.text) {
        *body = other->entry;
        return NULL;
    }
    const char *cause = other ? "has no steps of its own, but 'like'" : "has no contract";
    return problem_at(contracts->arena, entry->path, entry->like,
                      arena_format(contracts->arena, "'%s' %s", entry->like.text, cause));
}

// Of the user's own function, only its contract is believed, but it may well set errno.
static Traits traits_for(const ContractDefinition *definition, const char *familiar) {
    if (!definition->is_from_user)
        return traits_of(familiar);
    const char *model = definition->entry->like.text ? definition->entry->like.text : familiar;
    Traits traits = traits_of(model);
    return (Traits){.changes = traits.changes, .hands_over = traits.hands_over};
}

static const char *compile(Contracts *contracts, ContractDefinition *definition) {
    Contract contract = {.is_from_user = definition->is_from_user};
    const ContractEntry *body = NULL;
    const char *problem = find_body(contracts, definition, &body);
    if (problem || (problem = compile_contract(contracts->arena, definition->entry, body, &contract)))
        return problem;
    contract.name = familiar_name(definition->name, body);
    contract.prototype = definition->is_from_user ? NULL : prototype_of(definition->name);
    contract.traits = traits_for(definition, contract.name);
    definition->contract = arena_copy(contracts->arena, &contract, sizeof contract);
    return NULL;
}

static bool has_owner(const void *definition, const void *name) {
    return strcmp(((const InterfaceDefinition *)definition)->name, name) == 0;
}

static InterfaceDefinition *find_interfaces(const Contracts *contracts, const char *name) {
    return table_find(&contracts->interfaces, hash_string(HASH_START, name), has_owner, name);
}

static void add_interface(Contracts *contracts, const InterfaceEntry *entry) {
    const char *name = entry->owner.name;
    InterfaceDefinition *definition = find_interfaces(contracts, name);
    if (!definition) {
        definition = ARENA_NEW(contracts->arena, InterfaceDefinition, 1);
        definition->name = name;
        table_insert(contracts->arena, &contracts->interfaces, hash_string(HASH_START, name), definition);
    }
    VECTOR_PUSH(contracts->arena, definition->entries, *entry);
}

static const char *add_user_file(Contracts *contracts, const char *path) {
    ContractFile file = read_contract_file(contracts->arena, path);
    const char *problem = add_file(contracts, &file, true);
    for (size_t i = 0; i < file.entries.count && !problem; i++) {
        const Phrases *names = &file.entries.items[i].names;
        for (size_t j = 0; j < names->count && !problem; j++)
            problem = compile(contracts, find_in(&contracts->from_user, names->items[j].text));
    }
    for (size_t i = 0; i < file.interfaces.count; i++)
        add_interface(contracts, &file.interfaces.items[i]);
    return problem;
}

Contracts *contracts_load(Arena *arena, const char *const *paths, size_t count, const char **problem) {
    Contracts *contracts = ARENA_NEW(arena, Contracts, 1);
    contracts->arena = arena;
    *problem = NULL;
    for (const EmbeddedFile *library = LIBRARY_FILES; library->name; library++)
        VECTOR_PUSH(arena, contracts->unread, library);
    read_library_files_with(contracts, "nonnull_variables");
    for (size_t i = 0; i < count && !*problem; i++)
        *problem = add_user_file(contracts, paths[i]);
    return *problem ? NULL : contracts;
}

const Contract *contracts_find(Contracts *contracts, const char *function) {
    ContractDefinition *definition = find_definition(contracts, function, true);
    if (definition && !definition->contract)
        compile(contracts, definition);
    return definition ? definition->contract : NULL;
}

const Contract *contracts_from_user(const Contracts *contracts, const char *function) {
    const ContractDefinition *definition = find_in(&contracts->from_user, function);
    return definition ? definition->contract : NULL;
}

const InterfaceEntries *contracts_interfaces(const Contracts *contracts, const char *name) {
    const InterfaceDefinition *definition = find_interfaces(contracts, name);
    return definition ? &definition->entries : NULL;
}

bool contracts_has_user_entries(const Contracts *contracts) {
    return contracts->from_user.count || contracts->interfaces.count;
}

bool contracts_is_nonnull_variable(const Contracts *contracts, const char *variable) {
    for (size_t i = 0; i < contracts->nonnull_variables.count; i++)
        if (strcmp(contracts->nonnull_variables.items[i].text, variable) == 0)
            return true;
    return false;
}
