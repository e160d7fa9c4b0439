#include "plugin/hosts/command/joint.h"

#include "domains/support/hash.h"
#include "plugin/findings/amend.h"
#include "plugin/findings/conclude.h"
#include "plugin/frontend/lower/lower.h"
#include "plugin/hosts/command/link.h"
#include "plugin/hosts/command/merge.h"
#include "plugin/hosts/command/words.h"
#include "plugin/program/contracts/contract.h"
#include "plugin/program/stopwatch.h"
#include "plugin/support/parallel.h"
#include "plugin/support/path.h"

#include <llvm-c/Core.h>

// The programs of a group are in memory together. `budget` scales it.
enum { MOST_OPERATIONS_IN_GROUP = 2000000 };

typedef struct ContractSet {
    Strings files;
    Contracts *contracts; // NULL if a file is wrong, which the analysis of each unit reports
} ContractSet;

// A unit, with its program lowered again from the bitcode. That gives the sites that its draft names.
typedef struct {
    Unit *unit;
    Arena *arena;
    AnalysisSettings settings;
    const Program *program; // NULL if it could not be made
} GroupMember;

static AnalysisSettings settings_of(Arena *arena, JointRun *run, const Unit *unit) {
    const Options *options = &unit->options;
    Strings files = {(const char **)options->contract_files, options->contract_file_count, 0};
    size_t index = 0;
    while (index < run->contracts.count && compare_words(run->contracts.items[index].files, files) != 0)
        index++;
    const char *problem = NULL;
    if (index == run->contracts.count)
        VECTOR_PUSH(arena, run->contracts,
                    (ContractSet){files, contracts_load(arena, files.items, files.count, &problem)});
    AnalysisSettings settings = options->analysis;
    settings.contracts = run->contracts.items[index].contracts;
    settings.least_listed = VERDICT_UNREACHABLE;
    settings.threads = run->jobs;
    settings.stopwatch = run->setup->stopwatch;
    return settings;
}

void choose_joint_units(Arena *arena, JointRun *run, Units units) {
    for (size_t i = 0; i < units.count; i++) {
        AnalysisSettings settings = settings_of(arena, run, &units.items[i]);
        units.items[i].options.analysis.leaves_draft = allows_interfaces(&settings);
    }
}

static bool is_same_address(const void *a, const void *b) {
    return a == b;
}

// Findings of one unit may point into another, which was compiled elsewhere, perhaps in another checkout.
static void anchor_paths(Arena *arena, const Program *program, const Unit *unit) {
    Table done = {0};
    for (SiteId site = 0; site < program->site_count; site++) {
        SourceFile *file = (SourceFile *)program->sites[site].position.file;
        uint64_t hash = hash_mix(0, (uintptr_t)file);
        if (table_find(&done, hash, is_same_address, file))
            continue;
        table_insert(arena, &done, hash, file);
        const char *directory = move_paths(arena, unit->move, file->directory);
        *file = (SourceFile){move_paths(arena, unit->move, file->path),
                             unit->directory ? path_join(arena, unit->directory, directory) : directory};
    }
}

static void lower_within_memory(GroupMember *member, LLVMContextRef context, jmp_buf *out_of_memory) {
    if (setjmp(*out_of_memory))
        return;
    const Unit *unit = member->unit;
    Premises duplicates;
    HostModule linked =
        link_units(member->arena, context, &unit->file, &unit->bitcode, 1, false, &duplicates);
    if (!linked.module)
        return;
    const Program *program = lower_module(member->arena, linked.module, member->settings.rules);
    restore_source_names(member->arena, program, &member->settings);
    anchor_paths(member->arena, program, unit);
    member->program = program;
}

static void lower_member(void *members, size_t index) {
    GroupMember *member = (GroupMember *)members + index;
    jmp_buf out_of_memory, *outer = member->arena->out_of_memory;
    member->arena->out_of_memory = &out_of_memory;
    LLVMContextRef context = LLVMContextCreate();
    lower_within_memory(member, context, &out_of_memory);
    LLVMContextDispose(context);
    member->arena->out_of_memory = outer;
}

static Arena *add_arena(Arena *arena, JointRun *run) {
    Arena *added = arena_copy(arena, &(Arena){.out_of_memory = arena->out_of_memory}, sizeof *added);
    VECTOR_PUSH(arena, run->arenas, added);
    return added;
}

// Leaves the members whose types are known at the front, and returns NULL or what is wrong.
static const char *lower_members(Arena *arena, JointRun *run, GroupMember *members, size_t *count) {
    stopwatch_enter(run->setup->stopwatch, PHASE_LOWERING);
    for (size_t i = 0; i < *count; i++)
        members[i].arena = add_arena(arena, run);
    run_in_parallel(arena, *count, run->jobs, lower_member, members);
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        if (!members[i].program)
            return arena_format(arena, "out of memory while reading '%s' for its interfaces",
                                members[i].unit->file);
        if (knows_source_types(members[i].program))
            members[kept++] = members[i];
    }
    *count = kept;
    return NULL;
}

static const char *amend_members(Arena *arena, JointRun *run, GroupMember *members, size_t count) {
    Arena *scratch = add_arena(arena, run);
    InferenceInput *inputs = ARENA_NEW(scratch, InferenceInput, count);
    for (size_t i = 0; i < count; i++)
        inputs[i] =
            input_of_draft(scratch, members[i].program, &members[i].settings, &members[i].unit->results);
    stopwatch_enter_rung(run->setup->stopwatch, RUNG_INTERFACES);
    Inference inference = infer_interfaces(scratch, inputs, count);
    stopwatch_enter(run->setup->stopwatch, PHASE_REPORTING);
    if (inference.failure)
        return arena_format(arena, "%s", inference.failure);
    for (size_t i = 0; i < count; i++) {
        Results *draft = &members[i].unit->results;
        amend_draft(scratch, &inputs[i], &inference.files[i], draft);
        *draft = copy_results(arena, draft, run->setup->least_described, NULL);
    }
    add_interfaces(arena, &inference, &run->shared);
    return NULL;
}

static const char *infer_group(Arena *arena, JointRun *run, Unit **units, size_t count) {
    GroupMember *members = ARENA_NEW(arena, GroupMember, count);
    bool has_work = false;
    for (size_t i = 0; i < count; i++) {
        members[i] = (GroupMember){.unit = units[i], .settings = settings_of(arena, run, units[i])};
        has_work |= has_work_for_interfaces(&members[i].settings, &units[i]->results);
    }
    if (!has_work)
        return NULL;
    const char *problem = lower_members(arena, run, members, &count);
    if (!problem && count)
        problem = amend_members(arena, run, members, count);
    if (!run->keeps_interfaces)
        release_joint_run(run);
    return problem;
}

// A build lists its files by path, so neighbours stay together.
static size_t end_of_group(const JointUnits *units, size_t start) {
    size_t most = (size_t)MOST_OPERATIONS_IN_GROUP / 100 * units->items[start]->options.analysis.budget;
    size_t end = start + 1, size = units->items[start]->results.operation_count;
    while (end < units->count && size + units->items[end]->results.operation_count <= most)
        size += units->items[end++]->results.operation_count;
    return end;
}

static void note_grouping(Arena *arena, Results *shared, size_t groups) {
    Note note = {.message =
                     arena_format(arena,
                                  "the files are too large to infer their interfaces together, so that "
                                  "was done in %zu groups; a larger 'budget' makes fewer",
                                  groups)};
    shared->premises[PREMISE_GROUPING] = (Premises){arena_copy(arena, &note, sizeof note), 1};
}

static const char *infer_in_groups(Arena *arena, JointRun *run, const JointUnits *units) {
    size_t groups = 0;
    for (size_t start = 0, end; start < units->count; start = end, groups++) {
        end = end_of_group(units, start);
        const char *problem = infer_group(arena, run, units->items + start, end - start);
        if (problem)
            return problem;
    }
    if (groups > 1)
        note_grouping(arena, &run->shared, groups);
    for (size_t i = 0; i < units->count; i++)
        conclude_draft(arena, VERDICT_UNREACHABLE, &units->items[i]->results);
    return NULL;
}

const char *infer_jointly(Arena *arena, JointRun *run, Units units) {
    JointUnits drafts = {0};
    for (size_t i = 0; i < units.count; i++)
        if (units.items[i].options.analysis.leaves_draft && !units.items[i].problem)
            VECTOR_PUSH(arena, drafts, &units.items[i]);
    const Cache *cache = &run->setup->cache;
    if (!drafts.count || (!run->keeps_interfaces && load_joint(arena, cache, &drafts, &run->shared)))
        return NULL;
    const char *problem = infer_in_groups(arena, run, &drafts);
    if (!problem)
        store_joint(arena, cache, &drafts, &run->shared);
    return problem;
}

void release_joint_run(JointRun *run) {
    for (size_t i = 0; i < run->arenas.count; i++)
        arena_destroy(run->arenas.items[i]);
    run->arenas.count = 0;
    run->shared.interfaces = NULL;
}
