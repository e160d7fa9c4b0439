// Paths from one checkout of a repository, as another has them.
#ifndef AI_PLUGIN_HOSTS_COMMAND_CHECKOUT_H
#define AI_PLUGIN_HOSTS_COMMAND_CHECKOUT_H

#include "domains/support/arena.h"

// Both are resolved folders. If they are NULL or equal, nothing moves.
typedef struct {
    const char *from, *to;
} CheckoutMove;

// Changes each path in the text that is `from` or lies below it.
const char *move_paths(Arena *arena, CheckoutMove move, const char *text);

#endif
