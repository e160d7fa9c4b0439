#include "plugin/program/options/options.h"

#include "domains/domain.h"
#include "plugin/program/rules.h"
#include "plugin/support/path.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct OptionParser {
    Arena *arena;
    Options *options;
    const Setting *setting;
    const char *problem;
};

// A list of them ends at a NULL name.
typedef struct {
    const char *name;
    unsigned value;
} OptionChoice;

typedef VECTOR(const char *) Words;

static void reject(OptionParser *parser, const char *value, const char *expected) {
    if (!parser->problem)
        parser->problem = arena_format(parser->arena, "bad value '%s' for option '%s'; expected %s", value,
                                       parser->setting->name, expected);
}

static const char *append_name(Arena *arena, const char *list, const char *name) {
    return list ? arena_format(arena, "%s, %s", list, name) : arena_format(arena, "one of %s", name);
}

static const char SEPARATORS[] = "+, ";

typedef size_t ItemLength(const OptionParser *parser, const char *rest);

static size_t word_length(const OptionParser *parser, const char *rest) {
    (void)parser;
    return strcspn(rest, SEPARATORS);
}

// A path may hold separators, as in c++/uart.yaml, so it ends at the first of a few where it names a file.
static size_t path_length(const OptionParser *parser, const char *rest) {
    enum { MOST_SEPARATORS = 16 };
    size_t length = strcspn(rest, "+,");
    char path[PATH_MAX];
    const char *directory = rest[0] == '/' ? "" : parser->setting->directory;
    for (size_t end = length, tried = 0; tried <= MOST_SEPARATORS; tried++) {
        if (snprintf(path, sizeof path, "%s%s%.*s", directory, directory[0] ? "/" : "", (int)end, rest) <
                PATH_MAX &&
            access(path, F_OK) == 0 && !is_directory(path))
            return end;
        if (!rest[end])
            break;
        end += 1 + strcspn(rest + end + 1, "+,");
    }
    return length;
}

static Words split(OptionParser *parser, ItemLength *item_length) {
    Words words = {0};
    for (const char *rest = parser->setting->value; *(rest += strspn(rest, SEPARATORS));) {
        size_t length = item_length(parser, rest);
        VECTOR_PUSH(parser->arena, words, arena_string(parser->arena, rest, length));
        rest += length;
    }
    return words;
}

static Words split_list(OptionParser *parser) {
    return split(parser, word_length);
}

// A word that is none of the choices is rejected, and gives the first one's value.
static unsigned choose(OptionParser *parser, const char *word, const OptionChoice *choices) {
    const char *names = NULL;
    for (const OptionChoice *choice = choices; choice->name; choice++) {
        if (strcmp(choice->name, word) == 0)
            return choice->value;
        names = append_name(parser->arena, names, choice->name);
    }
    reject(parser, word, names);
    return choices[0].value;
}

static unsigned choose_set(OptionParser *parser, const OptionChoice *choices) {
    Words words = split_list(parser);
    unsigned set = 0;
    for (size_t i = 0; i < words.count; i++)
        set |= choose(parser, words.items[i], choices);
    return set;
}

static unsigned number(OptionParser *parser, unsigned least, unsigned most) {
    const char *text = parser->setting->value;
    unsigned long value = strtoul(text, NULL, 10);
    if (text[0] && !text[strspn(text, "0123456789")] && value >= least && value <= most)
        return (unsigned)value;
    reject(parser, text, arena_format(parser->arena, "a whole number from %u to %u", least, most));
    return least;
}

static const char *optional_path(OptionParser *parser) {
    const Setting *setting = parser->setting;
    return setting->value[0] ? path_join(parser->arena, setting->directory, setting->value) : NULL;
}

static void parse_checks(OptionParser *parser) {
    OptionChoice choices[RULE_COUNT + 3] = {
        [RULE_COUNT] = {"default", default_rules()},
        {"all", (1U << RULE_COUNT) - 1},
    };
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        choices[rule] = (OptionChoice){rule_info(rule)->name, 1U << rule};
    parser->options->analysis.rules = choose_set(parser, choices);
    if (!parser->options->analysis.rules)
        reject(parser, parser->setting->value, "at least one check");
}

static void parse_effort(OptionParser *parser) {
    static const OptionChoice CHOICES[] = {
        {"fast", EFFORT_FAST}, {"normal", EFFORT_NORMAL}, {"deep", EFFORT_DEEP}, {0}};
    parser->options->analysis.effort = choose(parser, parser->setting->value, CHOICES);
}

static void parse_interfaces(OptionParser *parser) {
    static const OptionChoice CHOICES[] = {
        {"infer", INTERFACES_INFER}, {"stated", INTERFACES_STATED}, {"off", INTERFACES_OFF}, {0}};
    parser->options->analysis.interfaces = choose(parser, parser->setting->value, CHOICES);
}

static void parse_domain(OptionParser *parser) {
    Words factors = split_list(parser);
    const char *name = NULL;
    for (size_t i = 0; i < factors.count; i++)
        name = name ? arena_format(parser->arena, "%s+%s", name, factors.items[i]) : factors.items[i];
    parser->options->analysis.domain = name;
    if (!name || domain_parse(parser->arena, name))
        return;
    const char *names = NULL;
    for (size_t i = 0; domain_at(i); i++)
        names = append_name(parser->arena, names, domain_at(i)->name);
    reject(parser, name, append_name(parser->arena, append_name(parser->arena, names, "tree:LEAF"), "A+B"));
}

static void parse_entry(OptionParser *parser) {
    Words names = split_list(parser);
    parser->options->analysis.entries = names.items;
    parser->options->analysis.entry_count = names.count;
}

static void parse_contracts(OptionParser *parser) {
    Words paths = split(parser, path_length);
    for (size_t i = 0; i < paths.count; i++)
        paths.items[i] = path_join(parser->arena, parser->setting->directory, paths.items[i]);
    parser->options->contract_files = paths.items;
    parser->options->contract_file_count = paths.count;
}

static void parse_report(OptionParser *parser) {
    static const OptionChoice CHOICES[] = {{"errors", VERDICT_ERROR},
                                           {"warnings", VERDICT_WARNING},
                                           {"all", VERDICT_UNPROVED},
                                           {"checks", VERDICT_UNREACHABLE},
                                           {0}};
    parser->options->least_reported = choose(parser, parser->setting->value, CHOICES);
}

static void parse_sarif(OptionParser *parser) {
    parser->options->sarif = optional_path(parser);
}

static void parse_html(OptionParser *parser) {
    parser->options->html = optional_path(parser);
    parser->options->analysis.describes_checks = parser->options->html != NULL;
}

static void parse_witness_directory(OptionParser *parser) {
    parser->options->witness_directory = optional_path(parser);
}

static void parse_baseline(OptionParser *parser) {
    parser->options->baseline = optional_path(parser);
}

static void parse_diff(OptionParser *parser) {
    parser->options->diff = parser->setting->value[0] ? parser->setting->value : NULL;
}

static void parse_max_results(OptionParser *parser) {
    parser->options->most_results = number(parser, 1, 1000000000);
}

// "never" is not the first choice, so that a misspelt value does not let a build pass unchecked.
static void parse_fail_on(OptionParser *parser) {
    static const OptionChoice CHOICES[] = {{"error", VERDICT_ERROR},
                                           {"warning", VERDICT_WARNING},
                                           {"unproved", VERDICT_UNPROVED},
                                           {"never", FAIL_NEVER},
                                           {0}};
    parser->options->least_failing = choose(parser, parser->setting->value, CHOICES);
}

static void parse_dump(OptionParser *parser) {
    static const OptionChoice CHOICES[] = {{"cfa", DUMP_CFA},
                                           {"dot", DUMP_DOT},
                                           {"invariants", DUMP_INVARIANTS},
                                           {"times", DUMP_TIMES},
                                           {"layouts", DUMP_LAYOUTS},
                                           {"none", 0},
                                           {0}};
    parser->options->dumps = choose_set(parser, CHOICES);
}

// The argument has had its effect by now: it chose the file.
static void parse_config(OptionParser *parser) {
    if (parser->setting->origin)
        parser->problem = "option 'config' cannot be set in a configuration file";
}

static void parse_root(OptionParser *parser) {
    parser->options->root = optional_path(parser);
    if (parser->options->root && !is_directory(parser->options->root))
        reject(parser, parser->setting->value, "an existing directory");
}

static void parse_jobs(OptionParser *parser) {
    parser->options->jobs = number(parser, 0, 4096);
    parser->options->has_jobs = true;
}

static Patterns split_patterns(OptionParser *parser) {
    Words words = split(parser, path_length);
    for (size_t i = 0; i < words.count; i++) {
        const char *pattern = words.items[i] + (strncmp(words.items[i], "./", 2) == 0 ? 2 : 0);
        size_t length = strlen(pattern);
        words.items[i] =
            arena_string(parser->arena, pattern, length - (length && pattern[length - 1] == '/'));
    }
    return (Patterns){words.items, words.count};
}

static void parse_include(OptionParser *parser) {
    parser->options->include = split_patterns(parser);
}

static void parse_exclude(OptionParser *parser) {
    parser->options->exclude = split_patterns(parser);
}

static void parse_cache(OptionParser *parser) {
    parser->options->is_cache_off = strcmp(parser->setting->value, "none") == 0;
    parser->options->cache = optional_path(parser);
}

static void parse_shard(OptionParser *parser) {
    enum { MOST_SHARDS = 1000000 };
    const char *text = parser->setting->value;
    char *end;
    unsigned long shard = strtoul(text, &end, 10), count = *end == '/' ? strtoul(end + 1, &end, 10) : 0;
    if (text[0] &&
        (*end || text[strspn(text, "0123456789/")] || !shard || shard > count || count > MOST_SHARDS))
        reject(parser, text, "K/N, with K from 1 to N");
    parser->options->shard = (unsigned)shard;
    parser->options->shard_count = (unsigned)count;
}

static void parse_widening_delay(OptionParser *parser) {
    parser->options->analysis.widening_delay = number(parser, 0, 1000);
}

static void parse_thresholds(OptionParser *parser) {
    parser->options->analysis.thresholds = number(parser, 0, 1000);
}

static void parse_narrowing(OptionParser *parser) {
    parser->options->analysis.narrowing = number(parser, 0, 1000);
}

static void parse_budget(OptionParser *parser) {
    parser->options->analysis.budget = number(parser, 1, 1000000);
}

static const OptionInfo OPTIONS[] = {
    {"checks", "the rules to check, or 'default' or 'all'", OPTION_SET, parse_checks},
    {"effort", "fast, normal or deep", OPTION_SINGLE, parse_effort},
    {"domain", "the one domain to use, such as polyhedra, a+b or tree:LEAF", OPTION_LIST, parse_domain},
    {"entry", "the functions at which the whole program starts", OPTION_SET, parse_entry},
    {"contracts", "YAML files that describe functions without a body", OPTION_SET, parse_contracts},
    {"interfaces", "infer, stated or off: what callers may be asked to keep", OPTION_SINGLE,
     parse_interfaces},
    {"report", "what to list: errors, warnings, all or checks", OPTION_SINGLE, parse_report},
    {"sarif", "a SARIF file, or a directory for one for each translation unit", OPTION_SINGLE, parse_sarif},
    {"html", "a file for a report that shows every check in its source", OPTION_SINGLE, parse_html},
    {"witness-dir", "a directory for a C harness for each witness that effort=deep finds", OPTION_SINGLE,
     parse_witness_directory},
    {"fail-on", "the least verdict that fails: never, error, warning or unproved", OPTION_SINGLE,
     parse_fail_on},
    {"baseline", "earlier SARIF; only findings that it lacks are shown and fail", OPTION_SINGLE,
     parse_baseline},
    {"diff", "a git revision; only findings on lines changed since are reported", OPTION_SINGLE, parse_diff},
    {"max-results", "the most results in a SARIF file", OPTION_SINGLE, parse_max_results},
    {"dump", "what to print to standard output: cfa, dot, invariants, times, layouts", OPTION_SET,
     parse_dump},
    {"config", "the configuration file, or 'none'", OPTION_SINGLE, parse_config},
    {"root", "the directory to which paths in SARIF are relative", OPTION_SINGLE, parse_root},
    {"jobs", "how many threads to use; 0 for one for each processor", OPTION_SINGLE, parse_jobs},
    {"include", "patterns for the only files that the command checks", OPTION_SET, parse_include},
    {"exclude", "patterns for files that the command leaves out", OPTION_SET, parse_exclude},
    {"cache", "a directory for the command's earlier results, or 'none'", OPTION_SINGLE, parse_cache},
    {"shard", "K/N: the command checks only the Kth of N shares of the files", OPTION_SINGLE, parse_shard},
    {"widening-delay", "joins at a loop head before the first widening", OPTION_SINGLE, parse_widening_delay},
    {"thresholds", "the most widening thresholds that a loop tries", OPTION_SINGLE, parse_thresholds},
    {"narrowing", "the most descending passes over a loop", OPTION_SINGLE, parse_narrowing},
    {"budget", "scales all limits on work, in percent", OPTION_SINGLE, parse_budget},
};

const OptionInfo *option_at(size_t index) {
    return index < COUNT_OF(OPTIONS) ? &OPTIONS[index] : NULL;
}

const OptionInfo *option_find(const char *name) {
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        if (strcmp(OPTIONS[i].name, name) == 0)
            return &OPTIONS[i];
    return NULL;
}

Options default_options(void) {
    return (Options){
        .analysis = {.rules = default_rules(),
                     .effort = EFFORT_NORMAL,
                     .widening_delay = 1,
                     .thresholds = 32,
                     .narrowing = 1,
                     .budget = 100},
        .least_reported = VERDICT_WARNING,
        .least_failing = FAIL_NEVER,
    };
}

static const char *unknown_option(Arena *arena, const char *name) {
    const char *names = NULL;
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        names = append_name(arena, names, OPTIONS[i].name);
    return arena_format(arena, "unknown option '%s'; expected %s", name, names);
}

const char *apply_setting(Arena *arena, Options *options, const Setting *setting) {
    const OptionInfo *option = option_find(setting->name);
    if (!option)
        return unknown_option(arena, setting->name);
    OptionParser parser = {arena, options, setting, NULL};
    if (setting->is_sequence && option->shape == OPTION_SINGLE)
        parser.problem = arena_format(arena, "option '%s' takes one value, not a list", option->name);
    if (setting->lacks_value)
        parser.problem = arena_format(arena, "option '%s' needs a value: %s", option->name, option->help);
    option->parse(&parser);
    return parser.problem;
}
