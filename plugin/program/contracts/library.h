// The files of library/.
#ifndef AI_PLUGIN_PROGRAM_CONTRACTS_LIBRARY_H
#define AI_PLUGIN_PROGRAM_CONTRACTS_LIBRARY_H

#include "plugin/support/embedded.h"

// Ends at a NULL name.
extern const EmbeddedFile LIBRARY_FILES[];

#endif
