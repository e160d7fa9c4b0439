#include "plugin/driver/batch.h"

#include "plugin/audit/audit.h"
#include "plugin/contracts/contract.h"
#include "plugin/driver/link.h"
#include "plugin/driver/merge.h"
#include "plugin/lower/lower.h"

#include <llvm-c/Core.h>

static const char OUT_OF_MEMORY[] = "out of memory";

// One analysis, with all that must be freed after it.
typedef struct {
    Arena arena;
    LLVMContextRef context;
    const Compiler *compiler;
    const char *const *files;
    const Text *bitcodes;
    size_t count;
    Options options;
} Job;

static Results analyse_and_build(Job *job, LLVMModuleRef module, const Program *program) {
    Claims *claims = job->options.analysis.claims = ARENA_NEW(&job->arena, Claims, 1);
    Results results = analyse_lowered(&job->arena, program, &job->options, VERDICT_UNREACHABLE);
    const char *problem = results.failure ? results.failure : audit_module(module, program, claims);
    if (!problem)
        problem = build_program(&job->arena, job->compiler, module);
    return problem ? (Results){.failure = problem} : results;
}

static Results analyse(Job *job) {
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
    HostModule linked =
        link_units(arena, job->context, job->files, job->bitcodes, job->count, settings->entry_count > 0);
    if (!linked.module)
        return (Results){.failure = linked.failure};
    const Program *program = lower_module(arena, linked.module, settings->rules);
    restore_source_names(arena, program, settings);
    if (job->compiler->build_words.count)
        return analyse_and_build(job, linked.module, program);
    return analyse_lowered(arena, program, options, VERDICT_UNREACHABLE);
}

static Results analyse_within_memory(Arena *lasting, Job *job, jmp_buf *out_of_memory) {
    if (setjmp(*out_of_memory))
        return (Results){.failure = OUT_OF_MEMORY};
    Results results = analyse(job);
    return copy_results(lasting, &results);
}

Results analyse_units(Arena *lasting, const Units *units, size_t first, size_t count, const Text *bitcodes) {
    jmp_buf out_of_memory, *outer = lasting->out_of_memory;
    Job job = {.arena.out_of_memory = &out_of_memory,
               .context = LLVMContextCreate(),
               .compiler = &units->compiler,
               .files = units->files + first,
               .bitcodes = bitcodes,
               .count = count,
               .options = units->options[first]};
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

static void process(const Units *units, Batch *batch, Arena *scratch) {
    Arena *arena = &batch->arena;
    Compilation compilation = compile(scratch, &units->compiler, units->files + batch->first, batch->count,
                                      units->options[batch->first].analysis.rules);
    batch->messages = copy_text(arena, compilation.messages);
    if (compilation.problem)
        batch->problem = arena_format(arena, "%s", compilation.problem);
    for (size_t i = 0; !batch->problem && i < batch->count; i++) {
        size_t unit = batch->first + i;
        if (units->is_one_program) {
            units->bitcodes[unit] = copy_text(arena, compilation.bitcodes[i]);
            continue;
        }
        units->results[unit] = analyse_units(arena, units, unit, 1, &compilation.bitcodes[i]);
        if (units->results[unit].failure)
            batch->problem = arena_format(arena, "%s ('%s' was not checked)", units->results[unit].failure,
                                          units->files[unit]);
    }
}

static void process_within_memory(const Units *units, Batch *batch, Arena *scratch, jmp_buf *out_of_memory) {
    if (setjmp(*out_of_memory))
        batch->problem = OUT_OF_MEMORY;
    else
        process(units, batch, scratch);
}

void run_batch(const Units *units, Batch *batch) {
    jmp_buf out_of_memory;
    Arena scratch = {.out_of_memory = &out_of_memory};
    batch->arena.out_of_memory = &out_of_memory;
    process_within_memory(units, batch, &scratch, &out_of_memory);
    batch->arena.out_of_memory = NULL;
    arena_destroy(&scratch);
}
