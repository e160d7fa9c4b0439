// What the Clang host adds to its private module for the lowering.
#ifndef AI_PLUGIN_FRONTEND_LOWER_MARKS_H
#define AI_PLUGIN_FRONTEND_LOWER_MARKS_H

// An attribute of a parameter like `int a[static n]`: the size of an element, and then their number in
// postfix form. Each word follows a space: `#3` is a constant, `s0` and `u0` are a signed or unsigned
// argument, `+`, `-` and `*` are operators, and `?` is not understood.
#define LOWER_LENGTH_ATTRIBUTE "ai.length"

#endif
