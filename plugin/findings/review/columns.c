#include "plugin/findings/review/columns.h"

#include "domains/support/hash.h"

enum { STRIDE = 256, MOST_CONTINUATIONS = 3 };

// The start of a character, and how many its line has before it.
typedef struct {
    size_t offset, characters;
} Milestone;

typedef struct {
    const char *bytes;
    Milestone *milestones; // one at or just before each multiple of the stride
} IndexedText;

static Milestone advance(Text text, Milestone from, size_t offset) {
    if (offset <= from.offset)
        return from;
    size_t start = offset;
    while (start > from.offset && !is_line_break(text.bytes[start - 1]))
        start--;
    size_t characters = count_characters((Text){text.bytes + start, offset - start});
    return (Milestone){offset, start > from.offset ? characters : from.characters + characters};
}

static size_t start_of_character(Text text, size_t offset) {
    for (size_t back = 0; offset < text.size && back <= MOST_CONTINUATIONS; back++)
        if ((text.bytes[offset - back] & 0xC0) != 0x80)
            return offset - back;
    return offset;
}

static Milestone first_milestone(Text text) {
    return (Milestone){text.size - without_byte_order_mark(text).size, 0};
}

static bool is_index_of(const void *item, const void *bytes) {
    return ((const IndexedText *)item)->bytes == bytes;
}

static const Milestone *milestones_of(ColumnIndex *index, Text text) {
    uint64_t hash = hash_mix(0, (uintptr_t)text.bytes);
    const IndexedText *known = table_find(&index->texts, hash, is_index_of, text.bytes);
    if (known)
        return known->milestones;
    IndexedText added = {text.bytes, ARENA_NEW(index->arena, Milestone, text.size / STRIDE + 1)};
    added.milestones[0] = first_milestone(text);
    for (size_t i = 1; i <= text.size / STRIDE; i++)
        added.milestones[i] = advance(text, added.milestones[i - 1], start_of_character(text, i * STRIDE));
    table_insert(index->arena, &index->texts, hash, arena_copy(index->arena, &added, sizeof added));
    return added.milestones;
}

uint32_t column_of(ColumnIndex *index, Spot spot) {
    Milestone near = milestones_of(index, spot.file)[spot.offset / STRIDE];
    return (uint32_t)advance(spot.file, near, spot.offset).characters + 1;
}
