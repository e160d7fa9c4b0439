#include "plugin/hosts/command/group.h"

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

AnalysisSettings settings_of_unit(Arena *arena, ContractSets *loaded, const Unit *unit) {
    const Options *options = &unit->options;
    Strings files = {(const char **)options->contract_files, options->contract_file_count, 0};
    size_t index = 0;
    while (index < loaded->count && compare_words(loaded->items[index].files, files) != 0)
        index++;
    const char *problem = NULL;
    if (index == loaded->count)
        VECTOR_PUSH(arena, *loaded,
                    (ContractSet){files, contracts_load(arena, files.items, files.count, &problem)});
    AnalysisSettings settings = options->analysis;
    settings.contracts = loaded->items[index].contracts;
    settings.least_listed = VERDICT_UNREACHABLE;
    return settings;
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

// Leaves the members whose types are known at the front, and returns how many they are.
static size_t lower_members(UnitGroup *group, GroupMember *members) {
    Arena *scratch = &group->scratch;
    stopwatch_enter(group->setup->stopwatch, PHASE_LOWERING);
    group->programs = ARENA_NEW(scratch, Arena, group->count);
    for (size_t i = 0; i < group->count; i++)
        members[i].arena = &group->programs[i];
    run_in_parallel(scratch, group->count, group->threads, lower_member, members);
    size_t kept = 0;
    for (size_t i = 0; i < group->count; i++) {
        if (!members[i].program)
            longjmp(*scratch->out_of_memory, 1);
        if (knows_source_types(members[i].program))
            members[kept++] = members[i];
    }
    return kept;
}

static void amend_members(UnitGroup *group, GroupMember *members, size_t count) {
    Arena *scratch = &group->scratch;
    InferenceInput *inputs = ARENA_NEW(scratch, InferenceInput, count);
    for (size_t i = 0; i < count; i++)
        inputs[i] =
            input_of_draft(scratch, members[i].program, &members[i].settings, &members[i].unit->results);
    stopwatch_enter_rung(group->setup->stopwatch, RUNG_INTERFACES);
    Inference inference = infer_interfaces(scratch, inputs, count);
    stopwatch_enter(group->setup->stopwatch, PHASE_REPORTING);
    if (inference.failure) {
        group->problem = arena_format(group->lasting, "%s", inference.failure);
        return;
    }
    for (size_t i = 0; i < count; i++)
        amend_draft(scratch, &inputs[i], &inference.files[i], &members[i].unit->results);
    set_interfaces(group->lasting, &inference, &group->shared);
}

static void infer(UnitGroup *group) {
    GroupMember *members = ARENA_NEW(&group->scratch, GroupMember, group->count);
    ContractSets contracts = {0};
    bool has_work = false;
    for (size_t i = 0; i < group->count; i++) {
        Unit *unit = group->units[i];
        members[i] =
            (GroupMember){.unit = unit, .settings = settings_of_unit(&group->scratch, &contracts, unit)};
        members[i].settings.threads = group->threads;
        has_work |= has_work_for_interfaces(&members[i].settings, &unit->results);
    }
    size_t count = has_work ? lower_members(group, members) : 0;
    if (count)
        amend_members(group, members, count);
}

static void run_within_memory(UnitGroup *group, jmp_buf *out_of_memory) {
    if (setjmp(*out_of_memory)) {
        group->problem = "out of memory";
        return;
    }
    infer(group);
    for (size_t i = 0; i < group->count; i++) {
        Results *results = &group->units[i]->results;
        conclude_draft(&group->scratch, VERDICT_UNREACHABLE, results);
        results->ties = NULL;
        *results = copy_results(group->lasting, results, group->setup->least_described, NULL);
    }
}

void release_group(UnitGroup *group) {
    for (size_t i = 0; group->programs && i < group->count; i++)
        arena_destroy(&group->programs[i]);
    arena_destroy(&group->scratch);
    group->programs = NULL;
    group->scratch = (Arena){0};
    group->shared.interfaces = NULL;
}

void run_group(UnitGroup *group, Arena *lasting) {
    jmp_buf out_of_memory;
    group->lasting = lasting;
    group->lasting->out_of_memory = group->scratch.out_of_memory = &out_of_memory;
    run_within_memory(group, &out_of_memory);
    group->lasting->out_of_memory = group->scratch.out_of_memory = NULL;
    if (!group->keeps_interfaces)
        release_group(group);
}
