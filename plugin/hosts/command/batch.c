#include "plugin/hosts/command/batch.h"

#include "plugin/findings/review/premises.h"
#include "plugin/frontend/lower/lower.h"
#include "plugin/hosts/audit/audit.h"
#include "plugin/hosts/command/families.h"
#include "plugin/hosts/command/flags.h"
#include "plugin/hosts/command/link.h"
#include "plugin/hosts/command/merge.h"
#include "plugin/program/contracts/contract.h"
#include "plugin/program/stopwatch.h"

#include <llvm-c/Core.h>

static const char OUT_OF_MEMORY[] = "out of memory";

// One analysis, with all that must be freed after it.
typedef struct {
    Arena arena;
    LLVMContextRef context;
    const BatchSetup *setup;
    const Unit *units;
    size_t count;
    Options options;
    Premises duplicates;
} CompileJob;

const char *build_audited(Arena *arena, const Compiler *compiler, LLVMModuleRef module) {
    const char *problem =
        audit_objects(arena, module, (AuditCallers){compiler->callers.items, compiler->callers.count});
    return problem ? problem : build_program(arena, compiler, module);
}

static Results analyse_and_build(CompileJob *job, LLVMModuleRef module, const Program *program) {
    Claims *claims = job->options.analysis.claims = ARENA_NEW(&job->arena, Claims, 1);
    Results results = analyse_lowered(&job->arena, program, &job->options, VERDICT_UNREACHABLE);
    const char *problem =
        results.failure ? results.failure : audit_claims(&job->arena, module, program, claims);
    if (!problem)
        problem = build_audited(&job->arena, &job->setup->compiler, module);
    return problem ? (Results){.failure = problem} : results;
}

static HostModule link_job(CompileJob *job) {
    const char **files = ARENA_NEW(&job->arena, const char *, job->count);
    Text *bitcodes = ARENA_NEW(&job->arena, Text, job->count);
    for (size_t i = 0; i < job->count; i++) {
        files[i] = job->units[i].file;
        bitcodes[i] = job->units[i].bitcode;
    }
    return link_units(&job->arena, job->context, files, bitcodes, job->count, job->setup->is_one_program,
                      &job->duplicates);
}

static Premises list_headers(CompileJob *job) {
    Text *inputs = ARENA_NEW(&job->arena, Text, job->count);
    for (size_t i = 0; i < job->count; i++)
        inputs[i] = job->units[i].inputs;
    return header_premises(&job->arena, inputs, job->count);
}

static Results analyse(CompileJob *job) {
    Arena *arena = &job->arena;
    Options *options = &job->options;
    AnalysisSettings *settings = &options->analysis;
    const char *problem = NULL;
    // Threads cannot share contracts, since looking one up may change them.
    if (!settings->contracts)
        settings->contracts =
            contracts_load(arena, options->contract_files, options->contract_file_count, &problem);
    if (problem)
        return (Results){.failure = problem};
    settings->threads = job->setup->threads;
    settings->stopwatch = job->setup->stopwatch;
    stopwatch_enter(settings->stopwatch, PHASE_IR);
    HostModule linked = link_job(job);
    if (!linked.module)
        return (Results){.failure = linked.failure};
    stopwatch_enter(settings->stopwatch, PHASE_LOWERING);
    const Program *program = lower_module(arena, linked.module, settings->rules);
    restore_source_names(arena, program, settings);
    Results results = job->setup->compiler.build_words.count && job->setup->is_one_program
                          ? analyse_and_build(job, linked.module, program)
                          : analyse_lowered(arena, program, options, VERDICT_UNREACHABLE);
    results.ties = settings->leaves_draft ? list_ties(arena, program) : NULL;
    results.target = LLVMGetTarget(linked.module);
    results.premises[PREMISE_HEADER] = list_headers(job);
    results.premises[PREMISE_DUPLICATE] = job->duplicates;
    return results;
}

static void *copy_items(Arena *arena, const void *items, size_t count, size_t size) {
    return count ? arena_copy(arena, items, count * size) : NULL;
}

// They only change in place from here on.
static void keep_claims(Arena *lasting, Claims *claims) {
    claims->checks.items =
        copy_items(lasting, claims->checks.items, claims->checks.count, sizeof(CheckClaim));
    claims->loops.items = copy_items(lasting, claims->loops.items, claims->loops.count, sizeof(LoopClaim));
    for (size_t i = 0; i < claims->loops.count; i++) {
        LoopClaim *loop = &claims->loops.items[i];
        loop->facts.items = copy_items(lasting, loop->facts.items, loop->facts.count, sizeof(LoopFact));
    }
}

static Results analyse_within_memory(Arena *lasting, CompileJob *job, jmp_buf *out_of_memory) {
    if (setjmp(*out_of_memory))
        return (Results){.failure = OUT_OF_MEMORY};
    Results results = analyse(job);
    if (job->units->options.analysis.claims)
        keep_claims(lasting, job->units->options.analysis.claims);
    return copy_results(lasting, &results, job->setup->least_described, job->units->directory);
}

Results analyse_units(Arena *lasting, const BatchSetup *setup, const Unit *units, size_t count) {
    jmp_buf out_of_memory, *outer = lasting->out_of_memory;
    CompileJob job = {.arena.out_of_memory = &out_of_memory,
                      .context = LLVMContextCreate(),
                      .setup = setup,
                      .units = units,
                      .count = count,
                      .options = units->options};
    lasting->out_of_memory = &out_of_memory;
    Results results = analyse_within_memory(lasting, &job, &out_of_memory);
    lasting->out_of_memory = outer;
    LLVMContextDispose(job.context);
    arena_destroy(&job.arena);
    return results;
}

static Text copy_text(Arena *arena, Text text) {
    return text.size ? (Text){arena_copy(arena, text.bytes, text.size), text.size} : (Text){0};
}

static void finish_unit(const BatchSetup *setup, Arena *arena, DiskView *view, Unit *unit,
                        Exported exported) {
    bool keeps_bitcode = setup->is_one_program || unit->options.analysis.leaves_draft;
    unit->bitcode = keeps_bitcode ? copy_text(arena, exported.bitcode) : exported.bitcode;
    unit->inputs = setup->is_one_program ? copy_text(arena, exported.inputs) : exported.inputs;
    if (setup->is_one_program)
        return;
    unit->results = analyse_units(arena, setup, unit, 1);
    if (unit->results.failure)
        unit->problem = arena_format(arena, "%s ('%s' was not checked)", unit->results.failure, unit->file);
    else
        store_cached(&setup->cache, view, unit, 1);
    unit->inputs = (Text){0};
    if (!keeps_bitcode)
        unit->bitcode = (Text){0};
}

// Only a build's flags may be meant for another compiler.
static Compilation compile_units(const BatchSetup *setup, Batch *batch, Arena *scratch, Unit **units,
                                 size_t count) {
    const char **files = ARENA_NEW(scratch, const char *, count);
    for (size_t i = 0; i < count; i++)
        files[i] = units[i]->file;
    CompileRequest request = {files, count, units[0]->directory, units[0]->flags,
                              units[0]->options.analysis.rules};
    Strings dropped = {0};
    Compilation compilation;
    stopwatch_enter(setup->stopwatch, PHASE_IR);
    do {
        compilation = compile(scratch, &setup->compiler, &request);
    } while (compilation.problem && request.directory &&
             drop_unknown_flags(&batch->arena, compilation.messages, &request.flags, &dropped));
    if (compilation.dropped)
        VECTOR_PUSH(&batch->arena, dropped, arena_format(&batch->arena, "%s", compilation.dropped));
    for (size_t i = 0; i < count; i++)
        units[i]->dropped = dropped;
    return compilation;
}

static void process(BatchSetup *setup, Batch *batch, Arena *scratch, Unit **units, size_t count) {
    Arena *arena = &batch->arena;
    Compilation compilation = compile_units(setup, batch, scratch, units, count);
    // A failure may be any file's, and a crash loses the files after it.
    if (compilation.problem && !compilation.is_hopeless && count > 1) {
        for (size_t i = 0; i < count; i++)
            process(setup, batch, scratch, units + i, 1);
        return;
    }
    units[0]->messages = copy_text(arena, compilation.messages);
    if (compilation.problem)
        units[0]->problem = arena_format(arena, "%s", compilation.problem);
    if (compilation.is_hopeless)
        batch->problem = units[0]->problem;
    DiskView view = {.arena = scratch};
    for (size_t i = 0; i < count; i++) {
        if (!compilation.problem)
            finish_unit(setup, arena, &view, units[i], compilation.files[i]);
        advance_progress(&setup->progress, 1);
    }
}

static void process_within_memory(BatchSetup *setup, Batch *batch, Arena *scratch, jmp_buf *out_of_memory) {
    if (setjmp(*out_of_memory))
        batch->problem = OUT_OF_MEMORY;
    else
        process(setup, batch, scratch, batch->units, batch->count);
}

void run_batch(BatchSetup *setup, Batch *batch) {
    jmp_buf out_of_memory;
    Arena scratch = {.out_of_memory = &out_of_memory};
    batch->arena.out_of_memory = &out_of_memory;
    process_within_memory(setup, batch, &scratch, &out_of_memory);
    batch->arena.out_of_memory = NULL;
    arena_destroy(&scratch);
}
