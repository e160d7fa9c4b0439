// Symbols: the unknown numbers that program values are expressed in.
//
// A symbol never changes its value, so a fact about it stays true, and a test on one copy of a value
// refines every copy, in registers and in memory. The exception are the symbols of a loop head, which the
// next iteration assigns anew; all that was derived from them is gone by then.
#ifndef AI_PLUGIN_STATE_NUMBERS_SYMBOLS_H
#define AI_PLUGIN_STATE_NUMBERS_SYMBOLS_H

#include "domains/domain.h"
#include "plugin/state/numbers/bounds.h"
#include "plugin/support/assertion.h"

typedef Dimension SymbolId; // 0 is none

// scale * symbol + offset, over the mathematical integers; a constant has symbol 0 and scale 0.
// A float is a symbol with scale 1.
typedef struct {
    Integer offset;
    int64_t scale;
    SymbolId symbol;
} Term;

// How a symbol was computed, so that a fact about it can refine its operands.
typedef enum {
    SYMBOL_PLAIN,
    SYMBOL_SUM,        // a Linear without constant, with coprime coefficients of which the first is positive
    SYMBOL_CHOICE,     // a Choice
    SYMBOL_VIEW,       // this and the rest have a Computation: a modulo 2^bits
    SYMBOL_ARITHMETIC, // a `operation` b
    SYMBOL_ABSOLUTE,   // |a|, wrapping
    SYMBOL_COMPARE,    // 1 if a `operation` b, else 0
    SYMBOL_REAL_COMPARE, // likewise for the outcomes `operation`
    SYMBOL_REAL_UNARY,   // `operation` a
    SYMBOL_REAL_OF_INTEGER,
    SYMBOL_CHARACTER, // at offset a of an object that has a 0 at offset b; with `operation`, its first
} SymbolKind;

typedef struct {
    Term a, b;
    uint8_t operation;
    uint8_t bits;   // of the operands
    bool is_signed; // the view that the symbol's value is in
} Computation;

struct Thresholds;

typedef struct {
    Bounds bounds; // hold on every path that defines it
    const void *definition;
    struct Thresholds *loop; // of the loop whose head it belongs to, or NULL
    uint32_t frame;          // the activation that last held it in a register,
    LocationId live_until;   // and where it is dead there
    SiteId related_at;       // the last test that related it to another
    uint32_t mark;           // the number of the last walk that visited it
    uint32_t seen_in_memory; // the same, for the walks over memory
    uint8_t kind;            // SymbolKind
    bool is_related;         // it may occur in relations
    bool is_loaded;          // it came from memory
    bool is_pinned;          // it is the end of a declared extent, so it is never dead
} Symbol;

enum { SYMBOL_PAGE_SIZE = 512, SYMBOL_CACHE_SIZE = 1024 };

typedef struct {
    const struct Junction *junction;
    int side;
} Recovered;

// Symbols and their definitions are freed like a stack, by resetting `count` and releasing `space.arena`.
typedef struct {
    Workspace space;
    Assertions assertions;
    Arena *page_arena;
    VECTOR(Symbol *) pages;
    uint32_t count;
    uint32_t walk;
    // The sides of merges that tests have selected since the count was reset, the earliest merge first.
    Recovered recovered[8];
    uint32_t recovered_count;
    SiteId site;                        // being executed: the origin of new bounds
    SymbolId recent[SYMBOL_CACHE_SIZE]; // by the hash of their definition; may be stale
} Symbols;

static inline Symbol *symbol_at(const Symbols *symbols, SymbolId id) {
    return &symbols->pages.items[id / SYMBOL_PAGE_SIZE][id % SYMBOL_PAGE_SIZE];
}

static inline Origin origin_here(const Symbols *symbols, Evidence evidence) {
    return (Origin){evidence, symbols->site};
}

SymbolId symbol_create(Symbols *symbols, const Bounds *bounds);
// These copy the definition, and make the symbol the one that the next two functions find.
SymbolId symbol_create_sum(Symbols *symbols, const Linear *sum, const Bounds *bounds);
SymbolId symbol_create_computed(Symbols *symbols, SymbolKind kind, const Computation *computation,
                                const Bounds *bounds);
// A symbol with that definition, or 0. It may belong to another path.
SymbolId symbol_find_sum(const Symbols *symbols, const Linear *sum);
SymbolId symbol_find_computed(const Symbols *symbols, SymbolKind kind, const Computation *computation);

static inline Term term_constant(Integer value) {
    return (Term){.offset = value};
}
static inline Term term_of(SymbolId symbol) {
    return (Term){.scale = 1, .symbol = symbol};
}
static inline bool term_is_constant(Term term) {
    return term.symbol == 0;
}
static inline bool term_equal(Term a, Term b) {
    return a.symbol == b.symbol && a.scale == b.scale && a.offset == b.offset;
}
static inline Term term_plus(Term term, Integer constant) {
    return (Term){term.offset + constant, term.scale, term.symbol};
}
static inline Term term_negate(Term term) {
    return (Term){-term.offset, -term.scale, term.symbol};
}

#endif
