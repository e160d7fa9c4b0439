// What running an automaton observed. A pass over a loop that is not the last is taken back, so that only
// what was read from final invariants remains.
#ifndef AI_PLUGIN_ENGINE_CORE_LOG_H
#define AI_PLUGIN_ENGINE_CORE_LOG_H

#include "domains/support/table.h"
#include "plugin/engine/core/alarm.h"

// The calls that are analysed inside their caller, the innermost first. Interned; NULL is none.
typedef struct CallChain {
    const struct CallChain *caller;
    SiteId site;
    uint64_t label; // a hash of the sites
} CallChain;

typedef enum {
    ENTRY_CHECK,       // `subject` is the site; `data` is the Alarm, unless it will not be shown
    ENTRY_CALL,        // `subject` is the site; `data` is the Context that answered
    ENTRY_PUBLICATION, // `subject` is a global; `data` is an interned Block that its invariant must cover
    ENTRY_INVARIANT,   // `subject` is the function; `data` is a Snapshot
    ENTRY_ASSUMPTION,  // `subject` is an `ai_assume`; `verdict` is proved if it held, and error if not
    ENTRY_INTERFACE,   // `subject` is the site; `data` is a Testimony
    ENTRY_OPERANDS,    // `subject` is the site; `data` is an interned Observation
} EntryKind;

typedef struct {
    const void *data;
    const CallChain *chain;
    uint32_t subject;
    uint8_t kind, rule, verdict;
    uint8_t rung : 7;     // of the ladder, that proved the check
    bool is_hopeless : 1; // the check is open for want of a fact that no numeric domain gives
} Entry;

// The part of the log that one run of a context writes.
typedef struct {
    size_t first_entry;
    const CallChain *chain; // being executed
} LogScope;

typedef struct {
    Arena *arena;
    VECTOR(Entry) entries;
    LogScope *scope;
    Table chains;
    uint32_t recent[4096]; // by hash, the index of an entry that a new one may repeat
} Log;

// Whether the context has that entry already, or, for a check, one of the same verdict.
bool log_has(const Log *log, const Entry *entry);
// Sets the chain.
void log_add(Log *log, Entry entry);
const CallChain *log_extend_chain(Log *log, SiteId site);

#endif
