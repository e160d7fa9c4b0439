// The files of library/, which library.cmake builds in.
#ifndef AI_PLUGIN_PROGRAM_CONTRACTS_LIBRARY_H
#define AI_PLUGIN_PROGRAM_CONTRACTS_LIBRARY_H

#include "plugin/support/text.h"

typedef struct {
    const char *name;
    Text content;
} LibraryFile;

// Ends at a NULL name.
extern const LibraryFile LIBRARY_FILES[];

#endif
