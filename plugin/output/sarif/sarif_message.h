// Plain text as a SARIF message, in which braces mark placeholders and `[a](b)` is a link.
#ifndef AI_PLUGIN_OUTPUT_SARIF_SARIF_MESSAGE_H
#define AI_PLUGIN_OUTPUT_SARIF_SARIF_MESSAGE_H

#include "domains/support/arena.h"

#include <jansson.h>

// The text is valid UTF-8. NULL if memory runs out.
json_t *sarif_message(const char *text);

#endif
