#include "plugin/state/numbers/symbols.h"

#include "domains/support/hash.h"

SymbolId symbol_create(Symbols *symbols, const Bounds *bounds) {
    ASSERT_IF_STRICT(&symbols->assertions, !bounds_are_empty(bounds));
    SymbolId id = ++symbols->count;
    if (id / SYMBOL_PAGE_SIZE == symbols->pages.count)
        VECTOR_PUSH(symbols->page_arena, symbols->pages,
                    arena_allocate(symbols->page_arena, SYMBOL_PAGE_SIZE * sizeof(Symbol)));
    *symbol_at(symbols, id) = (Symbol){.bounds = *bounds};
    return id;
}

static size_t slot_of_sum(const Linear *sum) {
    uint64_t hash = 0;
    for (uint32_t i = 0; i < sum->count; i++)
        hash = hash_mix(hash_mix(hash, sum->dimensions[i]), (uint64_t)sum->coefficients[i]);
    return hash % SYMBOL_CACHE_SIZE;
}

static size_t slot_of_computation(SymbolKind kind, const Computation *c) {
    uint64_t hash = hash_mix((uint64_t)kind << 8 | c->operation, (uint64_t)c->a.symbol << 32 | c->b.symbol);
    return hash_mix(hash_mix(hash, (uint64_t)c->a.offset), (uint64_t)c->b.offset) % SYMBOL_CACHE_SIZE;
}

static SymbolId create_defined(Symbols *symbols, SymbolKind kind, const void *definition, size_t size,
                               const Bounds *bounds) {
    SymbolId id = symbol_create(symbols, bounds);
    Symbol *symbol = symbol_at(symbols, id);
    symbol->kind = (uint8_t)kind;
    symbol->definition = arena_copy(symbols->space.arena, definition, size);
    return id;
}

SymbolId symbol_create_sum(Symbols *symbols, const Linear *sum, const Bounds *bounds) {
    return symbols->recent[slot_of_sum(sum)] = create_defined(symbols, SYMBOL_SUM, sum, sizeof *sum, bounds);
}

SymbolId symbol_create_computed(Symbols *symbols, SymbolKind kind, const Computation *computation,
                                const Bounds *bounds) {
    return symbols->recent[slot_of_computation(kind, computation)] =
               create_defined(symbols, kind, computation, sizeof *computation, bounds);
}

static const void *definition_of_kind(const Symbols *symbols, SymbolId id, SymbolKind kind) {
    if (id == 0 || id > symbols->count || symbol_at(symbols, id)->kind != kind)
        return NULL;
    return symbol_at(symbols, id)->definition;
}

SymbolId symbol_find_sum(const Symbols *symbols, const Linear *sum) {
    SymbolId id = symbols->recent[slot_of_sum(sum)];
    const Linear *found = definition_of_kind(symbols, id, SYMBOL_SUM);
    return found && linear_equal(found, sum) ? id : 0;
}

SymbolId symbol_find_computed(const Symbols *symbols, SymbolKind kind, const Computation *computation) {
    SymbolId id = symbols->recent[slot_of_computation(kind, computation)];
    const Computation *found = definition_of_kind(symbols, id, kind);
    bool is_same = found && found->operation == computation->operation && found->bits == computation->bits &&
                   (kind != SYMBOL_VIEW || found->is_signed == computation->is_signed) &&
                   term_equal(found->a, computation->a) && term_equal(found->b, computation->b);
    return is_same ? id : 0;
}
