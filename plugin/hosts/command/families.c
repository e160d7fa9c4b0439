// The ties of a file are lines. Each is a digit, which is a set of the flags below, and then a name.
#include "plugin/hosts/command/families.h"

#include "domains/support/table.h"
#include "plugin/program/cfa/cfa.h"

#include <string.h>

// A name ties all the files that have it, if one offers it and one needs it. So neither `main` nor a function
// of the C library does.
enum { OFFERS = 1, NEEDS = 2, TIES = OFFERS | NEEDS };

typedef VECTOR(char) TieText;

static void add_tie(Arena *arena, TieText *text, unsigned flags, const char *name) {
    VECTOR_PUSH(arena, *text, (char)('0' + flags));
    for (; *name; name++)
        VECTOR_PUSH(arena, *text, *name == '\n' ? ' ' : *name);
    VECTOR_PUSH(arena, *text, '\n');
}

static unsigned flags_of(const Program *program, const Object *object) {
    if (object->kind != OBJECT_FUNCTION)
        return object->is_undefined ? NEEDS : object->is_visible ? TIES : 0;
    const Function *function = &program->functions[object->function];
    if (!function->is_defined || function->is_inline_copy)
        return NEEDS;
    return !object->is_visible ? 0 : function->is_replaceable ? TIES : OFFERS;
}

const char *list_ties(Arena *arena, const Program *program) {
    TieText text = {0};
    for (const Object *object = program->objects + 1; object < program->objects + program->object_count;
         object++)
        if (object->kind != OBJECT_LOCAL && object->name && flags_of(program, object))
            add_tie(arena, &text, flags_of(program, object), object->name);
    for (RecordId id = 1; id < program->layouts.record_count; id++)
        if (!program->layouts.records[id].is_from_system)
            add_tie(arena, &text, TIES, program->layouts.records[id].name);
    VECTOR_PUSH(arena, text, '\0');
    return text.items;
}

typedef struct {
    Text name;
    unsigned flags; // of all files
    size_t first_unit;
} TieName;

typedef struct {
    Arena *arena;
    Table names;
    size_t *elders; // by unit, an earlier one of its family, or itself
} FamilyFinder;

static bool has_name(const void *item, const void *key) {
    const Text *a = &((const TieName *)item)->name, *b = key;
    return a->size == b->size && memcmp(a->bytes, b->bytes, a->size) == 0;
}

// Moves `line` to the next.
static TieName *take_name(FamilyFinder *finder, const char **line, size_t unit) {
    unsigned flags = (unsigned)(**line - '0');
    Text text = {*line + 1, strcspn(*line + 1, "\n")};
    *line = text.bytes + text.size + 1;
    uint64_t hash = hash_text(HASH_START, text);
    TieName *name = table_find(&finder->names, hash, has_name, &text);
    if (!name) {
        name = arena_copy(finder->arena, &(TieName){text, 0, unit}, sizeof *name);
        table_insert(finder->arena, &finder->names, hash, name);
    }
    name->flags |= flags;
    return name;
}

static size_t eldest_of(const FamilyFinder *finder, size_t unit) {
    size_t *elders = finder->elders;
    while (elders[unit] != unit)
        unit = elders[unit] = elders[elders[unit]];
    return unit;
}

static void unite(const FamilyFinder *finder, size_t a, size_t b) {
    a = eldest_of(finder, a);
    b = eldest_of(finder, b);
    finder->elders[a > b ? a : b] = a > b ? b : a;
}

static void follow_ties(FamilyFinder *finder, const JointUnits *units) {
    for (size_t i = 0; i < units->count; i++) {
        finder->elders[i] = i;
        for (const char *line = units->items[i]->results.ties; *line;)
            take_name(finder, &line, i);
    }
    for (size_t i = 0; i < units->count; i++) {
        for (const char *line = units->items[i]->results.ties; *line;) {
            const TieName *name = take_name(finder, &line, i);
            if (name->flags == TIES)
                unite(finder, name->first_unit, i);
        }
    }
}

Families find_families(Arena *arena, const JointUnits *units) {
    FamilyFinder finder = {.arena = arena, .elders = ARENA_NEW(arena, size_t, units->count)};
    follow_ties(&finder, units);
    Families families = {ARENA_NEW(arena, JointUnits, units->count), 0, units->count};
    size_t *family_of = ARENA_NEW(arena, size_t, units->count);
    for (size_t i = 0; i < units->count; i++) {
        size_t eldest = eldest_of(&finder, i);
        family_of[i] = eldest == i ? families.count++ : family_of[eldest];
        VECTOR_PUSH(arena, families.items[family_of[i]], units->items[i]);
    }
    return families;
}
