// Inferring and verifying the interfaces of several files together, after each has been analysed alone.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_INFERENCE_H
#define AI_PLUGIN_ENGINE_INTERFACES_INFERENCE_H

#include "plugin/engine/interfaces/amendments.h"
#include "plugin/engine/interfaces/model/input.h"

// All that it returns lives in the arena. With `entry`, only stated clauses count.
Inference infer_interfaces(Arena *arena, const InferenceInput *inputs, size_t count);

#endif
