#include "plugin/hosts/audit/audit.h"

#include "plugin/hosts/audit/auditor.h"

#include <llvm-c/Transforms/PassBuilder.h>
#include <string.h>

static void index_verdicts(Auditor *auditor, const Claims *claims) {
    size_t size = auditor->program->site_count * sizeof *auditor->verdicts;
    auditor->verdicts = memset(arena_allocate(auditor->arena, size), NO_VERDICT, size);
    auditor->conditions =
        arena_zeroed(auditor->arena, auditor->program->site_count, sizeof *auditor->conditions);
    for (size_t i = 0; i < claims->checks.count; i++) {
        const CheckClaim *check = &claims->checks.items[i];
        auditor->verdicts[check->site][check->rule] = (uint8_t)check->verdict;
        auditor->conditions[check->site][check->rule] = check->proved_if;
    }
}

static void audit_edge(const Auditor *auditor, const Function *function, const Edge *edge) {
    for (uint32_t i = 0; i < edge->operation_count; i++) {
        if (edge->operations[i].kind == OPERATION_CHECK)
            audit_check(auditor, function, &edge->operations[i]);
        else if (edge->operations[i].kind == OPERATION_CALL)
            audit_call(auditor, function, edge, i);
    }
    if (edge->failed_assertion)
        audit_assertion(auditor, function, edge);
}

static void add_claims(const Auditor *auditor, const Claims *claims) {
    const Program *program = auditor->program;
    for (FunctionId id = 0; id < program->function_count; id++) {
        const Function *function = &program->functions[id];
        for (EdgeId edge = 0; is_audited(function) && edge < function->edge_count; edge++)
            audit_edge(auditor, function, &function->edges[edge]);
    }
    for (uint32_t i = 0; i < program->dead_check_count; i++)
        audit_dead_check(auditor, &program->dead_checks[i]);
    for (size_t i = 0; i < claims->loops.count; i++)
        if (is_audited(&program->functions[claims->loops.items[i].function]))
            audit_loop(auditor, &claims->loops.items[i]);
    audit_struct_clauses(auditor, &claims->interfaces);
    for (size_t i = 0; i < claims->interfaces.count; i++)
        if (claims->interfaces.items[i].owner.signature)
            audit_function_clauses(auditor, &claims->interfaces.items[i]);
}

// Whether it only tells the analysis something, and is defined nowhere.
static bool is_marker(LLVMValueRef function) {
    static const char *const PREFIXES[] = {"ai.uninitialised", "ai.declare",       "__ubsan_handle_",
                                           "__ai_assume",      "__ai_assert_fail", "__ai_buffer",
                                           "__ai_input"};
    for (size_t i = 0; i < COUNT_OF(PREFIXES); i++)
        if (ir_name_starts(function, PREFIXES[i]))
            return LLVMIsDeclaration(function);
    return false;
}

// An uninitialised variable becomes 0, since the analysis takes it for one value, which undef is not.
static void erase_calls(LLVMValueRef function) {
    for (LLVMUseRef use = LLVMGetFirstUse(function), next; use; use = next) {
        LLVMValueRef call = LLVMGetUser(use);
        next = LLVMGetNextUse(use);
        if (ir_callee(call) != function)
            continue;
        if (ir_type_kind(call) != LLVMVoidTypeKind)
            LLVMReplaceAllUsesWith(call, LLVMConstNull(LLVMTypeOf(call)));
        LLVMInstructionEraseFromParent(call);
    }
}

// The private module has even the unused static functions, whose callees may be defined nowhere.
static void remove_unused_code(LLVMModuleRef module) {
    for (LLVMValueRef each = LLVMGetFirstFunction(module); each; each = LLVMGetNextFunction(each))
        if (is_marker(each))
            erase_calls(each);
    LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
    LLVMConsumeError(LLVMRunPasses(module, "globaldce", NULL, options));
    LLVMDisposePassBuilderOptions(options);
}

typedef const char *AuditStep(Auditor *auditor, const void *input);

static const char *test_claims(Auditor *auditor, const void *claims) {
    auditor->sources = sources_on_disk(auditor->arena);
    index_verdicts(auditor, claims);
    add_claims(auditor, claims);
    remove_unused_code(auditor->module);
    return NULL;
}

static const char *track_objects(Auditor *auditor, const void *input) {
    const AuditCallers *callers = input;
    for (size_t i = 0; i < callers->count; i++) {
        const char *problem = link_caller(auditor, callers->paths[i]);
        if (problem)
            return problem;
    }
    for (LLVMValueRef each = LLVMGetFirstFunction(auditor->module); each; each = LLVMGetNextFunction(each))
        track_locals(auditor, each);
    track_globals(auditor);
    return NULL;
}

static const char *run_within_memory(Auditor *auditor, AuditStep *step, const void *input,
                                     jmp_buf *out_of_memory) {
    if (setjmp(*out_of_memory))
        return "out of memory";
    return step(auditor, input);
}

static const char *run_step(Arena *arena, LLVMModuleRef module, const Program *program, AuditStep *step,
                            const void *input) {
    LLVMContextRef context = LLVMGetModuleContext(module);
    Auditor auditor = {.arena = arena,
                       .program = program,
                       .module = module,
                       .context = context,
                       .layout = LLVMGetModuleDataLayout(module),
                       .builder = LLVMCreateBuilderInContext(context),
                       .word = LLVMInt64TypeInContext(context)};
    jmp_buf out_of_memory, *outer = arena->out_of_memory;
    arena->out_of_memory = &out_of_memory;
    const char *problem = run_within_memory(&auditor, step, input, &out_of_memory);
    arena->out_of_memory = outer;
    LLVMDisposeBuilder(auditor.builder);
    return problem;
}

const char *audit_claims(Arena *arena, LLVMModuleRef module, const Program *program, const Claims *claims) {
    return program->pointer_bits == 64 ? run_step(arena, module, program, test_claims, claims)
                                       : "only programs for this machine can be audited";
}

const char *audit_objects(Arena *arena, LLVMModuleRef module, AuditCallers callers) {
    return run_step(arena, module, NULL, track_objects, &callers);
}
