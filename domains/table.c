// The domains that can be chosen by name.
#include "domains/affine/affine.h"
#include "domains/box.h"
#include "domains/congruence/congruence.h"
#include "domains/domain.h"
#include "domains/octagon/octagon.h"
#include "domains/polyhedra/polyhedra.h"
#include "domains/product.h"
#include "domains/smt/domains.h"
#include "domains/tree/tree.h"

#include <string.h>

#define TREE_PREFIX "tree:"

// Each functor multiplies the cost, and takes stack.
enum { MOST_FUNCTORS = 8 };

static const Domain *const domains[] = {&interval_domain,   &zone_domain,      &octagon_domain,
                                        &congruence_domain, &affine_domain,    &polyhedra_domain,
                                        &smt_affine_domain, &smt_linear_domain};

const Domain *domain_at(size_t index) {
    return index < COUNT_OF(domains) ? domains[index] : NULL;
}

static const Domain *find(const char *name, size_t length) {
    for (size_t i = 0; i < COUNT_OF(domains); i++)
        if (strncmp(domains[i]->name, name, length) == 0 && domains[i]->name[length] == '\0')
            return domains[i];
    return NULL;
}

const Domain *domain_find(const char *name) {
    return find(name, strlen(name));
}

static const Domain *parse(Arena *arena, const char *text, unsigned functors) {
    if (functors > MOST_FUNCTORS)
        return NULL;
    if (strncmp(text, TREE_PREFIX, strlen(TREE_PREFIX)) == 0) {
        const Domain *leaf = parse(arena, text + strlen(TREE_PREFIX), functors + 1);
        return leaf ? tree_of(arena, leaf) : NULL;
    }
    size_t length = strcspn(text, "+");
    const Domain *first = find(text, length);
    if (!first || text[length] == '\0')
        return first;
    const Domain *rest = parse(arena, text + length + 1, functors + 1);
    return rest ? product_of(arena, first, rest) : NULL;
}

const Domain *domain_parse(Arena *arena, const char *text) {
    return parse(arena, text, 0);
}
