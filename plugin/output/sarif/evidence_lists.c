#include "plugin/output/sarif/evidence_lists.h"

#include "plugin/program/rules.h"
#include "plugin/support/json.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    json_t *value;
    const char *uri;
    json_int_t line;
    char *text; // all of the value
} SortedEntry;

static int compare_entries(const void *a, const void *b) {
    const SortedEntry *x = a, *y = b;
    int order = strcmp(x->uri, y->uri);
    order = order ? order : (x->line > y->line) - (x->line < y->line);
    return order ? order : strcmp(x->text, y->text);
}

static bool sort_list(json_t *list) {
    size_t count = json_array_size(list);
    SortedEntry *entries = calloc(count + 1, sizeof *entries);
    if (!entries)
        return false;
    bool is_done = true;
    for (size_t i = 0; i < count; i++) {
        json_t *value = json_incref(json_array_get(list, i));
        entries[i] = (SortedEntry){value, string_member(value, "uri"),
                                   json_integer_value(json_object_get(value, "line")),
                                   json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY)};
        is_done &= entries[i].text != NULL;
    }
    if (is_done)
        qsort(entries, count, sizeof *entries, compare_entries);
    is_done = is_done && json_array_clear(list) == 0;
    for (size_t i = 0; is_done && i < count; i++)
        if (!i || compare_entries(&entries[i - 1], &entries[i]) != 0)
            is_done = json_array_append(list, entries[i].value) == 0;
    for (size_t i = 0; i < count; i++) {
        json_decref(entries[i].value);
        free(entries[i].text);
    }
    free(entries);
    return is_done;
}

bool join_evidence(json_t *record, const json_t *other) {
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)other, key, value) {
        json_t *own = json_object_get(record, key);
        if (!own && json_object_set_new(record, key, json_deep_copy(value)) != 0)
            return false;
        if (json_is_array(own) && json_is_array(value) && json_array_extend(own, value) != 0)
            return false;
    }
    return true;
}

static json_t *fail_on_gate(Verdict least_failing, const size_t *pending) {
    if (least_failing == FAIL_NEVER)
        return json_pack("{ss}", "outcome", "off");
    size_t failing = 0;
    for (Verdict verdict = least_failing; verdict < VERDICT_COUNT; verdict++)
        failing += pending[verdict];
    return json_pack("{ss sI ss}", "verdict", verdict_name(least_failing), "findings", (json_int_t)failing,
                     "outcome", failing ? "failed" : "passed");
}

bool settle_evidence(json_t *record, bool is_complete, Verdict least_failing, const size_t *pending) {
    const char *key;
    json_t *value;
    json_object_foreach(record, key, value) {
        if (json_is_array(value) && !sort_list(value))
            return false;
    }
    if (!json_is_object(json_object_get(record, "gates")) &&
        json_object_set_new(record, "gates", json_object()) != 0)
        return false;
    json_t *gates = json_object_get(record, "gates");
    return json_object_set_new(gates, "all-files-checked",
                               json_pack("{ss}", "outcome", is_complete ? "passed" : "failed")) == 0 &&
           json_object_set_new(gates, "fail-on", fail_on_gate(least_failing, pending)) == 0;
}

Verdict evidence_least_failing(const json_t *record) {
    return verdict_named(
        string_member(json_object_get(json_object_get(record, "gates"), "fail-on"), "verdict"));
}

json_t *count_not_analysed(const json_t *record) {
    static const char *const LISTS[] = {"filesNotChecked", "functionsNotReached", "functionsOverBudget"};
    json_t *counts = json_object();
    for (size_t i = 0; i < COUNT_OF(LISTS); i++)
        counts = with(counts, LISTS[i],
                      json_integer((json_int_t)json_array_size(json_object_get(record, LISTS[i]))));
    return counts;
}
