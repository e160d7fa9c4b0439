#include "plugin/contracts/contract.h"

Contracts *contracts_load(Arena *arena, const char *const *paths, size_t count, const char **problem) {
    (void)arena, (void)paths, (void)count, (void)problem;
    return NULL;
}
const Contract *contracts_find(Contracts *contracts, const char *function) {
    (void)contracts, (void)function;
    return NULL;
}
bool contracts_is_nonnull_variable(const Contracts *contracts, const char *variable) {
    (void)contracts, (void)variable;
    return false;
}
