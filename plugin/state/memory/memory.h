// Reading and writing through pointers. Bytes outside an object are the checks' business: here they are
// neither read nor written, so that the analysis goes on after a fault.
#ifndef AI_PLUGIN_STATE_MEMORY_MEMORY_H
#define AI_PLUGIN_STATE_MEMORY_MEMORY_H

#include "plugin/state/memory/block.h"

Value memory_load(State *state, const Value *pointer, int64_t size, Type type);
void memory_store(State *state, const Value *pointer, int64_t size, const Value *value);

// Lengths are exact, in bytes, and not negative.
void memory_copy(State *state, const Value *target, const Value *source, Term length);
// Each cell of `unit` bytes becomes some member of `stored`, which may be NULL.
void memory_fill(State *state, const Value *target, Term length, unsigned unit, const Stored *stored);

// Makes one more instance of the object, and returns a pointer to it.
Value memory_allocate(State *state, ObjectId object, Term size, bool is_zeroed);
// Makes the object stand for any number of strings from outside the program, and points to one of them.
Value memory_allocate_input_string(State *state, ObjectId object);
void memory_free(State *state, const Value *pointer);

// Lets unknown pointers refer to the value's targets, if it is a pointer.
void memory_expose(State *state, const Value *value);
// A write through an unknown pointer.
void memory_forget_exposed(State *state);

// The offsets at which `length` bytes from the pointer lie in the block; false if there is none.
bool memory_span(const State *state, const Value *pointer, const Block *block, int64_t length, Span *span);

#endif
