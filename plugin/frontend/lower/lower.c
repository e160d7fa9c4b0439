#include "plugin/frontend/lower/lower.h"

#include "plugin/frontend/lower/lowering.h"
#include "plugin/frontend/lower/marks.h"

#include <string.h>

static unsigned metadata_kind(const Lowering *lowering, const char *name) {
    return LLVMGetMDKindIDInContext(lowering->context, name, (unsigned)strlen(name));
}

static void look_up_kinds(Lowering *lowering) {
    lowering->attributes.by_value = ir_attribute_kind("byval");
    lowering->attributes.struct_return = ir_attribute_kind("sret");
    lowering->attributes.nonnull = ir_attribute_kind("nonnull");
    lowering->attributes.dereferenceable = ir_attribute_kind("dereferenceable");
    lowering->attributes.no_undef = ir_attribute_kind("noundef");
    lowering->attributes.memory = ir_attribute_kind("memory");
    lowering->attributes.no_callback = ir_attribute_kind("nocallback");
    lowering->attributes.returns_twice = ir_attribute_kind("returns_twice");
    lowering->attributes.optimise_none = ir_attribute_kind("optnone");
    lowering->attributes.allocation_size = ir_attribute_kind("allocsize");
    lowering->attributes.naked = ir_attribute_kind("naked");
    lowering->metadata.loop = metadata_kind(lowering, "llvm.loop");
    lowering->metadata.no_sanitize = metadata_kind(lowering, "nosanitize");
    lowering->metadata.no_undef = metadata_kind(lowering, "noundef");
    lowering->metadata.signature = metadata_kind(lowering, LOWER_SIGNATURE_KIND);
    lowering->metadata.record = metadata_kind(lowering, LOWER_RECORD_KIND);
    lowering->metadata.members = metadata_kind(lowering, LOWER_MEMBERS_KIND);
}

static void start_program(Lowering *lowering) {
    lowering->program = ARENA_NEW(lowering->arena, Program, 1);
    describe_target(lowering);
    read_layouts(lowering);
    find_main_file(lowering);
    add_site(lowering, (Site){.position = {.file = lowering->main_file}});
    VECTOR_PUSH(lowering->scratch, lowering->objects, (Object){0});
}

static void prepare_functions(Lowering *lowering) {
    declare_markers(lowering);
    expose_debug_records(lowering);
    for (LLVMValueRef each = LLVMGetFirstFunction(lowering->module); each; each = LLVMGetNextFunction(each)) {
        if (LLVMIsDeclaration(each))
            continue;
        ArenaMark mark = arena_mark(lowering->temporary);
        fold_offsets(lowering, each);
        reroute_assertions(lowering, each);
        find_field_names(lowering, each);
        promote_locals(lowering, each);
        arena_release(lowering->temporary, mark);
    }
    hide_debug_records(lowering);
    LLVMClearInsertionPosition(lowering->ir_builder);
}

static void lower_functions(Lowering *lowering) {
    for (FunctionId id = 0; id < lowering->program->function_count; id++) {
        ArenaMark mark = arena_mark(lowering->temporary);
        lower_function(lowering, lowering->sites.items[lowering->program->functions[id].site].handle, id);
        arena_release(lowering->temporary, mark);
    }
}

static void finish_program(const Lowering *lowering) {
    Program *program = lowering->program;
    Arena *arena = lowering->arena;
    program->object_count = (uint32_t)lowering->objects.count;
    program->objects = arena_copy(arena, lowering->objects.items, program->object_count * sizeof(Object));
    program->site_count = (uint32_t)lowering->sites.count;
    program->sites = arena_copy(arena, lowering->sites.items, program->site_count * sizeof(Site));
    program->dead_check_count = (uint32_t)lowering->dead_checks.count;
    program->dead_checks =
        arena_copy(arena, lowering->dead_checks.items, program->dead_check_count * sizeof(DeadCheck));
}

// Returns false if memory ran out.
static bool try_lowering(Lowering *lowering, jmp_buf *out_of_memory) {
    if (setjmp(*out_of_memory))
        return false;
    look_up_kinds(lowering);
    start_program(lowering);
    prepare_functions(lowering);
    read_assembly(lowering);
    declare_objects(lowering);
    find_uncalled_functions(lowering);
    lower_functions(lowering);
    read_initialisers(lowering);
    finish_program(lowering);
    return true;
}

const Program *lower_module(Arena *arena, LLVMModuleRef module, RuleSet rules) {
    jmp_buf out_of_memory;
    jmp_buf *callers_handler = arena->out_of_memory;
    Arena scratch = {.out_of_memory = &out_of_memory};
    Arena temporary = {.out_of_memory = &out_of_memory};
    Lowering lowering = {
        .arena = arena,
        .scratch = &scratch,
        .temporary = &temporary,
        .module = module,
        .context = LLVMGetModuleContext(module),
        .layout = LLVMGetModuleDataLayout(module),
        .ir_builder = LLVMCreateBuilderInContext(LLVMGetModuleContext(module)),
        .rules = rules,
        .is_instrumented =
            LLVMGetNamedMetadata(module, LOWER_INSTRUMENTED_MARK, strlen(LOWER_INSTRUMENTED_MARK)) != NULL,
    };
    arena->out_of_memory = &out_of_memory;
    bool succeeded = try_lowering(&lowering, &out_of_memory);
    arena->out_of_memory = callers_handler;
    LLVMDisposeBuilder(lowering.ir_builder);
    arena_destroy(&scratch);
    arena_destroy(&temporary);
    if (!succeeded)
        longjmp(*callers_handler, 1);
    return lowering.program;
}
