#include "plugin/findings/amend.h"

#include "domains/support/hash.h"
#include "plugin/engine/tally.h"
#include "plugin/findings/ranking.h"
#include "plugin/findings/wording/clauses.h"
#include "plugin/findings/wording/messages.h"
#include "plugin/program/contracts/stated.h"

#include <stdlib.h>
#include <string.h>

// A pinned domain is there to show what it proves alone.
bool allows_interfaces(const AnalysisSettings *settings) {
    return settings->interfaces != INTERFACES_OFF &&
           ((settings->effort != EFFORT_FAST && !settings->domain) ||
            stated_has_clauses(settings->contracts));
}

static bool is_unsettled(const Finding *finding) {
    return finding->verdict >= VERDICT_UNPROVED && finding->draft.role != ROLE_ASSUMPTION;
}

bool has_work_for_interfaces(const AnalysisSettings *settings, const Results *draft) {
    for (size_t i = 0; i < draft->finding_count; i++)
        if (is_unsettled(&draft->findings[i]))
            return true;
    return stated_has_clauses(settings->contracts);
}

bool knows_source_types(const Program *program) {
    for (FunctionId id = 0; id < program->function_count; id++)
        if (program->functions[id].signature)
            return true;
    return program->layouts.record_count > 1;
}

InferenceInput input_of_draft(Arena *arena, const Program *program, const AnalysisSettings *settings,
                              const Results *draft) {
    VECTOR(OpenCheck) open = {0};
    for (size_t i = 0; i < draft->finding_count; i++) {
        const Finding *finding = &draft->findings[i];
        if (is_unsettled(finding))
            VECTOR_PUSH(arena, open,
                        (OpenCheck){finding->draft.site, finding->rule, finding->verdict,
                                    finding->draft.is_from_root});
    }
    return (InferenceInput){
        .program = program, .settings = settings, .open = open.items, .open_count = open.count};
}

typedef struct {
    Arena *arena;
    const Program *program;
    const World *world;
    Finding *findings; // with room for one more for each amendment
    size_t count;
    Table checks;       // the findings, by site and rule
    const char **names; // by function, as the findings have it: its address tells copies of a function apart
} Amender;

static uint64_t key_of(SiteId site, Rule rule) {
    return hash_mix(site, rule);
}

static bool is_same_check(const void *a, const void *b) {
    const Finding *x = a, *y = b;
    return x->draft.site == y->draft.site && x->rule == y->rule;
}

static Finding *find_check(const Amender *amender, SiteId site, Rule rule) {
    return table_find(&amender->checks, key_of(site, rule), is_same_check,
                      &(Finding){.rule = rule, .draft.site = site});
}

static void index_findings(Amender *amender) {
    const Program *program = amender->program;
    amender->names = ARENA_NEW(amender->arena, const char *, program->function_count);
    for (FunctionId id = 0; id < program->function_count; id++)
        amender->names[id] = program->functions[id].name;
    for (Finding *finding = amender->findings; finding < amender->findings + amender->count; finding++) {
        amender->names[program->sites[finding->draft.site].function] = finding->function;
        if (finding->draft.role != ROLE_ASSUMPTION)
            table_insert(amender->arena, &amender->checks, key_of(finding->draft.site, finding->rule),
                         finding);
    }
}

static bool is_conditional(const Amendment *amendment) {
    return amendment->verdict == VERDICT_UNPROVED && amendment->proved_if_count;
}

static bool closes(const Amendment *amendment) {
    return amendment->verdict <= VERDICT_PROVED || is_conditional(amendment);
}

// Evidence of a fault stands, but for an assertion that states what outside callers must keep. A proof stands
// too, unless a clause asks for more at the same site.
static bool applies(const Amendment *amendment, const Finding *finding) {
    if (finding->verdict > VERDICT_UNPROVED)
        return finding->rule == RULE_ASSERTION && finding->draft.is_from_root && closes(amendment);
    if (finding->verdict == VERDICT_PROVED)
        return amendment->required.clause && amendment->verdict > VERDICT_PROVED;
    return finding->verdict == VERDICT_UNPROVED;
}

static void prepend_note(Arena *arena, Finding *finding, Note note) {
    Note *notes = ARENA_NEW(arena, Note, finding->note_count + 1);
    notes[0] = note;
    for (size_t i = 0; i < finding->note_count; i++)
        notes[i + 1] = finding->notes[i];
    finding->notes = notes;
    finding->note_count++;
}

// The values stay, since they still hold.
static void start_anew(Finding *finding, Verdict verdict, const char *message) {
    finding->verdict = verdict;
    finding->message = message;
    finding->notes = NULL;
    finding->note_count = 0;
    finding->witness = finding->harness = finding->remedy = NULL;
    finding->rung = RUNG_INTERFACES;
}

static const char *required_text(const Amender *amender, const Amendment *amendment, Verdict verdict) {
    return explain_required(amender->arena, amender->program, amendment->site, verdict,
                            owned_clause_text(amender->arena, amendment->required));
}

static void close_finding(const Amender *amender, const Amendment *amendment, Finding *finding) {
    Arena *arena = amender->arena;
    const char *draft_message = finding->message, *remedy = finding->remedy;
    Verdict claimed = is_conditional(amendment) ? VERDICT_PROVED : amendment->verdict;
    start_anew(finding, amendment->verdict,
               amendment->required.clause ? required_text(amender, amendment, claimed)
                                          : explain_success(finding->rule, claimed));
    if (!is_conditional(amendment))
        return;
    for (size_t i = 0; i < amendment->proved_if_count; i++)
        finding->proved_if =
            join_clause_lists(arena, finding->proved_if, owned_clause_text(arena, amendment->proved_if[i]));
    finding->draft_message = draft_message;
    finding->message = explain_conditional(arena, finding->message, finding->proved_if);
    finding->remedy =
        arena_format(arena, "these clauses in a contracts file, which 'ai-check infer' writes%s%s",
                     remedy ? "; or " : "", remedy ? remedy : "");
}

static void reword_finding(const Amender *amender, const Amendment *amendment, Finding *finding) {
    Arena *arena = amender->arena;
    const Alarm *alarm = amendment->alarm;
    Explanation explanation =
        alarm ? explain_alarm(arena, amender->world, amendment->site, amendment->verdict, alarm)
              : (Explanation){0};
    const char *message = explanation.message;
    if (amendment->required.clause) {
        message = required_text(amender, amendment, amendment->verdict);
        if (alarm && alarm->kind != ALARM_REQUIREMENT && alarm->kind != ALARM_ASSERTION)
            message = arena_format(arena, "%s: %s", message, explanation.message);
    }
    start_anew(finding, amendment->verdict, message);
    if (explanation.note.message)
        prepend_note(arena, finding, explanation.note);
    weigh_alarm(arena, amender->program, alarm, finding);
}

static void name_breaker(Arena *arena, const Amendment *amendment, Finding *finding) {
    const char *clause = owned_clause_text(arena, amendment->broken);
    const char *breaker =
        amendment->breaker_name ? arena_format(arena, "'%s'", amendment->breaker_name) : "this code";
    prepend_note(arena, finding,
                 (Note){NOTE_VALUE, amendment->breaker.file ? amendment->breaker : finding->position,
                        arena_format(arena, "%s may break '%s', which a proof would need", breaker, clause)});
    weigh_broken_clause(clause, finding);
}

static Finding *add_check(Amender *amender, const Amendment *amendment) {
    const Site *site = &amender->program->sites[amendment->site];
    Finding *finding = &amender->findings[amender->count++];
    *finding = (Finding){.rule = amendment->rule,
                         .verdict = VERDICT_UNPROVED,
                         .position = site->position,
                         .function = amender->names[site->function],
                         .draft.site = amendment->site};
    return finding;
}

static void apply(Amender *amender, const Amendment *amendment) {
    Finding *finding = find_check(amender, amendment->site, amendment->rule);
    if (!finding && amendment->required.clause)
        finding = add_check(amender, amendment);
    if (!finding || !applies(amendment, finding))
        return;
    if (closes(amendment)) {
        close_finding(amender, amendment, finding);
        return;
    }
    if (amendment->alarm || amendment->required.clause)
        reword_finding(amender, amendment, finding);
    if (amendment->broken.clause)
        name_breaker(amender->arena, amendment, finding);
}

// A claim is about the operation itself, which a clause that asks for more at its site leaves as it was.
static void amend_claims(const Amender *amender, Claims *claims) {
    for (size_t i = 0; i < claims->checks.count; i++) {
        CheckClaim *claim = &claims->checks.items[i];
        const Finding *finding = find_check(amender, claim->site, claim->rule);
        if (finding && claim->verdict > VERDICT_PROVED) {
            claim->verdict = finding->verdict;
            claim->proved_if = finding->proved_if;
        }
    }
}

static int compare_findings(const void *a, const void *b) {
    const Finding *x = a, *y = b;
    int order = compare_check_places(x->position, x->rule, y->position, y->rule);
    return order ? order : (x->draft.site > y->draft.site) - (x->draft.site < y->draft.site);
}

void amend_draft(Arena *arena, const InferenceInput *input, const FileAmendments *amendments,
                 Results *draft) {
    if (!amendments->amendments.count)
        return;
    Amender amender = {.arena = arena,
                       .program = input->program,
                       .world = amendments->world,
                       .findings =
                           ARENA_NEW(arena, Finding, draft->finding_count + amendments->amendments.count)};
    for (; amender.count < draft->finding_count; amender.count++)
        amender.findings[amender.count] = draft->findings[amender.count];
    index_findings(&amender);
    for (size_t i = 0; i < amendments->amendments.count; i++)
        if (input->settings->rules >> amendments->amendments.items[i].rule & 1)
            apply(&amender, &amendments->amendments.items[i]);
    if (input->settings->claims)
        amend_claims(&amender, input->settings->claims);
    qsort(amender.findings, amender.count, sizeof(Finding), compare_findings);
    draft->findings = amender.findings;
    draft->finding_count = amender.count;
}

static Premises list_clauses(Arena *arena, const Interfaces *interfaces) {
    VECTOR(Note) notes = {0};
    for (size_t i = 0; i < interfaces->count; i++) {
        const Interface *interface = &interfaces->items[i];
        for (size_t j = 0; j < interface->clauses.count; j++) {
            OwnedClause clause = {&interface->owner, &interface->clauses.items[j]};
            VECTOR_PUSH(arena, notes, (Note){.message = owned_clause_text(arena, clause)});
        }
    }
    return (Premises){notes.items, notes.count};
}

void set_interfaces(Arena *arena, const Inference *inference, Results *results) {
    results->interfaces =
        arena_copy(arena, &(RunInterfaces){inference->to_state, inference->in_use}, sizeof(RunInterfaces));
    results->premises[PREMISE_CLAUSE] = list_clauses(arena, &inference->in_use);
    results->premises[PREMISE_UNSTATED] = list_clauses(arena, &inference->to_state);
}
