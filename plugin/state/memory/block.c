#include "plugin/state/memory/block.h"

#include "domains/support/hash.h"
#include "plugin/state/memory/linker.h"

const Block *block_copy(State *state, const Block *block) {
    return arena_copy(state_arena(state), block, sizeof *block);
}

static void add_data(RunBuilder *builder, const Object *object, int64_t begin, int64_t end) {
    Run run = {.begin = begin, .end = end, .kind = RUN_FILL};
    if (object->bytes) {
        run.kind = RUN_BYTES;
        run.bytes = object->bytes + begin;
        run.unit = object->scalar_size >= 1 && object->scalar_size <= 8 ? object->scalar_size : 1;
    }
    builder_add(builder, run);
}

static const Stored *stored_address(State *state, const Patch *patch) {
    World *world = state->world;
    if (!patch->target || patch->size * 8 != world->program->pointer_bits ||
        world->program->objects[patch->target].may_be_null)
        return NULL;
    Value pointer = pointer_to(world, patch->target, patch->addend);
    return stored_from_value(state, &pointer);
}

static const Contents *initial_contents(State *state, const Object *object) {
    if (!object->has_initialiser || object->size == UNKNOWN_SIZE || object->size > LARGEST_OFFSET)
        return NULL;
    RunBuilder builder = builder_begin(state);
    int64_t done = 0;
    for (const Patch *patch = object->patches; patch < object->patches + object->patch_count; patch++) {
        add_data(&builder, object, done, patch->offset);
        done = patch->offset + patch->size;
        builder_add(
            &builder,
            (Run){patch->offset, done, {stored_address(state, patch)}, RUN_CELLS, (uint8_t)patch->size, 0});
    }
    add_data(&builder, object, done, object->size);
    return builder_finish(&builder);
}

const Block *block_initial(State *state, ObjectId object) {
    ObjectInfo *info = object_at(state->world, object);
    if (!info->initial) {
        const Object *declared = info->declared;
        // This happens once, in whichever call comes first, whose budget must not depend on that.
        uint64_t work = state->world->symbols.space.work;
        Block block = {.contents = initial_contents(state, declared),
                       .is_exposed = declared->is_address_stored || declared->is_in_section ||
                                     may_be_linker_symbol(declared)};
        if (declared->size != UNKNOWN_SIZE)
            block.size = stored_from_size(state, term_constant(declared->size));
        info->initial = block_intern(state, &block);
        state->world->symbols.space.work = work;
    }
    return info->initial;
}

const Block *global_set_invariant(State *state, ObjectId object, const Block *block) {
    Block invariant = *block_intern(state, block);
    // A global that went back to its invariant may have changed.
    invariant.is_written = true;
    return object_at(state->world, object)->invariant =
               arena_copy(state->world->arena, &invariant, sizeof invariant);
}

const Block *global_invariant(State *state, ObjectId object) {
    World *world = state->world;
    ObjectInfo *info = object_at(world, object);
    const Block *invariant = info->invariant;
    if (!invariant) {
        Block block = *block_initial(state, object);
        block.is_exposed |= info->declared->is_visible && world->visible_globals_are_exposed;
        if (block.is_exposed)
            block = block_forgotten(&block);
        invariant = global_set_invariant(state, object, &block);
    }
    if (!invariant->is_exposed)
        world->trace->invariants_read |= UINT64_C(1) << invariant_class(object);
    return invariant;
}

const Block *block_of(State *state, ObjectId object) {
    if (object == UNKNOWN_OBJECT)
        return NULL;
    Region region = object_at(state->world, object)->region;
    if (region == REGION_CONSTANT)
        return block_initial(state, object);
    const Block *block = map_get(state->blocks, object);
    return block || region != REGION_GLOBAL ? block : global_invariant(state, object);
}

const Block *block_if_single(State *state, const Value *pointer) {
    const Block *block = pointer->targets->count == 1 ? block_of(state, pointer->targets->items[0]) : NULL;
    return block && !block->is_multiple ? block : NULL;
}

void block_set(State *state, ObjectId object, const Block *block) {
    ASSERT(assertions_of(state), object != UNKNOWN_OBJECT && object < state->world->objects.count);
    state->blocks =
        map_set(state_arena(state), state->blocks, object, block ? block_copy(state, block) : NULL);
}

Block block_forgotten(const Block *block) {
    return (Block){.size = block->size,
                   .birth = block->birth,
                   .is_exposed = block->is_exposed,
                   .is_multiple = block->is_multiple,
                   .is_written = true};
}

int64_t block_limit(const Block *block) {
    Integer limit = block->size ? block->size->bounds.range.high : LARGEST_OFFSET;
    return (int64_t)integer_min(limit, LARGEST_OFFSET);
}

const Block *block_unlink(State *state, const Block *block) {
    Block unlinked = *block;
    unlinked.birth = 0;
    unlinked.size = stored_unlink(state, block->size);
    unlinked.contents = contents_unlink(state, block->contents);
    unlinked.terminator.offset = stored_unlink(state, block->terminator.offset);
    return block_copy(state, &unlinked);
}

bool block_equal(const Block *a, const Block *b) {
    return a->size == b->size && a->contents == b->contents && a->terminator.offset == b->terminator.offset &&
           a->terminator.unit == b->terminator.unit && a->terminator.is_first == b->terminator.is_first &&
           a->is_exposed == b->is_exposed && a->is_multiple == b->is_multiple &&
           a->is_written == b->is_written && a->ends_in_zero == b->ends_in_zero && a->birth == b->birth;
}

static bool is_same_block(const void *item, const void *key) {
    return block_equal(item, key);
}

const Block *block_intern(State *state, const Block *block) {
    World *world = state->world;
    Block key = *block;
    key.size = stored_intern(state, block->size);
    key.contents = contents_intern(state, block->contents);
    key.terminator.offset = stored_intern(state, block->terminator.offset);
    key.is_written = false;
    key.birth = 0;
    uint64_t hash =
        hash_mix(hash_mix((uintptr_t)key.size, (uintptr_t)key.contents), (uintptr_t)key.terminator.offset);
    Block *found = table_find(&world->blocks, hash, is_same_block, &key);
    if (!found) {
        found = arena_copy(world->arena, &key, sizeof key);
        table_insert(world->arena, &world->blocks, hash, found);
    }
    return found;
}
