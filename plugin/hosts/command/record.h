// Results as bytes, for the cache. Only the build that wrote them reads them.
#ifndef AI_PLUGIN_HOSTS_COMMAND_RECORD_H
#define AI_PLUGIN_HOSTS_COMMAND_RECORD_H

#include "plugin/findings/analysis.h"
#include "plugin/hosts/command/checkout.h"
#include "plugin/hosts/command/command_line.h"
#include "plugin/support/text.h"

// One function both writes and reads each type, so the two cannot drift apart. Reading fills in zeroed
// values, whose strings point into `rest`.
typedef struct {
    Arena *arena;
    bool is_reading, is_damaged;
    Text rest;
    CheckoutMove move; // for the strings that are read
    VECTOR(char) written;
    VECTOR(const void *) shared; // the files and function names so far, whose addresses tell them apart
} CacheRecord;

void transfer_bytes(CacheRecord *record, void *bytes, size_t size);
void transfer_text(CacheRecord *record, Text *text);
void transfer_binary(CacheRecord *record, Text *bytes);
void transfer_words(CacheRecord *record, Strings *words);
void transfer_results(CacheRecord *record, Results *results);

#endif
