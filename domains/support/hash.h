// Hashing of words, for tables whose keys the user does not choose.
#ifndef AI_DOMAINS_SUPPORT_HASH_H
#define AI_DOMAINS_SUPPORT_HASH_H

#include <stdint.h>

static inline uint64_t hash_mix(uint64_t hash, uint64_t word) {
    uint64_t product = (hash + word + 1) * UINT64_C(0x9e3779b97f4a7c15);
    return product ^ product >> 29;
}

#endif
