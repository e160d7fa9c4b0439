// Each function that builds a value returns NULL when memory runs out, and takes over the values it is given.
#include "plugin/output/sarif/sarif.h"

#include "plugin/findings/review/stored_result.h"
#include "plugin/output/sarif/evidence_lists.h"
#include "plugin/output/sarif/sarif_message.h"
#include "plugin/output/sarif/sarif_results.h"
#include "plugin/program/rules.h"
#include "plugin/support/json.h"

#include <ctype.h>
#include <string.h>

#define ROOT_ID "SRCROOT"

const char TOOL_VERSION[] = AI_VERSION;

static const char SCHEMA[] =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

// GitHub shows only 100 locations of a result.
enum { MOST_NOTES = 99 };

// Without a rank, GitLab would give every verdict the rule's security severity.
static const struct {
    const char *kind, *level;
    int rank;
} GRADES[VERDICT_COUNT] = {
    [VERDICT_UNREACHABLE] = {"notApplicable", "none", 0},
    [VERDICT_PROVED] = {"pass", "none", 0},
    [VERDICT_UNPROVED] = {"fail", "note", 20},
    [VERDICT_WARNING] = {"fail", "warning", WARNING_RANK},
    [VERDICT_ERROR] = {"fail", "error", 80},
};

// The standard wants a name that differs from the id: OutOfBounds for out-of-bounds.
static json_t *rule_name(const char *id) {
    char name[64];
    size_t length = 0;
    for (const char *at = id; *at && length < sizeof name; at++)
        if (*at != '-')
            name[length++] = at == id || at[-1] == '-' ? (char)toupper((unsigned char)*at) : *at;
    return json_stringn(name, length);
}

// GitHub reads the first form of a CWE tag, and GitLab the second.
json_t *rule_descriptor(const RuleInfo *rule) {
    json_t *tags = json_pack("[ss]", "correctness", "security");
    for (size_t i = 0; i < COUNT_OF(rule->cwe) && rule->cwe[i]; i++)
        tags = append(tags, json_sprintf("external/cwe/cwe-%u", rule->cwe[i]));
    for (size_t i = 0; i < COUNT_OF(rule->cwe) && rule->cwe[i]; i++)
        tags = append(tags, json_sprintf("cwe-%u", rule->cwe[i]));
    return json_pack("{ss so so so so s{ss} s{so ss}}", "id", rule->name, "name", rule_name(rule->name),
                     "shortDescription", sarif_message(rule->title), "fullDescription",
                     sarif_message(rule->description), "help", sarif_message(rule->help),
                     "defaultConfiguration", "level", "warning", "properties", "tags", tags,
                     "security-severity", rule->security_severity);
}

static json_t *tool(RuleSet rules) {
    json_t *descriptors = json_array();
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        if (rules >> rule & 1)
            descriptors = append(descriptors, rule_descriptor(rule_info(rule)));
    return json_pack("{s{ss ss ss so}}", "driver", "name", "ai-check", "version", AI_VERSION,
                     "semanticVersion", AI_VERSION, "rules", descriptors);
}

// Hosts require a line, so what has none is put on the first.
static json_t *location(const Remark *remark) {
    json_t *region = json_pack("{sI}", "startLine", (json_int_t)(remark->line ? remark->line : 1));
    if (remark->line && remark->column)
        region = with(region, "startColumn", json_integer(remark->column));
    if (remark->line && remark->end_column)
        region = with(region, "endColumn", json_integer(remark->end_column));
    return json_pack("{s{s{ss ss*} so}}", "physicalLocation", "artifactLocation", "uri", remark->uri,
                     "uriBaseId", remark->is_relative ? ROOT_ID : NULL, "region", region);
}

static size_t count_notes(const LogEntry *entry) {
    return entry->note_count < MOST_NOTES ? entry->note_count : MOST_NOTES;
}

static json_t *related_locations(const LogEntry *entry) {
    json_t *locations = json_array();
    for (size_t i = 0; i < count_notes(entry); i++) {
        json_t *related = with(location(&entry->notes[i]), "id", json_integer((json_int_t)i + 1));
        locations = append(locations, with(related, "message", sarif_message(entry->notes[i].message)));
    }
    return locations;
}

static json_t *flow_step(const Remark *remark, int depth) {
    return json_pack("{so si}", "location", with(location(remark), "message", sarif_message(remark->message)),
                     "nestingLevel", depth);
}

// The inputs of a witness, the calls from the outermost in, then where the value comes from, then the
// finding.
static json_t *code_flows(const LogEntry *entry) {
    json_t *steps = json_array();
    int depth = 0;
    for (size_t i = count_notes(entry); i-- > 0;)
        if (entry->notes[i].kind != NOTE_VALUE)
            steps = append(steps,
                           flow_step(&entry->notes[i], entry->notes[i].kind == NOTE_CALL ? depth++ : depth));
    for (size_t i = 0; i < count_notes(entry); i++)
        if (entry->notes[i].kind == NOTE_VALUE)
            steps = append(steps, flow_step(&entry->notes[i], depth));
    return json_pack("[{s[{so}]}]", "threadFlows", "locations",
                     append(steps, flow_step(&entry->remark, depth)));
}

// GitHub reads only `primaryLocationLineHash`.
static json_t *fingerprints(const LogEntry *entry) {
    return json_pack("{ss so ss}", FINGERPRINT_KEY, entry->fingerprint, NEIGHBOURS_KEY,
                     json_sprintf(NEIGHBOURS_FORMAT, entry->neighbours.before, entry->neighbours.after),
                     "primaryLocationLineHash", entry->fingerprint);
}

static json_t *with_review(json_t *value, const LogEntry *entry) {
    static const char *const STATES[] = {[STATE_NEW] = "new",
                                         [STATE_UNCHANGED] = "unchanged",
                                         [STATE_UPDATED] = "updated",
                                         [STATE_ABSENT] = "absent"};
    if (entry->state != STATE_NO_BASELINE)
        value = with(value, "baselineState", json_string(STATES[entry->state]));
    if (entry->justification)
        value = with(value, "suppressions",
                     json_pack("[{ss ss}]", "kind", "inSource", "justification", entry->justification));
    if (entry->note_count)
        value =
            with(with(value, "relatedLocations", related_locations(entry)), "codeFlows", code_flows(entry));
    return value;
}

static json_t *properties_of(const LogEntry *entry) {
    json_t *properties = json_pack("{ss}", "verdict", verdict_name(entry->verdict));
    if (entry->witness)
        properties = with(properties, "witness", json_loads(entry->witness, 0, NULL));
    if (entry->proved_if)
        properties = with(properties, PROVED_IF_KEY, clause_array(entry->proved_if));
    return entry->verdict > VERDICT_PROVED ? properties
                                           : with(properties, "rung", json_string(rung_name(entry->rung)));
}

static json_t *result(const LogEntry *entry, RuleSet rules) {
    json_t *place = location(&entry->remark);
    if (entry->function)
        place = with(place, "logicalLocations",
                     json_pack("[{ss ss}]", "name", entry->function, "kind", "function"));
    int index = __builtin_popcount(rules & ((1U << entry->rule) - 1));
    json_t *value =
        json_pack("{ss si ss ss so s[o] so so}", "ruleId", rule_info(entry->rule)->name, "ruleIndex", index,
                  "kind", GRADES[entry->verdict].kind, "level", GRADES[entry->verdict].level, "message",
                  sarif_message(entry->remark.message), "locations", place, "partialFingerprints",
                  fingerprints(entry), "properties", properties_of(entry));
    int rank = entry->rank ? (int)entry->rank : GRADES[entry->verdict].rank;
    return with_review(with(value, "rank", json_integer(rank)), entry);
}

static json_t *append_review_warnings(json_t *notifications, const ReportLog *log) {
    for (size_t i = 0; i < log->complaint_count; i++)
        notifications = append(notifications, json_pack("{ss so s[o]}", "level", "warning", "message",
                                                        sarif_message(log->complaints[i].message),
                                                        "locations", location(&log->complaints[i])));
    if (log->omission)
        notifications = append(
            notifications, json_pack("{ss so}", "level", "warning", "message", sarif_message(log->omission)));
    return notifications;
}

static json_t *invocation(const ReportLog *log) {
    json_t *notifications = json_array();
    for (size_t i = 0; i < log->unchecked_count; i++)
        notifications = append(notifications, json_pack("{ss so s[o]}", "level", "error", "message",
                                                        sarif_message(log->unchecked[i].message), "locations",
                                                        location(&log->unchecked[i])));
    notifications = append_review_warnings(notifications, log);
    for (size_t i = 0; i < log->groupings.count; i++)
        notifications = append(notifications, json_pack("{ss so}", "level", "note", "message",
                                                        sarif_message(log->groupings.items[i].message)));
    for (size_t i = 0; i < log->limit_count; i++)
        notifications = append(notifications, json_pack("{ss so s[o]}", "level", "note", "message",
                                                        sarif_message(log->limits[i].message), "locations",
                                                        location(&log->limits[i])));
    return json_pack("{sb so}", "executionSuccessful", !log->unchecked_count, "toolExecutionNotifications",
                     notifications);
}

static json_t *run_without_results(const ReportLog *log) {
    json_t *counts = json_object();
    for (unsigned verdict = VERDICT_COUNT; verdict-- > 0;)
        counts = with(counts, verdict_name(verdict), json_integer((json_int_t)log->counts[verdict]));
    counts = with(counts, CONDITIONAL_KEY, json_integer((json_int_t)log->conditional_count));
    counts = with(counts, NOT_ANALYSED_PROPERTY, count_not_analysed(log->evidence));
    counts = with(counts, EVIDENCE_PROPERTY, json_incref(log->evidence));
    if (log->shard)
        counts = with(counts, "shard", json_incref(log->shard));
    json_t *run = json_pack("{so s[o] s{s{ss}} ss so}", "tool", tool(log->rules), "invocations",
                            invocation(log), "originalUriBaseIds", ROOT_ID, "uri", log->root_uri,
                            "columnKind", "unicodeCodePoints", "properties", counts);
    return log->category ? with(run, "automationDetails", json_pack("{ss}", "id", log->category)) : run;
}

// Results are built and written one at a time, since a tree of 100,000 would take hundreds of megabytes.
bool write_sarif(FILE *out, const ReportLog *log) {
    ResultWriter writer = {.out = out};
    json_t *head = json_pack("{ss ss}", "$schema", SCHEMA, "version", "2.1.0"),
           *run = run_without_results(log);
    bool is_written = begin_sarif(&writer, head, run);
    json_decref(head);
    json_decref(run);
    for (size_t i = 0; i < log->entry_count; i++)
        writer.has_suppressions |= log->entries[i].justification != NULL;
    for (size_t i = 0; is_written && i < log->entry_count; i++)
        is_written = write_result(&writer, result(&log->entries[i], log->rules));
    return end_sarif(&writer) && is_written;
}
