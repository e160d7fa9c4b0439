// Revising the conjectures by a run's testimony.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_REVISE_H
#define AI_PLUGIN_ENGINE_INTERFACES_REVISE_H

#include "plugin/engine/interfaces/run/run.h"

ReportReader revise_by_report;

#endif
