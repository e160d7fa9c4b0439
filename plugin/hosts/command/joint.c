#include "plugin/hosts/command/joint.h"

#include "plugin/findings/amend.h"
#include "plugin/hosts/command/families.h"
#include "plugin/support/parallel.h"

// The most operations whose programs are in memory together. `budget` scales it.
enum { MOST_OPERATIONS = 2000000 };

enum { TASKS_PER_JOB = 8 };

// Groups that one thread takes in turn. They share an arena, since most need far less than one of its chunks.
typedef struct GroupTask {
    VECTOR(UnitGroup *) groups;
    Arena lasting;
} GroupTask;

void choose_joint_units(Arena *arena, Units units) {
    ContractSets contracts = {0};
    for (size_t i = 0; i < units.count; i++) {
        AnalysisSettings settings = settings_of_unit(arena, &contracts, &units.items[i]);
        units.items[i].options.analysis.leaves_draft = allows_interfaces(&settings);
    }
}

static size_t most_operations(const Unit *unit) {
    return (size_t)MOST_OPERATIONS / 100 * unit->options.analysis.budget;
}

// A build lists its files by path, so neighbours stay together.
static size_t end_of_group(const JointUnits *family, size_t start) {
    size_t most = most_operations(family->items[start]);
    size_t end = start + 1, size = family->items[start]->results.operation_count;
    while (end < family->count && size + family->items[end]->results.operation_count <= most)
        size += family->items[end++]->results.operation_count;
    return end;
}

static void plan_groups(Arena *arena, JointRun *run, const JointUnits *units) {
    Families families = find_families(arena, units);
    VECTOR(Note) notes = {0};
    for (const JointUnits *family = families.items; family && family < families.items + families.count;
         family++) {
        size_t groups = 0;
        for (size_t start = 0, end; start < family->count; start = end, groups++) {
            end = end_of_group(family, start);
            VECTOR_PUSH(arena, run->groups,
                        (UnitGroup){.setup = run->setup,
                                    .units = family->items + start,
                                    .count = end - start,
                                    .keeps_interfaces = run->keeps_interfaces});
        }
        if (groups > 1)
            VECTOR_PUSH(arena, notes,
                        (Note){.message = arena_format(
                                   arena,
                                   "%zu files that belong together are too large for one inference of "
                                   "interfaces, and were taken in %zu groups; a larger 'budget' makes fewer",
                                   family->count, groups)});
    }
    run->shared.premises[PREMISE_GROUPING] = (Premises){notes.items, notes.count};
}

// Then as many as there are jobs fit in memory at once.
static bool is_small(const UnitGroup *group, unsigned jobs) {
    size_t size = 0;
    for (size_t i = 0; i < group->count; i++)
        size += group->units[i]->results.operation_count;
    return size <= most_operations(group->units[0]) / jobs;
}

static void run_task(void *tasks, size_t index) {
    GroupTask *task = (GroupTask *)tasks + index;
    for (size_t i = 0; i < task->groups.count; i++)
        run_group(task->groups.items[i], &task->lasting);
}

// The first task has the large groups, and runs alone. The others share the small ones.
static void run_groups(Arena *arena, JointRun *run) {
    size_t most_tasks = (size_t)TASKS_PER_JOB * run->jobs, small = 0;
    VECTOR_PUSH(arena, run->tasks, (GroupTask){0});
    for (UnitGroup *group = run->groups.items; group && group < run->groups.items + run->groups.count;
         group++) {
        size_t index = is_small(group, run->jobs) ? 1 + small++ % most_tasks : 0;
        if (index == run->tasks.count)
            VECTOR_PUSH(arena, run->tasks, (GroupTask){0});
        VECTOR_PUSH(arena, run->tasks.items[index].groups, group);
    }
    for (size_t i = 0; i < run->tasks.count; i++)
        for (size_t j = 0; j < run->tasks.items[i].groups.count; j++)
            run->tasks.items[i].groups.items[j]->threads =
                i && small ? (unsigned)((run->jobs + small - 1) / small) : run->jobs;
    run_task(run->tasks.items, 0);
    run_in_parallel(arena, run->tasks.count - 1, run->jobs, run_task, run->tasks.items + 1);
}

static Premises gather_premises(Arena *arena, const JointRun *run, PremiseKind kind) {
    VECTOR(Note) all = {0};
    for (size_t i = 0; i < run->groups.count; i++) {
        Premises own = run->groups.items[i].shared.premises[kind];
        for (size_t j = 0; j < own.count; j++)
            VECTOR_PUSH(arena, all, own.items[j]);
    }
    return (Premises){all.items, all.count};
}

static void append_interfaces(Arena *arena, Interfaces *all, const Interfaces *more) {
    for (size_t i = 0; i < more->count; i++)
        VECTOR_PUSH(arena, *all, more->items[i]);
}

static RunInterfaces *gather_interfaces(Arena *arena, const JointRun *run) {
    RunInterfaces *all = ARENA_NEW(arena, RunInterfaces, 1);
    for (size_t i = 0; i < run->groups.count; i++) {
        const RunInterfaces *own = run->groups.items[i].shared.interfaces;
        if (own) {
            append_interfaces(arena, &all->to_state, &own->to_state);
            append_interfaces(arena, &all->in_use, &own->in_use);
        }
    }
    return all;
}

static const char *infer_in_groups(Arena *arena, JointRun *run, const JointUnits *units) {
    plan_groups(arena, run, units);
    run_groups(arena, run);
    for (size_t i = 0; i < run->groups.count; i++)
        if (run->groups.items[i].problem)
            return run->groups.items[i].problem;
    run->shared.premises[PREMISE_CLAUSE] = gather_premises(arena, run, PREMISE_CLAUSE);
    run->shared.premises[PREMISE_UNSTATED] = gather_premises(arena, run, PREMISE_UNSTATED);
    run->shared.interfaces = run->keeps_interfaces ? gather_interfaces(arena, run) : NULL;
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
    for (size_t i = 0; i < run->groups.count; i++)
        release_group(&run->groups.items[i]);
    for (size_t i = 0; i < run->tasks.count; i++)
        arena_destroy(&run->tasks.items[i].lasting);
}
