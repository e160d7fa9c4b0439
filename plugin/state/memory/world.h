// What all paths share: the objects, and the interned data that outlives the analysis of one call.
#ifndef AI_PLUGIN_STATE_MEMORY_WORLD_H
#define AI_PLUGIN_STATE_MEMORY_WORLD_H

#include "domains/support/table.h"
#include "plugin/state/numbers/symbols.h"

// Among a pointer's targets: memory that the analysis does not see, or any exposed object.
#define UNKNOWN_OBJECT ((ObjectId)0)

// No object is larger, so that a few sizes and offsets can be added in 64 bits.
#define LARGEST_OFFSET (INT64_C(1) << 60)

// A set of objects, ascending. Interned: equal sets are the same pointer.
typedef struct {
    uint32_t count;
    ObjectId items[];
} Targets;

// A set of the numbers that the inference of interfaces gives to its conjectures or places.
typedef Targets Support;

// The conjectures that have been relied on. Each is NULL until there is one.
typedef struct {
    const Support *presence, *size; // by the checks of the current operation
    const Support *facts;           // by the states of the current run
    bool needs_numbers;             // a check of the current operation compared more than constants
} Reliance;

typedef enum {
    REGION_FUNCTION,
    REGION_CONSTANT,
    REGION_GLOBAL,
    REGION_STACK,
    REGION_HEAP,
    REGION_ARGUMENT_VECTOR, // argv: only its last element is null
} Region;

struct Block;

// The program's objects keep their ids; those that the analysis creates follow them.
typedef struct {
    const Object *declared; // or NULL
    const char *name;       // or NULL
    SiteId site;
    uint64_t label; // tells apart the objects of one site
    Region region;
    bool is_exposed;    // a function that unknown code may call
    bool is_volatile;   // a constant of the library that may change all the same
    bool holds_pointer; // a global of the library that is never null
    const Targets *alone;
    const struct Block *initial;
    // Of a global: all that it may hold when control passes to or from code that starts from no known state.
    const struct Block *invariant;
    uint32_t invariant_updates;
    uint32_t mark; // the number of the last walk that visited it
} ObjectInfo;

// What the call being analysed did that a caller cannot see from the objects that it passed.
typedef enum {
    EFFECT_WRITES = 1 << 0,         // memory other than stack objects of its own
    EFFECT_WRITES_EXPOSED = 1 << 1, // through an unknown pointer
    EFFECT_CALLS_BACK = 1 << 2,     // exposed functions may have run
    EFFECT_RUNS_UNKNOWN = 1 << 3,   // unknown code may have used the visible globals
    EFFECT_PUBLISHES = 1 << 4,      // exit handlers or other threads may have read the globals
    EFFECT_DROPS_GLOBALS = 1 << 5,  // some may have changed, and are left to their invariants
    EFFECT_ALL = (1 << 6) - 1,      // of unknown code
    EFFECT_FREES = 1 << 6,          // a known object
} Effect;

// What a call did and read beyond the objects that it was passed.
typedef struct {
    unsigned effects;
    uint64_t invariants_read; // a set of INVARIANT_CLASSES
} CallTrace;

typedef struct {
    const uint8_t *bytes;
    int64_t count, stride;
    Type type;
    Bounds bounds;
} TableScan;

typedef struct {
    const Program *program;
    Arena *arena;
    Symbols symbols;
    VECTOR(ObjectInfo) objects;
    Table created_objects, target_sets, stored_values, contents, blocks;
    const Targets *no_targets;
    TableScan scans[32]; // recent hulls of constant tables
    uint64_t visits;     // of blocks, by the walks over whole states, which count as no work
    uint32_t versions;
    uint32_t exposed_functions; // counts those that became so
    bool visible_globals_are_exposed;
    bool tracks_wide_strings;
    bool streams_run_code;           // the program ties a FILE to its own memory or functions
    const struct Observer *observer; // NULL unless interfaces are being inferred
    Reliance reliance;
    CallTrace *trace; // of the call being analysed
} World;

// The dependencies of a result are tracked coarsely: globals by class, and the last class for assumed
// effects.
enum { INVARIANT_CLASSES = 64, CLASS_OF_EFFECTS = INVARIANT_CLASSES - 1 };

static inline unsigned invariant_class(ObjectId global) {
    return global % CLASS_OF_EFFECTS;
}

void world_initialise(World *world);

static inline ObjectInfo *object_at(const World *world, ObjectId id) {
    return &world->objects.items[id];
}
// The same object for the same site and label. It invalidates pointers to ObjectInfos.
ObjectId object_for_site(World *world, Region region, SiteId site, uint64_t label, const char *name);

const Targets *targets_of(World *world, ObjectId object);
const Targets *targets_union(World *world, const Targets *a, const Targets *b);
bool targets_intersect(const Targets *a, const Targets *b);

const Support *support_with(World *world, uint32_t id);

static inline bool support_has(const Support *support, uint32_t id) {
    for (uint32_t i = 0; support && i < support->count; i++)
        if (support->items[i] == id)
            return true;
    return false;
}
static inline void support_add(World *world, const Support **set, const Support *more) {
    *set = *set ? targets_union(world, *set, more) : more;
}

static inline bool targets_have_unknown(const Targets *t) {
    return t->count && t->items[0] == UNKNOWN_OBJECT;
}
static inline bool targets_have_known(const Targets *t) {
    return t->count > targets_have_unknown(t);
}

#endif
