#include "plugin/output/sarif/sarif_results.h"

#include "plugin/findings/review/stored_result.h"
#include "plugin/support/json.h"

#include <stdlib.h>
#include <string.h>

static bool print(ResultWriter *writer, const json_t *result) {
    const char *before = writer->has_written ? ",\n" : "\n";
    writer->has_written = true;
    return fputs(before, writer->out) >= 0 && json_dumpf(result, writer->out, JSON_COMPACT) == 0;
}

static bool finish_results(ResultWriter *writer) {
    bool is_written = true;
    for (void *each = json_object_iter(writer->waiting); each;
         each = json_object_iter_next(writer->waiting, each))
        is_written = is_written && print(writer, json_object_iter_value(each));
    json_decref(writer->waiting);
    json_decref(writer->place);
    writer->waiting = writer->place = NULL;
    return is_written;
}

static bool is_finding(const json_t *result) {
    const char *kind = json_string_value(json_object_get(result, "kind"));
    return !kind || strcmp(kind, "fail") == 0;
}

// An empty list is put last, so that a merge writes the same bytes whether its part had one or not.
static json_t *conform(const ResultWriter *writer, json_t *result) {
    if (!is_finding(result))
        (void)json_object_del(result, "rank");
    (void)json_object_del(result, COUNT_KEY);
    if (writer->has_baseline && !json_object_get(result, "baselineState"))
        result = with(result, "baselineState", json_string("new"));
    if (json_array_size(json_object_get(result, "suppressions")))
        return result;
    (void)json_object_del(result, "suppressions");
    return writer->has_suppressions ? with(result, "suppressions", json_array()) : result;
}

static bool start_place(ResultWriter *writer, json_t *result) {
    if (!finish_results(writer))
        return false;
    writer->place = json_incref(json_object_get(result, "locations"));
    writer->waiting = json_object();
    return writer->waiting != NULL;
}

static bool hold(ResultWriter *writer, json_t *result) {
    if (!json_equal(writer->place, json_object_get(result, "locations")) && !start_place(writer, result))
        return false;
    json_t *content = json_copy(result);
    (void)json_object_del(content, "partialFingerprints");
    char *key = json_dumps(content, JSON_COMPACT);
    json_decref(content);
    json_t *same = key ? json_object_get(writer->waiting, key) : NULL;
    bool is_held;
    if (same && count_occurrences(same) < MOST_OCCURRENCES)
        is_held =
            json_object_set_new(same, COUNT_KEY, json_integer((json_int_t)count_occurrences(same) + 1)) == 0;
    else
        is_held = key && (!same || start_place(writer, result)) &&
                  json_object_set(writer->waiting, key, result) == 0;
    free(key);
    return is_held;
}

bool write_result(ResultWriter *writer, json_t *result) {
    result = conform(writer, result);
    bool is_written = result && (is_finding(result) ? hold(writer, result)
                                                    : finish_results(writer) && print(writer, result));
    json_decref(result);
    return is_written;
}

bool begin_sarif(ResultWriter *writer, const json_t *log, const json_t *run) {
    FILE *out = writer->out;
    return log && run && fputs("{", out) >= 0 && json_dumpf(log, out, JSON_EMBED) == 0 &&
           fputs(", \"runs\": [{", out) >= 0 && json_dumpf(run, out, JSON_EMBED | JSON_INDENT(2)) == 0 &&
           fputs(", \"results\": [", out) >= 0;
}

bool end_sarif(ResultWriter *writer) {
    return finish_results(writer) && fputs("\n]}]}\n", writer->out) >= 0;
}
