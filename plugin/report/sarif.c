// Each function that builds a value returns NULL when memory runs out, and takes over the values it is given.
#include "plugin/report/sarif.h"

#include "plugin/report/rules.h"

#include <jansson.h>

#define ROOT_ID "SRCROOT"

static const char SCHEMA[] =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

static const struct {
    const char *kind, *level;
} GRADES[VERDICT_COUNT] = {
    [VERDICT_UNREACHABLE] = {"notApplicable", "none"},
    [VERDICT_PROVED] = {"pass", "none"},
    [VERDICT_UNPROVED] = {"fail", "note"},
    [VERDICT_WARNING] = {"fail", "warning"},
    [VERDICT_ERROR] = {"fail", "error"},
};

static json_t *append(json_t *array, json_t *item) {
    if (json_array_append_new(array, item) == 0)
        return array;
    json_decref(array);
    return NULL;
}

static json_t *with(json_t *object, const char *key, json_t *value) {
    if (json_object_set_new_nocheck(object, key, value) == 0)
        return object;
    json_decref(object);
    return NULL;
}

static json_t *message(const char *text) {
    return json_pack("{ss}", "text", text);
}

static json_t *rule_descriptor(const RuleInfo *rule) {
    json_t *tags = json_pack("[ss]", "correctness", "security");
    for (size_t i = 0; i < COUNT_OF(rule->cwe) && rule->cwe[i]; i++)
        tags = append(tags, json_sprintf("external/cwe/cwe-%u", rule->cwe[i]));
    return json_pack("{ss ss so so so s{ss} s{so}}", "id", rule->name, "name", rule->name, "shortDescription",
                     message(rule->title), "fullDescription", message(rule->description), "help",
                     message(rule->help), "defaultConfiguration", "level", "warning", "properties", "tags",
                     tags);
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
    return json_pack("{s{s{ss ss*} so}}", "physicalLocation", "artifactLocation", "uri", remark->uri,
                     "uriBaseId", remark->is_relative ? ROOT_ID : NULL, "region", region);
}

static json_t *related_locations(const LogEntry *entry) {
    json_t *locations = json_array();
    for (size_t i = 0; i < entry->note_count; i++) {
        json_t *related = with(location(&entry->notes[i]), "id", json_integer((json_int_t)i + 1));
        locations = append(locations, with(related, "message", message(entry->notes[i].message)));
    }
    return locations;
}

static json_t *result(const LogEntry *entry, RuleSet rules) {
    json_t *place = location(&entry->remark);
    if (entry->function)
        place = with(place, "logicalLocations",
                     json_pack("[{ss ss}]", "name", entry->function, "kind", "function"));
    int index = __builtin_popcount(rules & ((1U << entry->rule) - 1));
    json_t *value =
        json_pack("{ss si ss ss so s[o] s{ss} s{ss}}", "ruleId", rule_info(entry->rule)->name, "ruleIndex",
                  index, "kind", GRADES[entry->verdict].kind, "level", GRADES[entry->verdict].level,
                  "message", message(entry->remark.message), "locations", place, "partialFingerprints",
                  "aiCheck/v1", entry->fingerprint, "properties", "verdict", verdict_name(entry->verdict));
    return entry->note_count ? with(value, "relatedLocations", related_locations(entry)) : value;
}

static json_t *invocation(const Log *log) {
    json_t *notifications = json_array();
    for (size_t i = 0; i < log->limit_count; i++)
        notifications = append(notifications, json_pack("{ss so s[o]}", "level", "note", "message",
                                                        message(log->limits[i].message), "locations",
                                                        location(&log->limits[i])));
    return json_pack("{sb so}", "executionSuccessful", true, "toolExecutionNotifications", notifications);
}

static json_t *run_without_results(const Log *log) {
    json_t *counts = json_object();
    for (unsigned verdict = VERDICT_COUNT; verdict-- > 0;)
        counts = with(counts, verdict_name(verdict), json_integer((json_int_t)log->counts[verdict]));
    json_t *run = json_pack("{so s[o] s{s{ss}} ss so}", "tool", tool(log->rules), "invocations",
                            invocation(log), "originalUriBaseIds", ROOT_ID, "uri", log->root_uri,
                            "columnKind", "unicodeCodePoints", "properties", counts);
    return log->category ? with(run, "automationDetails", json_pack("{ss}", "id", log->category)) : run;
}

static bool write_value(FILE *out, const char *before, json_t *value, size_t flags) {
    bool is_written = value && fputs(before, out) >= 0 && json_dumpf(value, out, flags) == 0;
    json_decref(value);
    return is_written;
}

// Results are built and written one at a time, since a tree of 100,000 would take hundreds of megabytes.
bool write_sarif(FILE *out, const Log *log) {
    bool is_written =
        write_value(out, "{", json_pack("{ss ss}", "$schema", SCHEMA, "version", "2.1.0"), JSON_EMBED) &&
        write_value(out, ", \"runs\": [{", run_without_results(log), JSON_EMBED | JSON_INDENT(2)) &&
        fputs(", \"results\": [", out) >= 0;
    for (size_t i = 0; is_written && i < log->entry_count; i++)
        is_written = write_value(out, i ? ",\n" : "\n", result(&log->entries[i], log->rules), JSON_COMPACT);
    return is_written && fputs("\n]}]}\n", out) >= 0;
}
