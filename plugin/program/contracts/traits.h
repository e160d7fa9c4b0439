// What holds of the C library's functions beyond their steps: their types, and the hidden state they touch.
#ifndef AI_PLUGIN_PROGRAM_CONTRACTS_TRAITS_H
#define AI_PLUGIN_PROGRAM_CONTRACTS_TRAITS_H

#include <stdbool.h>

// The parts of the library's own state, as a set.
typedef enum {
    HIDDEN_ERRNO = 1 << 0,
    HIDDEN_BUFFERS = 1 << 1, // the strings and structures that earlier calls returned
    HIDDEN_ZONE = 1 << 2,
    HIDDEN_ENVIRONMENT = 1 << 3,
    HIDDEN_OPTIONS = 1 << 4,
    HIDDEN_SIGN = 1 << 5, // of the gamma function
    HIDDEN_ALL = (1 << 6) - 1,
} Hidden;

typedef struct {
    unsigned changes;     // a set of Hidden
    bool reports_failure; // errno is positive once it has returned null or -1
    bool hands_over;      // another thread or process can wait for it, or be waited for
    bool runs_unknown;  // it exists to order threads, or programs often have their own of this name and type
    bool forbids_null;  // even with a length of 0
    bool shares_buffer; // it returns a static buffer that the program may write
    bool stops_early;   // it may read less of a string than its contract measures
} Traits;

Traits traits_of(const char *function);
// The part that a global of this name belongs to, or 0.
unsigned hidden_part_of(const char *variable);
// The function's type, as prototypes.c writes it, or NULL.
const char *prototype_of(const char *function);
// `names` are separated by spaces.
bool is_among(const char *name, const char *names);

#endif
