// Which flags a compiler's messages refuse.
#ifndef AI_PLUGIN_HOSTS_COMMAND_REFUSALS_H
#define AI_PLUGIN_HOSTS_COMMAND_REFUSALS_H

#include "plugin/hosts/command/command_line.h"
#include "plugin/support/text.h"

// Moves the flags that the messages call unknown, or whose values they refuse, to `dropped`. A flag's values
// go with it. Returns false if there is none.
bool drop_unknown_flags(Arena *arena, Text messages, Strings *flags, Strings *dropped);

#endif
