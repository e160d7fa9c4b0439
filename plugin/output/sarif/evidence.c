#include "plugin/output/sarif/evidence.h"

#include "plugin/output/sarif/sarif.h"
#include "plugin/program/rules.h"
#include "plugin/support/json.h"
#include "plugin/support/path.h"

#include <sha2.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    Arena *arena;
    EvidenceRequest request;
} Recorder;

static json_t *string_of(const Recorder *recorder, const char *text) {
    return text ? json_string(valid_utf8(recorder->arena, text_of(text)).bytes) : json_null();
}

static json_t *strings_of(const Recorder *recorder, WordList words) {
    json_t *list = json_array();
    for (size_t i = 0; i < words.count; i++)
        list = append(list, string_of(recorder, words.items[i]));
    return list;
}

// The hash is null for what cannot be read again, such as a pipe.
static json_t *file_entry(const Recorder *recorder, const SourceFile *file) {
    const char *path = path_join(recorder->arena, file->directory, file->path);
    char digits[SHA256_DIGEST_STRING_LENGTH];
    struct stat status;
    bool is_hashed = stat(path, &status) == 0 && S_ISREG(status.st_mode) && SHA256File(path, digits);
    return json_pack("{ss ss?}", "uri", uri_of(recorder->arena, recorder->request.root, file), "sha256",
                     is_hashed ? digits : NULL);
}

static json_t *path_entry(const Recorder *recorder, const char *path) {
    return file_entry(recorder, &(SourceFile){path, ""});
}

static json_t *contract_files(const Recorder *recorder, const Options *options) {
    json_t *list = json_array();
    for (size_t i = 0; i < options->contract_file_count; i++)
        list = append(list, path_entry(recorder, options->contract_files[i]));
    return list;
}

// Those that decide the verdicts. Each file may have its own.
static json_t *analysis_options(const Recorder *recorder, const Options *options) {
    static const char *const EFFORTS[] = {
        [EFFORT_FAST] = "fast", [EFFORT_NORMAL] = "normal", [EFFORT_DEEP] = "deep"};
    static const char *const MODES[] = {
        [INTERFACES_INFER] = "infer", [INTERFACES_STATED] = "stated", [INTERFACES_OFF] = "off"};
    const AnalysisSettings *settings = &options->analysis;
    json_t *checks = json_array();
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        if (settings->rules >> rule & 1)
            checks = append(checks, json_string(rule_info(rule)->name));
    return json_pack("{so ss ss so so so sI sI sI sI}", "checks", checks, "effort", EFFORTS[settings->effort],
                     "interfaces", MODES[settings->interfaces], "domain",
                     string_of(recorder, settings->domain), "entry",
                     strings_of(recorder, (WordList){settings->entries, settings->entry_count}), "contracts",
                     contract_files(recorder, options), "widening-delay",
                     (json_int_t)settings->widening_delay, "thresholds", (json_int_t)settings->thresholds,
                     "narrowing", (json_int_t)settings->narrowing, "budget", (json_int_t)settings->budget);
}

// Those that decide what is checked and listed. Where the reports go and how the work is split change
// neither.
static json_t *run_options(const Recorder *recorder) {
    static const char *const REPORTS[VERDICT_COUNT] = {[VERDICT_UNREACHABLE] = "checks",
                                                       [VERDICT_PROVED] = "checks",
                                                       [VERDICT_UNPROVED] = "all",
                                                       [VERDICT_WARNING] = "warnings",
                                                       [VERDICT_ERROR] = "errors"};
    const Options *options = recorder->request.options;
    return json_pack("[{ss so so so}]", "report", REPORTS[options->least_reported], "max-results",
                     options->most_results ? json_integer(options->most_results) : json_null(), "include",
                     strings_of(recorder, (WordList){options->include.items, options->include.count}),
                     "exclude",
                     strings_of(recorder, (WordList){options->exclude.items, options->exclude.count}));
}

static json_t *list_builds(const Recorder *recorder) {
    const Results *results = recorder->request.results;
    json_t *list = json_array();
    for (size_t i = 0; i < results->build_count; i++) {
        const UnitBuild *build = &results->builds[i];
        json_t *entry =
            with(path_entry(recorder, build->file), "compiler", string_of(recorder, build->compiler));
        entry = with(entry, "target", string_of(recorder, build->target));
        entry = with(entry, "flags", strings_of(recorder, build->flags));
        entry = with(entry, "droppedFlags", strings_of(recorder, build->dropped));
        entry = with(entry, "ignoredFlags", strings_of(recorder, build->ignored));
        entry = with(entry, "assumptions", strings_of(recorder, build->assumptions));
        list = append(list, with(entry, "options", analysis_options(recorder, build->options)));
    }
    return list;
}

static json_t *list_headers(const Recorder *recorder) {
    Premises headers = recorder->request.results->premises[PREMISE_HEADER];
    json_t *list = json_array();
    for (size_t i = 0; i < headers.count; i++)
        list = append(list, file_entry(recorder, headers.items[i].position.file));
    return list;
}

static json_t *list_notes(const Recorder *recorder, const Note *notes, size_t count) {
    json_t *list = json_array();
    const SourceFile *file = NULL;
    const char *uri = NULL;
    for (size_t i = 0; i < count; i++) {
        Position position = notes[i].position;
        if (position.file != file)
            uri = position.file ? uri_of(recorder->arena, recorder->request.root, position.file) : NULL;
        file = position.file;
        list = append(list, json_pack("{ss* so* so}", "uri", uri, "line",
                                      position.line ? json_integer(position.line) : NULL, "text",
                                      string_of(recorder, notes[i].message)));
    }
    return list;
}

static json_t *list_premises(const Recorder *recorder, PremiseKind kind) {
    Premises premises = recorder->request.results->premises[kind];
    return list_notes(recorder, premises.items, premises.count);
}

static json_t *list_suppressions(const Recorder *recorder) {
    const Results *results = recorder->request.results;
    VECTOR(Note) notes = {0};
    for (size_t i = 0; i < results->finding_count; i++) {
        const Finding *finding = &results->findings[i];
        const char *reason = recorder->request.review->standings[i].justification;
        if (reason)
            VECTOR_PUSH(
                recorder->arena, notes,
                (Note){NOTE_VALUE, finding->position,
                       arena_format(recorder->arena, "%s: %s", rule_info(finding->rule)->name, reason)});
    }
    return list_notes(recorder, notes.items, notes.count);
}

static json_t *filter_gates(const Recorder *recorder) {
    const Options *options = recorder->request.options;
    json_t *baseline = options->baseline
                           ? with(path_entry(recorder, options->baseline), "outcome", json_string("applied"))
                           : json_pack("{ss}", "outcome", "off");
    json_t *diff = options->diff ? json_pack("{so ss}", "revision", string_of(recorder, options->diff),
                                             "outcome", "applied")
                                 : json_pack("{ss}", "outcome", "off");
    return json_pack("{so so}", "baseline", baseline, "diff", diff);
}

json_t *make_evidence(Arena *arena, const EvidenceRequest *request) {
    const Recorder recorder = {arena, *request};
    const Results *results = request->results, *pending = &request->review->pending;
    json_t *record = json_pack("{ss so}", "version", TOOL_VERSION, "gates", filter_gates(&recorder));
    record =
        with(record, "filesNotChecked", list_notes(&recorder, results->unchecked, results->unchecked_count));
    record = with(record, "functionsNotReached",
                  list_notes(&recorder, results->unreached, results->unreached_count));
    record =
        with(record, "functionsOverBudget", list_notes(&recorder, results->limits, results->limit_count));
    record = with(record, "annotations", list_premises(&recorder, PREMISE_ANNOTATION));
    record = with(record, "suppressions", list_suppressions(&recorder));
    record = with(record, "contracts", list_premises(&recorder, PREMISE_CONTRACT));
    record = with(record, "clauses", list_premises(&recorder, PREMISE_CLAUSE));
    record = with(record, "clausesNotStated", list_premises(&recorder, PREMISE_UNSTATED));
    record = with(record, "callsWithoutBody", list_premises(&recorder, PREMISE_BODILESS));
    record = with(record, "duplicateDefinitions", list_premises(&recorder, PREMISE_DUPLICATE));
    record = with(record, "options", run_options(&recorder));
    record = with(record, "files", list_builds(&recorder));
    record = with(record, "headers", list_headers(&recorder));
    size_t counts[VERDICT_COUNT] = {0};
    for (size_t i = 0; i < pending->finding_count; i++)
        counts[pending->findings[i].verdict]++;
    if (record && settle_evidence(record, !results->unchecked_count, request->options->least_failing, counts))
        return record;
    json_decref(record);
    return NULL;
}
