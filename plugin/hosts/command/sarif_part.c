#include "plugin/hosts/command/sarif_part.h"

#include "plugin/findings/review/stored_result.h"
#include "plugin/output/sarif/sarif_results.h"
#include "plugin/program/rules.h"
#include "plugin/support/json.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static json_t *nested(const json_t *object, const char *outer, const char *inner) {
    return json_object_get(json_object_get(object, outer), inner);
}

json_t *rules_of(const json_t *run) {
    return json_object_get(nested(run, "tool", "driver"), "rules");
}

json_t *invocation_of(const json_t *run) {
    return first_of_member(run, "invocations");
}

static const char *path_of(Arena *arena, const char *uri, const char *root_uri) {
    char *path = arena_format(arena, "%s%s", strncmp(uri, "file:", 5) == 0 ? "" : root_uri, uri), *end = path;
    for (const char *at = path; *at; at++) {
        bool is_encoded = at[0] == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]);
        *end++ = is_encoded ? (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16) : *at;
        at += is_encoded ? 2 : 0;
    }
    *end = '\0';
    return path;
}

SarifPlace place_of(Arena *arena, const json_t *item, const char *root_uri) {
    const json_t *physical = json_object_get(first_of_member(item, "locations"), "physicalLocation");
    return (SarifPlace){
        path_of(arena, string_member(json_object_get(physical, "artifactLocation"), "uri"), root_uri),
        (uint32_t)json_integer_value(nested(physical, "region", "startLine")),
        (uint32_t)json_integer_value(nested(physical, "region", "startColumn"))};
}

int compare_sarif_places(SarifPlace a, SarifPlace b) {
    int order = strcmp(a.path, b.path);
    order = order ? order : compare_numbers(a.line, b.line);
    return order ? order : compare_numbers(a.column, b.column);
}

int compare_part_checks(const PartCheck *a, const PartCheck *b) {
    int order = compare_sarif_places(a->place, b->place);
    order = order ? order : compare_numbers(a->rule, b->rule);
    order = order ? order : strcmp(a->rule_name, b->rule_name);
    return order ? order : strcmp(a->function, b->function);
}

// At each place, the ledger's checks come before the results.
static int compare_in_part(const void *a, const void *b) {
    const PartCheck *x = a, *y = b;
    int order = compare_part_checks(x, y);
    return order ? order : compare_numbers(x->order, y->order);
}

static bool add_ledger(Arena *arena, SarifPart *part, const char *root_uri) {
    json_t *properties = json_object_get(part->run, "properties");
    const json_t *ledger = json_object_get(properties, LEDGER_PROPERTY);
    LedgerLines lines = {0};
    if (ledger && !read_ledger(arena, ledger, &part->head, &lines))
        return false;
    (void)json_object_del(properties, LEDGER_PROPERTY);
    const char *path = NULL;
    for (size_t i = 0; i < lines.count; i++) {
        const LedgerLine *line = &lines.items[i];
        if (!i || line->uri != line[-1].uri)
            path = path_of(arena, line->uri, root_uri);
        VECTOR_PUSH(arena, part->checks,
                    (PartCheck){.place = {path, line->line, line->column},
                                .rule_name = rule_info(line->rule)->name,
                                .function = line->function,
                                .rule = line->rule,
                                .order = (uint32_t)i,
                                .tally = line->tally,
                                .hint = line->hint,
                                .is_left_out = joined_verdict(line->tally) >= part->head.least_listed});
    }
    return true;
}

static bool has_rule(const SarifPart *part, const json_t *result) {
    size_t index = (size_t)json_integer_value(json_object_get(result, "ruleIndex"));
    const char *name = string_member(result, "ruleId");
    return name[0] && strcmp(string_member(json_array_get(rules_of(part->run), index), "id"), name) == 0;
}

static bool add_result(Arena *arena, SarifPart *part, json_t *result, const char *root_uri) {
    // A finding that is absent from one part may be present in another, so `absent` results are dropped.
    if (strcmp(string_member(result, "baselineState"), "absent") == 0)
        return true;
    const char *rule_name = string_member(result, "ruleId");
    Verdict verdict = verdict_named(string_member(json_object_get(result, "properties"), "verdict"));
    bool is_conditional = verdict == VERDICT_UNPROVED && read_proved_if(arena, result);
    PartCheck check = {
        .place = place_of(arena, result, root_uri),
        .rule_name = rule_name,
        .function =
            string_member(first_of_member(first_of_member(result, "locations"), "logicalLocations"), "name"),
        .rule = rule_named(rule_name),
        .order = (uint32_t)part->checks.count,
        .tally = tally_of(verdict < VERDICT_COUNT ? verdict : VERDICT_UNREACHABLE, is_conditional, 0),
        .hint.rank = (uint32_t)json_integer_value(json_object_get(result, "rank")),
        .result = result};
    for (size_t i = 0; i < count_occurrences(result); i++, check.order++)
        VECTOR_PUSH(arena, part->checks, check);
    return has_rule(part, result) && check.place.line &&
           (verdict < VERDICT_COUNT || check.rule == RULE_COUNT);
}

static bool waits_for(const PartCheck *check, const PartCheck *listed) {
    return !check->result && joined_verdict(check->tally) == listed->tally.worst &&
           check->tally.is_conditional == listed->tally.is_conditional &&
           (!check->hint.rank || check->hint.rank == listed->hint.rank);
}

// The later occurrences of a result go to checks that say the same as its first.
static PartCheck *find_waiting(PartCheck *checks, size_t count, const PartCheck *listed) {
    const PartCheck *twin = NULL;
    PartCheck *first = NULL;
    for (PartCheck *check = checks; check < checks + count; check++) {
        twin = !twin && check->result == listed->result ? check : twin;
        if (!waits_for(check, listed))
            continue;
        if (twin && twin->hint.wording == check->hint.wording)
            return check;
        first = first ? first : check;
    }
    return first;
}

// Returns false if none of the checks is waiting for such a result.
static bool attach(PartCheck *checks, size_t count, const PartCheck *listed) {
    PartCheck *check = find_waiting(checks, count, listed);
    if (!check)
        return false;
    check->result = listed->result;
    check->is_left_out = false;
    return true;
}

static void pair_with_results(SarifPart *part) {
    PartCheck *checks = part->checks.items;
    if (part->checks.count)
        qsort(checks, part->checks.count, sizeof *checks, compare_in_part);
    size_t kept = 0;
    for (size_t i = 0, place_start = 0; i < part->checks.count; i++) {
        if (!kept || compare_part_checks(&checks[kept - 1], &checks[i]) != 0)
            place_start = kept;
        if (checks[i].result && attach(checks + place_start, kept - place_start, &checks[i]))
            continue;
        checks[i].order = (uint32_t)(kept - place_start);
        checks[kept++] = checks[i];
    }
    part->checks.count = kept;
}

static bool count_unplaced(SarifPart *part) {
    for (Verdict verdict = 0; verdict < VERDICT_COUNT; verdict++) {
        const json_t *count = nested(part->run, "properties", verdict_name(verdict));
        if (!json_is_integer(count) || json_integer_value(count) < 0)
            return false;
        part->unplaced[verdict] = (size_t)json_integer_value(count);
    }
    for (size_t i = 0; i < part->checks.count; i++)
        if (part->checks.items[i].rule < RULE_COUNT &&
            !part->unplaced[joined_verdict(part->checks.items[i].tally)]--)
            return false;
    return true;
}

// A part from before there were interfaces has no count.
static bool count_unplaced_conditional(SarifPart *part) {
    json_int_t count = json_integer_value(nested(part->run, "properties", CONDITIONAL_KEY));
    for (size_t i = 0; i < part->checks.count; i++)
        count -= part->checks.items[i].rule < RULE_COUNT && part->checks.items[i].tally.is_conditional;
    part->unplaced_conditional = (size_t)count;
    return count >= 0 && part->unplaced_conditional <= part->unplaced[VERDICT_UNPROVED];
}

static const char *read_run(Arena *arena, SarifPart *part, const char **root_uri) {
    if (strcmp(string_member(part->log, "version"), "2.1.0") != 0 ||
        json_array_size(json_object_get(part->log, "runs")) != 1)
        return "it is not SARIF 2.1.0 with one run";
    part->run = first_of_member(part->log, "runs");
    if (strcmp(string_member(nested(part->run, "tool", "driver"), "name"), "ai-check") != 0)
        return "another tool wrote it";
    const json_t *results = json_object_get(part->run, "results");
    if (!json_is_array(results) || !json_is_array(rules_of(part->run)) ||
        !json_is_object(invocation_of(part->run)))
        return "it lacks its results, rules or invocation";
    if (!*root_uri)
        *root_uri = string_member(nested(part->run, "originalUriBaseIds", "SRCROOT"), "uri");
    if (!add_ledger(arena, part, *root_uri))
        return "its property '" LEDGER_PROPERTY "' is damaged, or from another version";
    for (size_t i = 0; i < json_array_size(results); i++)
        if (!add_result(arena, part, json_array_get(results, i), *root_uri))
            return arena_format(arena, "result %zu lacks its rule, place or verdict", i + 1);
    pair_with_results(part);
    return count_unplaced(part) && count_unplaced_conditional(part)
               ? NULL
               : "its counts of verdicts do not fit its results";
}

const char *read_part(Arena *arena, SarifPart *part, const char **root_uri) {
    const char *problem = NULL;
    if (!(part->log = load_json(arena, part->path, &problem)))
        return problem;
    problem = read_run(arena, part, root_uri);
    return problem ? arena_format(arena, "cannot merge '%s': %s", part->path, problem) : NULL;
}
