#include "plugin/hosts/command/sarif_join.h"

#include "plugin/findings/review/stored_result.h"
#include "plugin/findings/wording/clauses.h"
#include "plugin/output/sarif/evidence_lists.h"
#include "plugin/output/sarif/sarif.h"
#include "plugin/output/sarif/sarif_message.h"
#include "plugin/output/sarif/sarif_results.h"
#include "plugin/support/json.h"

#include <stdlib.h>
#include <string.h>

typedef VECTOR(const PartCheck *) CheckList;

typedef struct {
    const PartCheck *check;
    const char *proved_if; // the clauses of all its copies
    json_t *result;
    size_t order;
} ListedCheck;

typedef VECTOR(ListedCheck) ListedChecks;

typedef struct {
    int severity;
    SarifPlace place;
    const char *message;
    json_t *value;
} Notification;

static size_t find_rule(const json_t *rules, const char *name) {
    size_t index = 0;
    while (index < json_array_size(rules) &&
           strcmp(string_member(json_array_get(rules, index), "id"), name) != 0)
        index++;
    return index;
}

static void join_rules(Arena *arena, json_t *rules, const json_t *more) {
    for (size_t i = 0; i < json_array_size(more); i++) {
        json_t *rule = json_array_get(more, i);
        const char *name = string_member(rule, "id");
        if (find_rule(rules, name) < json_array_size(rules))
            continue;
        size_t place = json_array_size(rules);
        while (place && rule_named(string_member(json_array_get(rules, place - 1), "id")) > rule_named(name))
            place--;
        if (json_array_insert(rules, place, rule) != 0)
            longjmp(*arena->out_of_memory, 1);
    }
}

// A part may come from an earlier version.
static void renew_rules(Arena *arena, json_t *rules) {
    for (size_t i = 0; i < json_array_size(rules); i++) {
        Rule rule = rule_named(string_member(json_array_get(rules, i), "id"));
        if (rule < RULE_COUNT && json_array_set_new(rules, i, rule_descriptor(rule_info(rule))) != 0)
            longjmp(*arena->out_of_memory, 1);
    }
}

static int severity_of(const char *level) {
    return strcmp(level, "error") == 0 ? 2 : strcmp(level, "warning") == 0;
}

static int compare_notifications(const void *a, const void *b) {
    const Notification *x = a, *y = b;
    int order = y->severity - x->severity;
    order = order ? order : compare_sarif_places(x->place, y->place);
    return order ? order : strcmp(x->message, y->message);
}

static void join_invocations(Arena *arena, JoinedLog *joined, const SarifPart *parts, size_t count,
                             const char *root_uri) {
    VECTOR(Notification) all = {0};
    for (const SarifPart *part = parts; part < parts + count; part++) {
        joined->is_complete &= json_is_true(json_object_get(invocation_of(part->run), "executionSuccessful"));
        const json_t *list = json_object_get(invocation_of(part->run), "toolExecutionNotifications");
        for (size_t i = 0; i < json_array_size(list); i++) {
            json_t *value = json_array_get(list, i);
            VECTOR_PUSH(arena, all,
                        (Notification){severity_of(string_member(value, "level")),
                                       place_of(arena, value, root_uri),
                                       string_member(json_object_get(value, "message"), "text"), value});
        }
    }
    if (all.count)
        qsort(all.items, all.count, sizeof(Notification), compare_notifications);
    json_t *list = must_have(arena, json_array());
    for (size_t i = 0; i < all.count; i++)
        if (!i || compare_notifications(&all.items[i - 1], &all.items[i]) != 0)
            append_json(arena, list, json_incref(all.items[i].value));
    set_json(arena, invocation_of(joined->run), "toolExecutionNotifications", list);
    set_json(arena, invocation_of(joined->run), "executionSuccessful", json_boolean(joined->is_complete));
}

static int compare_identities(const PartCheck *a, const PartCheck *b) {
    int order = compare_part_checks(a, b);
    return order ? order : compare_numbers(a->order, b->order);
}

// Among the copies of a check, the one that speaks for all comes first.
static int compare_copies(const void *a, const void *b) {
    const PartCheck *x = *(const PartCheck *const *)a, *y = *(const PartCheck *const *)b;
    int order = compare_identities(x, y);
    order = order ? order : compare_tallies(y->tally, x->tally);
    return order ? order : compare_numbers(x->tally.unit, y->tally.unit);
}

static CheckList sort_checks(Arena *arena, const SarifPart *parts, size_t count) {
    CheckList checks = {0};
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < parts[i].checks.count; j++) {
            PartCheck *check = &parts[i].checks.items[j];
            if (!parts[i].head.shard)
                check->tally.unit = (uint32_t)i;
            VECTOR_PUSH(arena, checks, check);
        }
    }
    if (checks.count)
        qsort((void *)checks.items, checks.count, sizeof *checks.items, compare_copies);
    return checks;
}

// A check that is not listed cannot be found in a baseline, so it is taken for new.
static bool is_new(const PartCheck *check) {
    const char *state = string_member(check->result, "baselineState");
    return !check->is_left_out && !json_array_size(json_object_get(check->result, "suppressions")) &&
           strcmp(state, "unchanged") != 0;
}

// Like findings have one hash, and are numbered by verdict and then by position.
static void renumber_fingerprints(Arena *arena, json_t *result, json_t *occurrences) {
    json_t *fingerprints = json_object_get(result, "partialFingerprints");
    for (void *each = json_object_iter(fingerprints); each;
         each = json_object_iter_next(fingerprints, each)) {
        const char *kind = json_object_iter_key(each), *text = string_member(fingerprints, kind);
        int length = (int)strcspn(text, ":");
        if (!text[length] || strcmp(kind, NEIGHBOURS_KEY) == 0)
            continue;
        const char *key = arena_format(arena, "%s %.*s", kind, length, text);
        json_int_t number = json_integer_value(json_object_get(occurrences, key)) + 1;
        set_json(arena, occurrences, key, json_integer(number));
        set_json(arena, fingerprints, kind, json_sprintf("%.*s:%" JSON_INTEGER_FORMAT, length, text, number));
    }
}

// One result of a part may stand for several checks, so each gets a copy.
static json_t *joined_result(Arena *arena, const JoinedLog *joined, const ListedCheck *listed,
                             Verdict verdict) {
    const PartCheck *check = listed->check;
    json_t *result = must_have(arena, json_deep_copy(check->result));
    json_t *properties = json_object_get(result, "properties");
    if (verdict != check->tally.worst) {
        set_json(arena, result, "level", json_string("warning"));
        set_json(arena, result, "rank", json_integer(WARNING_RANK));
        set_json(arena, properties, "verdict", json_string(verdict_name(verdict)));
    }
    if (listed->proved_if) {
        set_json(arena, result, "message",
                 sarif_message(explain_conditional(arena, plain_message(arena, result), listed->proved_if)));
        set_json(arena, properties, PROVED_IF_KEY, clause_array(listed->proved_if));
    }
    set_json(arena, result, "ruleIndex",
             json_integer((json_int_t)find_rule(rules_of(joined->run), check->rule_name)));
    return result;
}

static int compare_ranks(const void *a, const void *b) {
    const ListedCheck *x = a, *y = b;
    double first = json_number_value(json_object_get(x->result, "rank")),
           second = json_number_value(json_object_get(y->result, "rank"));
    return first != second ? (first < second) - (first > second) : compare_numbers(x->order, y->order);
}

static void list_results(Arena *arena, JoinedLog *joined, const ListedChecks listed[VERDICT_COUNT]) {
    json_t *occurrences = must_have(arena, json_object());
    for (unsigned verdict = VERDICT_COUNT; verdict-- > 0;) {
        ListedCheck *checks = listed[verdict].items;
        size_t count = listed[verdict].count;
        for (size_t i = 0; i < count; i++) {
            checks[i].result = joined_result(arena, joined, &checks[i], verdict);
            renumber_fingerprints(arena, checks[i].result, occurrences);
        }
        if (verdict == VERDICT_UNPROVED && count)
            qsort(checks, count, sizeof *checks, compare_ranks);
        for (size_t i = 0; i < count; i++)
            append_json(arena, joined->results, checks[i].result);
    }
    json_decref(occurrences);
}

static void join_results(Arena *arena, JoinedLog *joined, CheckList checks, Verdict least_listed) {
    ListedChecks listed[VERDICT_COUNT] = {0};
    for (size_t start = 0, end = 0; start < checks.count; start = end) {
        const PartCheck *first = checks.items[start];
        UnitTally tally = first->tally;
        const char *proved_if = NULL;
        for (; end < checks.count && compare_identities(first, checks.items[end]) == 0; end++) {
            tally.may_pass |= checks.items[end]->tally.may_pass;
            if (tally.is_conditional)
                proved_if =
                    join_clause_lists(arena, proved_if, read_proved_if(arena, checks.items[end]->result));
        }
        Verdict verdict = joined_verdict(tally);
        bool is_check = first->rule < RULE_COUNT;
        joined->counts[verdict] += is_check;
        joined->conditional_count += is_check && tally.is_conditional;
        joined->new_counts[verdict] += is_check && is_new(first);
        if (first->result && (verdict >= least_listed || !is_check))
            VECTOR_PUSH(arena, listed[verdict], (ListedCheck){first, proved_if, NULL, start});
    }
    list_results(arena, joined, listed);
}

static json_t *evidence_of(const json_t *run) {
    return json_object_get(json_object_get(run, "properties"), EVIDENCE_PROPERTY);
}

// Without a `fail-on` of the merge's own, the record has the parts' strictest.
static void join_records(Arena *arena, JoinedLog *joined, const SarifPart *parts, size_t count,
                         Verdict least_failing) {
    json_t *record = must_have(arena, json_object());
    Verdict strictest = FAIL_NEVER;
    bool is_done = true;
    for (const SarifPart *part = parts; is_done && part < parts + count; part++) {
        json_t *own = evidence_of(part->run);
        own = json_is_object(own) ? json_incref(own)
                                  : json_pack("{s[{ss}]}", "partsWithoutRecord", "text",
                                              valid_utf8(arena, text_of(part->path)).bytes);
        is_done = own && join_evidence(record, own);
        strictest = evidence_least_failing(own) < strictest ? evidence_least_failing(own) : strictest;
        json_decref(own);
    }
    if (!is_done ||
        !settle_evidence(record, joined->is_complete, least_failing == FAIL_NEVER ? strictest : least_failing,
                         joined->new_counts))
        longjmp(*arena->out_of_memory, 1);
    json_t *properties = json_object_get(joined->run, "properties");
    set_json(arena, properties, NOT_ANALYSED_PROPERTY, count_not_analysed(record));
    set_json(arena, properties, EVIDENCE_PROPERTY, record);
}

JoinedLog join_parts(Arena *arena, const SarifPart *parts, size_t count, const char *root_uri,
                     Verdict least_failing) {
    JoinedLog joined = {parts->log, parts->run, must_have(arena, json_array()), .is_complete = true};
    Verdict least_listed = VERDICT_ERROR;
    for (const SarifPart *part = parts; part < parts + count; part++) {
        join_rules(arena, rules_of(joined.run), rules_of(part->run));
        least_listed = part->head.least_listed < least_listed ? part->head.least_listed : least_listed;
        joined.conditional_count += part->unplaced_conditional;
        for (Verdict verdict = 0; verdict < VERDICT_COUNT; verdict++)
            joined.new_counts[verdict] = joined.counts[verdict] += part->unplaced[verdict];
    }
    renew_rules(arena, rules_of(joined.run));
    join_invocations(arena, &joined, parts, count, root_uri);
    join_results(arena, &joined, sort_checks(arena, parts, count), least_listed);
    for (Verdict verdict = 0; verdict < VERDICT_COUNT; verdict++)
        set_json(arena, json_object_get(joined.run, "properties"), verdict_name(verdict),
                 json_integer((json_int_t)joined.counts[verdict]));
    set_json(arena, json_object_get(joined.run, "properties"), CONDITIONAL_KEY,
             json_integer((json_int_t)joined.conditional_count));
    join_records(arena, &joined, parts, count, least_failing);
    (void)json_object_del(joined.run, "automationDetails");
    (void)json_object_del(joined.run, "results");
    return joined;
}

bool write_joined_log(FILE *out, const void *context) {
    const JoinedLog *joined = context;
    ResultWriter writer = {.out = out};
    json_t *head = json_copy(joined->log);
    bool is_written = json_object_del(head, "runs") == 0 && begin_sarif(&writer, head, joined->run);
    json_decref(head);
    for (size_t i = 0; i < json_array_size(joined->results); i++) {
        const json_t *result = json_array_get(joined->results, i);
        writer.has_suppressions |= json_array_size(json_object_get(result, "suppressions")) > 0;
        writer.has_baseline |= json_object_get(result, "baselineState") != NULL;
    }
    for (size_t i = 0; is_written && i < json_array_size(joined->results); i++)
        is_written = write_result(&writer, json_copy(json_array_get(joined->results, i)));
    return end_sarif(&writer) && is_written;
}
