// What would settle an open check.
#ifndef AI_PLUGIN_FINDINGS_WORDING_REMEDIES_H
#define AI_PLUGIN_FINDINGS_WORDING_REMEDIES_H

#include "plugin/engine/core/analyzer.h"

// A noun phrase. A second line, if any, is a sentence on the inputs that a failure needs.
// `verdict` is the check's over all contexts, and `alarm` the worst of them.
const char *describe_remedy(Arena *arena, const Analyzer *analyzer, SiteId site, Verdict verdict,
                            const Alarm *alarm);

#endif
