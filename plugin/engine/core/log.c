#include "plugin/engine/core/log.h"

#include "domains/support/hash.h"

static size_t slot_of(const Log *log, const Entry *entry) {
    uint64_t tag = (uint64_t)entry->kind << 16 | (uint64_t)entry->rule << 8 | entry->verdict;
    return hash_mix(tag << 32, entry->subject) % COUNT_OF(log->recent);
}

bool log_has(const Log *log, const Entry *entry) {
    size_t index = log->recent[slot_of(log, entry)];
    if (index < log->scope->first_entry || index >= log->entries.count)
        return false;
    const Entry *other = &log->entries.items[index];
    return other->kind == entry->kind && other->subject == entry->subject && other->rule == entry->rule &&
           other->verdict == entry->verdict && (entry->kind == ENTRY_CHECK || other->data == entry->data);
}

void log_add(Log *log, Entry entry) {
    if (log_has(log, &entry))
        return;
    entry.chain = log->scope->chain;
    log->recent[slot_of(log, &entry)] = (uint32_t)log->entries.count;
    VECTOR_PUSH(log->arena, log->entries, entry);
}

static bool is_same_chain(const void *item, const void *key) {
    const CallChain *a = item, *b = key;
    return a->caller == b->caller && a->site == b->site;
}

const CallChain *log_extend_chain(Log *log, SiteId site) {
    CallChain key = {log->scope->chain, site,
                     hash_mix(log->scope->chain ? log->scope->chain->label : 0, site)};
    CallChain *chain = table_find(&log->chains, key.label, is_same_chain, &key);
    if (!chain) {
        chain = arena_copy(log->arena, &key, sizeof key);
        table_insert(log->arena, &log->chains, key.label, chain);
    }
    return chain;
}
