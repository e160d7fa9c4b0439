// What a modular run does at each operation, on top of the engine or in its place.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_RUN_OVERLAY_H
#define AI_PLUGIN_ENGINE_INTERFACES_RUN_OVERLAY_H

#include "plugin/engine/core/analyzer.h"

extern const Overlay modular_overlay;

#endif
