// The pointers that contracts make.
#include "domains/support/hash.h"
#include "plugin/engine/library/run.h"
#include "plugin/state/memory/extent.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/strings.h"

// The objects of a wrapper such as xmalloc are told apart by where it is called.
static ObjectId next_object(ContractRun *run, Region region, HeapOwner owner) {
    Analyzer *analyzer = run->call->analyzer;
    uint64_t label = hash_mix(run->object_count++, region);
    if (region == REGION_HEAP)
        label = hash_mix(hash_mix(label, analyzer->run->label),
                         analyzer->run->log.chain ? analyzer->run->log.chain->label : 0);
    for (const char *name = run->contract->name; *name; name++)
        label = hash_mix(label, (uint8_t)*name);
    return object_for_site(&analyzer->world, region, run->call->operation->site, label << 2 | owner, NULL);
}

static Value allocate(ContractRun *run, Term size, bool is_zeroed) {
    run->allocated = next_object(run, REGION_HEAP, OWNER_PROGRAM);
    if (term_bounds(&run->state.numbers, size).range.low < 0)
        size = term_negate(term_minimum(&run->state.numbers, term_negate(size), term_constant(0)));
    return memory_allocate(&run->state, run->allocated, size, is_zeroed);
}

static Value reallocate(ContractRun *run, const Value *old, Term size) {
    State *state = &run->state;
    const Block *before = block_if_single(state, old);
    const Contents *kept = NULL;
    if (before && before->size && term_equal(old->term, term_constant(0)) &&
        term_bounds(&state->numbers, pointer_presence(old)).range.low == 1)
        kept = contents_slice(
            state, before->contents, 0,
            (int64_t)integer_min(stored_unlink(state, before->size)->bounds.range.low, LARGEST_OFFSET));
    memory_free(state, old);
    Value pointer = allocate(run, size, false);
    const Block *fresh = block_if_single(state, &pointer);
    if (fresh) {
        Block moved = *fresh;
        moved.contents = kept;
        block_set(state, run->allocated, &moved);
    }
    return pointer;
}

static Value or_null(ContractRun *run, Value pointer) {
    State *state = &run->state;
    Bounds presence = {.range = {0, 1}, .low = origin_here(&state->world->symbols, EVIDENCE_LIBRARY)};
    bool is_own_base =
        pointer.base > run->last_outer_symbol && !map_get(state->numbers.refined, pointer.base);
    if (is_own_base && symbol_at(&state->world->symbols, pointer.base)->kind == SYMBOL_PLAIN) {
        // Keeps the extent and the string length that are recorded for this base.
        symbol_at(&state->world->symbols, pointer.base)->bounds = presence;
        return pointer;
    }
    if (pointer.targets->count == 0)
        return pointer;
    const Block *block = pointer.base ? NULL : block_if_single(state, &pointer);
    pointer.base = symbol_create(&state->world->symbols, &presence);
    if (block && pointer.targets->items[0] == run->allocated) {
        Block born = *block;
        born.birth = pointer.base;
        block_set(state, run->allocated, &born);
    }
    return pointer;
}

static Value unknown_pointer(State *state) {
    return pointer_fresh(state, targets_of(state->world, UNKNOWN_OBJECT), false, NO_ORIGIN);
}

static Value input_string(ContractRun *run, HeapOwner owner) {
    // The program may write to these buffers, so two results may be one string that it changes.
    ObjectId object = run->contract->traits.shares_buffer
                          ? object_for_site(run->state.world, REGION_HEAP, 0, OWNER_MASK + 1 + owner, NULL)
                          : next_object(run, REGION_HEAP, owner);
    Value string = memory_allocate_input_string(&run->state, object);
    string_note_input(&run->state, &string);
    return string;
}

// Library objects are constants of unknown content, so no state has to carry them.
static Value library_object(ContractRun *run, Term size, const Stored *held) {
    State *state = &run->state;
    if (!term_is_constant(size) || size.offset < 0) {
        Value pointer = unknown_pointer(state);
        extent_learn(state, &pointer, term_constant(term_bounds(&state->numbers, size).range.low));
        return pointer;
    }
    run->object_count += (unsigned)size.offset << 8;
    ObjectId object = next_object(run, REGION_CONSTANT, OWNER_BUFFER);
    if (!object_at(state->world, object)->initial) {
        Run cell = {
            .end = (int64_t)size.offset, .stored = held, .kind = RUN_CELLS, .unit = (uint8_t)size.offset};
        // Several instances, since two calls may or may not give the same address.
        Block block = {.size = stored_from_size(state, size),
                       .contents = contents_of_run(state, cell),
                       .is_exposed = true,
                       .is_multiple = true};
        object_at(state->world, object)->initial = block_intern(state, &block);
        object_at(state->world, object)->is_volatile = true;
    }
    return pointer_fresh(state, targets_of(state->world, object), false, NO_ORIGIN);
}

static Value library_pointer(ContractRun *run, const Value *held) {
    bool is_fixed = held->targets->count == 1 &&
                    object_at(run->state.world, held->targets->items[0])->is_volatile &&
                    term_is_constant(held->term);
    if (!is_fixed)
        memory_expose(&run->state, held);
    return library_object(run, term_constant(run->state.world->program->pointer_bits / 8),
                          is_fixed ? stored_unlink(&run->state, stored_from_value(&run->state, held)) : NULL);
}

Value run_make_pointer(ContractRun *run, const Expression *call) {
    State *state = &run->state;
    const LibraryUse *use = library_use(run->call->analyzer);
    Value first = call->arguments[0] ? run_evaluate(run, call->arguments[0]) : pointer_null(state->world);
    switch (call->builtin) {
    case BUILTIN_NULL:
        return first;
    case BUILTIN_ALLOCATE:
    case BUILTIN_ALLOCATE_ZEROED:
        return allocate(run, first.term, call->builtin == BUILTIN_ALLOCATE_ZEROED);
    case BUILTIN_REALLOCATE:
        return reallocate(run, &first, run_integer(run, call->arguments[1]));
    case BUILTIN_OR_NULL:
        return or_null(run, first);
    case BUILTIN_LIBRARY_OBJECT:
        return library_object(run, first.term, NULL);
    case BUILTIN_LIBRARY_POINTER:
        return library_pointer(run, &first);
    case BUILTIN_INPUT_STRING:
        return input_string(run, OWNER_BUFFER);
    case BUILTIN_ENVIRONMENT_STRING:
        return use->owns_environment ? unknown_pointer(state) : input_string(run, OWNER_ENVIRONMENT);
    case BUILTIN_ERRNO_ADDRESS:
        return use->errno_object ? hidden_errno_address(run->call, state) : unknown_pointer(state);
    case BUILTIN_UNKNOWN_POINTER:
        return unknown_pointer(state);
    case INTEGER_BUILTINS:
    case COMPARISON_BUILTINS:
    case FLOAT_BUILTINS:
    case STEP_BUILTINS:
        break;
    }
    UNREACHABLE(&state->world->symbols.assertions);
}
