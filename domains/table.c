// The domains that can be chosen by name.
#include "domains/box.h"
#include "domains/domain.h"
#include "domains/octagon/octagon.h"

#include <string.h>

static const Domain *const domains[] = {&interval_domain, &zone_domain, &octagon_domain};

const Domain *domain_at(size_t index) {
    return index < COUNT_OF(domains) ? domains[index] : NULL;
}

const Domain *domain_find(const char *name) {
    for (size_t i = 0; i < COUNT_OF(domains); i++)
        if (strcmp(domains[i]->name, name) == 0)
            return domains[i];
    return NULL;
}
