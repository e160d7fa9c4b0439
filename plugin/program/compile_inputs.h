// A compile's inputs are a run of records. Each is one of these bytes, a name, and a zero byte.
#ifndef AI_PLUGIN_PROGRAM_COMPILE_INPUTS_H
#define AI_PLUGIN_PROGRAM_COMPILE_INPUTS_H

enum {
    INPUT_FOLDER = 'd',     // an absolute path on the search path; these come first
    INPUT_HEADER = 'h',     // a name that was sought there
    INPUT_FILE = 'f',       // an absolute path that was read or tried
    INPUT_OWN_HEADER = 'o', // such a path again, if it is a header and not the system's
    INPUT_CLOCK = 't',      // no name: the code holds the date or time
    INPUT_PLACE = 'p',      // no name: the code holds a path, so it may differ in another checkout
};

#endif
