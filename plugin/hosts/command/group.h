// One inference of interfaces, over several files.
#ifndef AI_PLUGIN_HOSTS_COMMAND_GROUP_H
#define AI_PLUGIN_HOSTS_COMMAND_GROUP_H

#include "plugin/hosts/command/batch.h"

typedef VECTOR(struct ContractSet) ContractSets;

// Zero-initialise all after `keeps_interfaces`.
typedef struct {
    const BatchSetup *setup;
    Unit **units; // a group writes only its own
    size_t count;
    unsigned threads;
    bool keeps_interfaces;

    Results shared;      // the clauses as premises, and with `keeps_interfaces` the interfaces
    const char *problem; // or NULL
    Arena *lasting;      // holds these, and the units' results
    Arena scratch;       // of the inference
    Arena *programs;     // by unit; or NULL
} UnitGroup;

// With the unit's contracts. `loaded` remembers them, and is for one thread.
AnalysisSettings settings_of_unit(Arena *arena, ContractSets *loaded, const Unit *unit);

// Turns the units' drafts into final results. Returns even if memory runs out.
void run_group(UnitGroup *group, Arena *lasting);
// Frees what `keeps_interfaces` kept.
void release_group(UnitGroup *group);

#endif
