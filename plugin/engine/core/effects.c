#include "plugin/engine/core/effects.h"

#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/observer.h"

// Every change of a global's invariant has its readers analysed again.
enum { JOINS_OF_AN_INVARIANT = 1, WIDENINGS_OF_AN_INVARIANT = 3 };

// In another call or thread, the id of a local, a heap block or a thread-local stands for another object.
static bool is_same_in_every_call(const ObjectInfo *object) {
    return object->region < REGION_STACK && !(object->declared && object->declared->is_thread_local);
}

const Stored *stored_for_any_call(State *state, const Stored *stored) {
    stored = stored_unlink(state, stored);
    const Targets *targets = stored ? stored->value.targets : NULL;
    for (uint32_t i = 0; targets && i < targets->count; i++) {
        if (is_same_in_every_call(object_at(state->world, targets->items[i])))
            continue;
        Value unknown =
            pointer_fresh(state, targets_of(state->world, UNKNOWN_OBJECT), stored->may_be_null, NO_ORIGIN);
        return stored_unlink(state, stored_from_value(state, &unknown));
    }
    return stored;
}

typedef struct {
    Analyzer *analyzer;
    State *state;
    GlobalSet globals;
    bool may_change;
} Publishing;

static bool publish_block(void *context, uint32_t object, const void *value) {
    const Publishing *publishing = context;
    State *state = publishing->state;
    // Other code may come by a pointer to an exposed global, and then reads its invariant too.
    bool is_named = mentions_contain(&publishing->analyzer->mentions, publishing->globals, object);
    if (!is_named &&
        !(((const Block *)value)->is_exposed && object_at(state->world, object)->region == REGION_GLOBAL))
        return true;
    const Block *invariant = object_at(state->world, object)->invariant;
    if (!invariant || !invariant->is_exposed) {
        Block block = *(const Block *)value;
        if (block.contents && block.contents->has_pointers)
            block.contents = contents_map(state, block.contents, stored_for_any_call);
        log_add(&publishing->analyzer->log,
                (Entry){.data = block_intern(state, &block), .subject = object, .kind = ENTRY_PUBLICATION});
    }
    if (publishing->may_change && is_named)
        block_set(state, object, NULL);
    return true;
}

// Callers cannot see this change in any block, so it is recorded as an effect.
static void forget_loads(State *state) {
    state->world->trace->effects |= EFFECT_DROPS_GLOBALS;
    state->remembered = (Remembered){0};
    state_note_write(state);
}

void effects_publish(Analyzer *analyzer, State *state, GlobalSet globals, bool may_change) {
    map_each(state->blocks, publish_block, &(Publishing){analyzer, state, globals, may_change});
    if (may_change)
        forget_loads(state);
}

static void expose_object(State *state, ObjectId object) {
    Value pointer = pointer_to(state->world, object, 0);
    memory_expose(state, &pointer);
}

static bool expose_if_visible(void *context, uint32_t object, const void *block) {
    (void)block;
    const Object *declared = object_at(((State *)context)->world, object)->declared;
    if (declared && declared->kind == OBJECT_GLOBAL && declared->is_visible)
        expose_object(context, object);
    return true;
}

void effects_apply(Analyzer *analyzer, State *state, unsigned effects) {
    state->world->trace->effects |= effects;
    if (state->world->observer && (effects & (EFFECT_CALLS_BACK | EFFECT_WRITES_EXPOSED)))
        state->world->observer->before_unknown_code(state);
    if ((effects & EFFECT_RUNS_UNKNOWN) && analyzer_has_entry(analyzer))
        map_each(state->blocks, expose_if_visible, state);
    if (effects & (EFFECT_CALLS_BACK | EFFECT_PUBLISHES))
        effects_publish(analyzer, state, analyzer->mentions.of_callbacks, effects & EFFECT_CALLS_BACK);
    if (effects & EFFECT_DROPS_GLOBALS)
        forget_loads(state);
    if (effects & EFFECT_WRITES_EXPOSED)
        memory_forget_exposed(state);
}

static bool expose_block(void *context, uint32_t object, const void *block) {
    (void)block;
    expose_object(context, object);
    return true;
}

static void forget_blocks(State *state) {
    map_each(state->blocks, expose_block, state);
    memory_forget_exposed(state);
    state->remembered = (Remembered){0};
}

// longjmp is unknown code, so the globals' invariants have what the globals held when it was called.
void effects_return_twice(Analyzer *analyzer, State *state) {
    effects_apply(analyzer, state, EFFECT_ALL);
    forget_blocks(state);
}

void effects_forget_everything(Analyzer *analyzer, State *state) {
    state_charge(state, analyzer->program->object_count / 16);
    if (state->world->observer)
        state->world->observer->before_unknown_code(state);
    for (ObjectId object = 1; object < analyzer->program->object_count; object++)
        if (analyzer->program->objects[object].is_address_taken ||
            object_at(state->world, object)->region == REGION_GLOBAL)
            expose_object(state, object);
    forget_blocks(state);
}

static void note_change(Analyzer *analyzer, unsigned class) {
    analyzer->fixpoint.changed_at[class] = ++analyzer->fixpoint.clock;
}

// A global's invariant stops at the constants that the program compares with anywhere near: in the global's
// users.
static Thresholds thresholds_for(const Analyzer *analyzer, ObjectId global, Arena *arena) {
    VECTOR(Integer) constants = {0};
    for (FunctionId id = 0; id < analyzer->program->function_count; id++) {
        const Survey *survey = &analyzer->functions[id].survey;
        GlobalSet named = analyzer->mentions.of_object[analyzer->program->functions[id].object];
        if (!mentions_contain(&analyzer->mentions, named, global))
            continue;
        for (size_t i = 0; i < survey->constant_count && constants.count < analyzer->settings->thresholds;
             i++)
            VECTOR_PUSH(arena, constants, survey->constants[i]);
    }
    return (Thresholds){.constants = constants.items, .constant_count = constants.count};
}

void global_invariant_cover(Analyzer *analyzer, ObjectId global, const Block *block) {
    State state = state_empty(&analyzer->world);
    ArenaMark mark = arena_mark(state_arena(&state));
    const Block *before = global_invariant(&state, global);
    if (!block_includes(&state, before, block)) {
        uint32_t updates = object_at(state.world, global)->invariant_updates++;
        Thresholds thresholds = thresholds_for(analyzer, global, state_arena(&state));
        Merge merge = merge_begin(&state.numbers, &state.numbers);
        merge.loop = &thresholds;
        merge.widens = updates >= JOINS_OF_AN_INVARIANT;
        if (updates >= JOINS_OF_AN_INVARIANT + WIDENINGS_OF_AN_INVARIANT)
            thresholds.constant_count = 0;
        Block grown = *block_merge(&(Sides){{&state, &state}, &merge, true}, global, before, block);
        if (grown.is_exposed || updates >= 4 * (JOINS_OF_AN_INVARIANT + WIDENINGS_OF_AN_INVARIANT))
            grown = block_forgotten(&grown);
        global_set_invariant(&state, global, &grown);
        note_change(analyzer, invariant_class(global));
    }
    arena_release(state_arena(&state), mark);
}

void note_effects_anywhere(Analyzer *analyzer, unsigned effects) {
    unsigned added = effects & ~analyzer->fixpoint.effects_anywhere;
    analyzer->fixpoint.effects_anywhere |= effects;
    if (added)
        note_change(analyzer, CLASS_OF_EFFECTS);
    if (!(added & EFFECT_RUNS_UNKNOWN))
        return;
    analyzer->world.visible_globals_are_exposed = true;
    for (ObjectId object = 1; object < analyzer->program->object_count; object++) {
        ObjectInfo *info = object_at(&analyzer->world, object);
        if (info->region == REGION_GLOBAL && info->declared->is_visible && info->invariant) {
            info->invariant = NULL;
            note_change(analyzer, invariant_class(object));
        }
    }
}
