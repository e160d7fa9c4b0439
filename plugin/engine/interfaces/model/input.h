// What the inference is told of each file.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_MODEL_INPUT_H
#define AI_PLUGIN_ENGINE_INTERFACES_MODEL_INPUT_H

#include "plugin/program/cfa/cfa.h"
#include "plugin/program/settings.h"

// A check that the analysis of its file did not prove.
typedef struct {
    SiteId site;
    uint8_t rule, verdict;
    bool is_from_root; // only the run for a caller outside the file makes it worse than unproved
} OpenCheck;

typedef struct {
    const Program *program;
    const AnalysisSettings *settings;
    const OpenCheck *open;
    size_t open_count;
} InferenceInput;

#endif
