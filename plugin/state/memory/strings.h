// Strings of narrow or wide characters. `unit` is the size of one, and lengths count characters.
#ifndef AI_PLUGIN_STATE_MEMORY_STRINGS_H
#define AI_PLUGIN_STATE_MEMORY_STRINGS_H

#include "plugin/state/memory/block.h"

// What is known of the string at a pointer.
typedef struct {
    Bounds lengths;
    Term most; // if `has_most`, the length is at most this,
    bool has_most;
    bool is_exact;   // or just this
    Truth ends;      // within its object, given that it starts there
    ObjectId object; // one in which it may not
} StringFacts;

StringFacts string_facts(State *state, const Value *pointer, unsigned unit);
// Records that the string has just this length.
void string_note_length(State *state, const Value *pointer, unsigned unit, Term length);
// For a new pointer to the start of a string from outside: gives its length a symbol, and its object that
// size.
void string_note_input(State *state, const Value *pointer);
// Ties a byte that was just loaded to the string's end, so that a test of it bounds the offset.
void string_note_character(State *state, const Value *pointer, SymbolId character);
// memory_copy that also carries over the length of a string that it copies whole.
void string_aware_copy(State *state, const Value *target, const Value *source, Term length);

#endif
