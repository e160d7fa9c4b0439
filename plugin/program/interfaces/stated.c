#include "plugin/program/interfaces/stated.h"

// No format of contract files has clauses yet.
bool stated_has_clauses(const Contracts *contracts) {
    (void)contracts;
    return false;
}

const char *stated_clauses(Arena *arena, Contracts *contracts, bool has_body, Interface *interface) {
    (void)arena, (void)contracts, (void)has_body, (void)interface;
    return NULL;
}
