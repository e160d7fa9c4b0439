#include "plugin/hosts/command/library_audit.h"

#include "plugin/findings/amend.h"
#include "plugin/frontend/lower/lower.h"
#include "plugin/hosts/audit/audit.h"
#include "plugin/hosts/command/link.h"

#include <llvm-c/BitReader.h>
#include <llvm-c/BitWriter.h>
#include <llvm-c/Core.h>

// Without a handler, LLVM exits at an error. Linking reports it later.
static void ignore_diagnostic(LLVMDiagnosticInfoRef diagnostic, void *context) {
    (void)diagnostic, (void)context;
}

static bool has_main(LLVMContextRef context, const Unit *unit) {
    LLVMMemoryBufferRef buffer =
        LLVMCreateMemoryBufferWithMemoryRange(unit->bitcode.bytes, unit->bitcode.size, unit->file, false);
    LLVMModuleRef module = NULL;
    bool has_failed = LLVMParseBitcodeInContext2(context, buffer, &module);
    LLVMDisposeMemoryBuffer(buffer);
    LLVMValueRef function = has_failed ? NULL : LLVMGetNamedFunction(module, "main");
    return function && !LLVMIsDeclaration(function);
}

bool defines_main(Units units) {
    LLVMContextRef context = LLVMContextCreate();
    LLVMContextSetDiagnosticHandler(context, ignore_diagnostic, NULL);
    bool is_found = false;
    for (size_t i = 0; i < units.count && !is_found; i++)
        is_found = has_main(context, &units.items[i]);
    LLVMContextDispose(context);
    return is_found;
}

static const char *analyse_each(Arena *arena, JointRun *joint, Units units) {
    for (size_t i = 0; i < units.count; i++) {
        units.items[i].options.analysis.entry_count = 0;
        units.items[i].options.analysis.claims = ARENA_NEW(arena, Claims, 1);
    }
    choose_joint_units(arena, units);
    for (Unit *unit = units.items; unit && unit < units.items + units.count; unit++) {
        unit->results = analyse_units(arena, joint->setup, unit, 1);
        if (unit->results.failure)
            return unit->results.failure;
    }
    joint->keeps_interfaces = true;
    return infer_jointly(arena, joint, units);
}

static Text bitcode_of(Arena *arena, LLVMModuleRef module) {
    LLVMMemoryBufferRef buffer = LLVMWriteBitcodeToMemoryBuffer(module);
    size_t size = LLVMGetBufferSize(buffer);
    Text bitcode = {arena_copy(arena, LLVMGetBufferStart(buffer), size), size};
    LLVMDisposeMemoryBuffer(buffer);
    return bitcode;
}

// Lowering the same bitcode again gives the sites that the claims name.
static const char *instrument_unit(Arena *arena, LLVMContextRef context, const Unit *unit, Text *bitcode) {
    const AnalysisSettings *settings = &unit->options.analysis;
    Premises duplicates;
    HostModule linked = link_units(arena, context, &unit->file, &unit->bitcode, 1, false, &duplicates);
    if (!linked.module)
        return linked.failure;
    const Program *program = lower_module(arena, linked.module, settings->rules);
    restore_source_names(arena, program, settings);
    const char *problem = audit_claims(arena, linked.module, program, settings->claims);
    *bitcode = bitcode_of(arena, linked.module);
    return problem;
}

static const char *build(Arena *arena, LLVMContextRef context, const JointRun *joint, Units units) {
    const char **files = ARENA_NEW(arena, const char *, units.count);
    Text *bitcodes = ARENA_NEW(arena, Text, units.count);
    for (size_t i = 0; i < units.count; i++) {
        if (joint->shared.interfaces)
            units.items[i].options.analysis.claims->interfaces = joint->shared.interfaces->in_use;
        files[i] = units.items[i].file;
        const char *problem = instrument_unit(arena, context, &units.items[i], &bitcodes[i]);
        if (problem)
            return problem;
    }
    Premises duplicates;
    HostModule linked = link_units(arena, context, files, bitcodes, units.count, true, &duplicates);
    return linked.module ? build_audited(arena, &joint->setup->compiler, linked.module) : linked.failure;
}

const char *audit_library(Arena *arena, JointRun *joint, Units units) {
    const char *volatile problem = analyse_each(arena, joint, units);
    if (problem)
        return problem;
    LLVMContextRef context = LLVMContextCreate();
    jmp_buf out_of_memory, *outer = arena->out_of_memory;
    arena->out_of_memory = &out_of_memory;
    if (setjmp(out_of_memory))
        problem = "out of memory";
    else
        problem = build(arena, context, joint, units);
    arena->out_of_memory = outer;
    LLVMContextDispose(context);
    return problem;
}
