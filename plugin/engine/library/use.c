// What the program shares with the C library, as far as the names that it uses tell.
#include "plugin/engine/library/state.h"
#include "plugin/program/contracts/target.h"

#include <string.h>

static const char ERRNO_FUNCTIONS[] = "__errno_location __errno __error _errno";
// newlib's streams end in these, which firmware supplies.
static const char SYSTEM_CALLS[] = "_write _write_r _read _read_r _close _close_r _lseek _lseek_r _fstat "
                                   "_fstat_r _isatty _isatty_r write read";

static bool shares_memory(const char *function) {
    static const char *const PREFIXES[] = {"pthread_", "__pthread_", "thrd_", "mtx_",    "cnd_",
                                           "sem_",     "GOMP_",      "omp_",  "__kmpc_", "aio_"};
    for (size_t i = 0; i < COUNT_OF(PREFIXES); i++)
        if (strncmp(function, PREFIXES[i], strlen(PREFIXES[i])) == 0)
            return true;
    return is_among(function, "clone mmap mmap64 mremap shmat flockfile ftrylockfile funlockfile");
}

static const Function *function_at(const Program *program, const Variable *variable) {
    if (variable->kind != VARIABLE_ADDRESS || !variable->object)
        return NULL;
    const Object *object = &program->objects[variable->object];
    return object->kind == OBJECT_FUNCTION ? &program->functions[object->function] : NULL;
}

// Unknown code that is given a function may run it in a thread.
static bool may_start_thread(const Analyzer *analyzer, const Site *site) {
    const Program *program = analyzer->program;
    const Operation *call = site->operation;
    if (!call || call->kind != OPERATION_CALL)
        return false;
    const Variable *variables = program->functions[site->function].variables;
    const Function *callee = function_at(program, &variables[call->a]);
    if (!callee || callee->is_defined || function_info(analyzer, callee)->contract)
        return false;
    for (uint32_t i = 0; i < call->argument_count; i++) {
        const Function *given = function_at(program, &variables[call->arguments[i]]);
        if (given && given->is_defined)
            return true;
    }
    return false;
}

// An exposed global without an initialiser, since code that is not seen can reach it.
static void add_errno(Analyzer *analyzer, LibraryUse *use) {
    World *world = &analyzer->world;
    uint8_t size = analyzer->program->int_bits / 8;
    Object declared = {
        .kind = OBJECT_GLOBAL, .name = "errno", .size = size, .scalar_size = size, .is_address_stored = true};
    use->errno_object = object_for_site(world, REGION_GLOBAL, 0, HIDDEN_ERRNO, declared.name);
    object_at(world, use->errno_object)->declared = arena_copy(world->arena, &declared, sizeof declared);
    VECTOR_PUSH(world->arena, use->variables, (HiddenVariable){use->errno_object, HIDDEN_ERRNO});
}

static void survey_functions(Analyzer *analyzer, LibraryUse *use) {
    const Program *program = analyzer->program;
    Libc libc = libc_of(program);
    // Every stream of avr-libc is made of the program's functions.
    analyzer->world.streams_run_code |= libc == LIBC_AVR;
    for (const Function *f = program->functions; f < program->functions + program->function_count; f++) {
        if (f->is_defined && !f->is_inline_copy) {
            analyzer->world.streams_run_code |= libc == LIBC_NEWLIB && is_among(f->name, SYSTEM_CALLS);
            continue;
        }
        use->is_concurrent |= shares_memory(f->name);
        use->owns_environment |= strcmp(f->name, "putenv") == 0;
        if (!use->errno_object && is_among(f->name, ERRNO_FUNCTIONS))
            add_errno(analyzer, use);
    }
}

void library_survey(Analyzer *analyzer) {
    const Program *program = analyzer->program;
    LibraryUse *use = ARENA_NEW(analyzer->world.arena, LibraryUse, 1);
    analyzer->mentions.library = use;
    survey_functions(analyzer, use);
    for (SiteId id = 1; id < program->site_count && !use->is_concurrent; id++)
        use->is_concurrent = may_start_thread(analyzer, &program->sites[id]);
    for (ObjectId id = 1; id < program->object_count; id++) {
        const Object *object = &program->objects[id];
        bool is_shared = object->kind == OBJECT_GLOBAL && !object->is_constant && object->name &&
                         (object->is_visible || !object->has_initialiser);
        unsigned part = is_shared ? hidden_part_of(object->name) : 0;
        if (part)
            VECTOR_PUSH(analyzer->world.arena, use->variables, (HiddenVariable){id, part});
        use->owns_environment |= part == HIDDEN_ENVIRONMENT;
    }
}

const LibraryUse *library_use(const Analyzer *analyzer) {
    return analyzer->mentions.library;
}
