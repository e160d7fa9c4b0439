// One compile of one file, and what came of it.
#ifndef AI_PLUGIN_HOSTS_COMMAND_UNIT_H
#define AI_PLUGIN_HOSTS_COMMAND_UNIT_H

#include "plugin/hosts/command/checkout.h"
#include "plugin/hosts/command/command_line.h"
#include "plugin/hosts/command/inputs.h"
#include "plugin/program/options/options.h"
#include "plugin/support/text.h"

typedef struct {
    const char *file;
    const char *directory; // where a build compiles it; NULL for a file from the command line
    Strings flags;
    const char *compiler; // as the build names it; NULL for a file from the command line
    const char *target;   // the triple for which it is analysed; NULL if that is Clang's default
    Strings ignored;      // the build's flags that never reach Clang, each with its values
    Strings assumptions;  // sentences: what is taken on trust about the build's compiler
    size_t number;        // its place in the whole run, which is the same in every shard
    Options options;
    bool
        is_context; // it is not reported: it is left out or in another shard, and only adds to the interfaces

    const char *problem; // why it is not checked; or NULL
    Text messages;       // the compiler's, also for the files after it in the same process
    Strings dropped;     // the flags that Clang does not know, or with which it cannot read the file
    Text bitcode;        // kept only for one program, or with a draft
    Text inputs;         // kept only for one program
    Results results;     // of one program, its first unit has them
    bool is_cached;
    bool has_digest;   // its results are fit for the cache
    Digest digest;     // of all that they depend on
    CheckoutMove move; // for the paths in its bitcode
} Unit;

typedef VECTOR(Unit) Units;
typedef VECTOR(Unit *) JointUnits;

#endif
