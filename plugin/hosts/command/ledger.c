// The checks of a function are one string of numbers, since as JSON values they would outweigh the results.
#include "plugin/hosts/command/ledger.h"

#include "domains/support/hash.h"
#include "plugin/findings/review/log.h"
#include "plugin/support/json.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

// The first format ended with UNIT.
enum { FIRST_FORMAT = 1, FORMAT_VERSION = 2 };
enum { LINE, COLUMN, RULE, WORST, MAY_PASS, UNIT, IS_CONDITIONAL, RANK, WORDING, FIELD_COUNT };

// The log knows how a result's URI and column are written, and does the same for any note.
static const Remark *locate(Arena *arena, const JoinedChecks *checks, const char *root) {
    Note *notes = ARENA_NEW(arena, Note, checks->count);
    for (size_t i = 0; i < checks->count; i++) {
        const Finding *finding = checks->items[i].finding;
        notes[i] =
            (Note){.position = finding->position, .message = finding->function ? finding->function : ""};
    }
    return remarks_of(arena, sources_on_disk(arena), root, notes, checks->count);
}

// Few bits do, since it tells apart only the checks at one place.
static unsigned wording_of(const Finding *finding) {
    if (finding->verdict < VERDICT_UNPROVED)
        return 0;
    uint64_t hash =
        hash_string(hash_string(HASH_START, finding->message), finding->proved_if ? finding->proved_if : "");
    for (size_t i = 0; i < finding->note_count; i++)
        hash = hash_mix(hash_string(hash, finding->notes[i].message), finding->notes[i].position.line);
    return (uint16_t)hash;
}

static json_t *write_function(Arena *arena, const JoinedCheck *checks, const Remark *places, size_t count) {
    enum { MOST_BYTES = FIELD_COUNT * 11 + 1 };
    ArenaMark mark = arena_mark(arena);
    char *text = arena_zeroed(arena, count, MOST_BYTES), *end = text;
    for (size_t i = 0; i < count; i++) {
        UnitTally tally = checks[i].tally;
        end += snprintf(end, MOST_BYTES, "%u,%u,%u,%u,%u,%u,%u,%u,%u;", places[i].line ? places[i].line : 1,
                        places[i].line ? places[i].column : 0, checks[i].finding->rule, tally.worst,
                        tally.may_pass, tally.unit, tally.is_conditional, checks[i].finding->rank,
                        wording_of(checks[i].finding));
    }
    json_t *group = json_pack("{ss ss ss}", "uri", places->uri, "function", places->message, "checks", text);
    arena_release(arena, mark);
    return group;
}

json_t *write_ledger(Arena *arena, LedgerHead head, const JoinedChecks *checks, const char *root) {
    const Remark *places = locate(arena, checks, root);
    json_t *groups = must_have(arena, json_array());
    for (size_t start = 0, end = 0; start < checks->count; start = end) {
        while (end < checks->count && strcmp(places[end].uri, places[start].uri) == 0 &&
               strcmp(places[end].message, places[start].message) == 0)
            end++;
        append_json(arena, groups, write_function(arena, checks->items + start, places + start, end - start));
    }
    return must_have(arena,
                     json_pack("{si si si si so}", "format", FORMAT_VERSION, "index", head.shard, "count",
                               head.shard_count, "leastListed", head.least_listed, "functions", groups));
}

static bool read_fields(const char **text, size_t count, uint32_t fields[FIELD_COUNT]) {
    for (size_t i = 0; i < count; i++) {
        char *end;
        unsigned long value = strtoul(*text, &end, 10);
        if (!isdigit((unsigned char)**text) || value > UINT32_MAX || *end != (i + 1 < count ? ',' : ';'))
            return false;
        fields[i] = (uint32_t)value;
        *text = end + 1;
    }
    return fields[RULE] < RULE_COUNT && fields[WORST] < VERDICT_COUNT &&
           (!fields[IS_CONDITIONAL] || fields[WORST] == VERDICT_UNPROVED);
}

static bool read_function(Arena *arena, const json_t *group, int format, LedgerLines *lines) {
    const char *uri = arena_format(arena, "%s", string_member(group, "uri"));
    const char *function = arena_format(arena, "%s", string_member(group, "function"));
    const char *text = string_member(group, "checks");
    do {
        uint32_t fields[FIELD_COUNT] = {0};
        if (!read_fields(&text, format == FIRST_FORMAT ? IS_CONDITIONAL : FIELD_COUNT, fields))
            return false;
        UnitTally tally = {fields[WORST], fields[IS_CONDITIONAL] != 0, fields[MAY_PASS] != 0, fields[UNIT]};
        VECTOR_PUSH(arena, *lines,
                    (LedgerLine){uri,
                                 function,
                                 fields[LINE],
                                 fields[COLUMN],
                                 fields[RULE],
                                 tally,
                                 {fields[RANK], fields[WORDING]}});
    } while (*text);
    return uri[0];
}

bool read_ledger(Arena *arena, const json_t *ledger, LedgerHead *head, LedgerLines *lines) {
    int format, shard, count, least;
    json_t *groups;
    if (json_unpack((json_t *)ledger, "{si si si si so}", "format", &format, "index", &shard, "count", &count,
                    "leastListed", &least, "functions", &groups) != 0 ||
        format < FIRST_FORMAT || format > FORMAT_VERSION || shard < 1 || shard > count || least < 0 ||
        least >= VERDICT_COUNT || !json_is_array(groups))
        return false;
    *head = (LedgerHead){(unsigned)shard, (unsigned)count, (Verdict)least};
    for (size_t i = 0; i < json_array_size(groups); i++)
        if (!read_function(arena, json_array_get(groups, i), format, lines))
            return false;
    return true;
}
