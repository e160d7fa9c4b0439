// What the tables of calls may use. To the analysis, these functions are unknown code.
#ifndef AI_TEST_GLIBC_FIXTURES_H
#define AI_TEST_GLIBC_FIXTURES_H

#include <stdarg.h>
#include <stdbool.h>

#define INF __builtin_inf()
#define NAN __builtin_nan("")

typedef struct {
    void *functions[4];
} Callbacks;

extern const Callbacks no_callbacks;
extern int probe;

// Chooses UTF-8, and makes the file `text` and the link `link` in the working directory.
bool prepare_fixtures(void);
// Input comes from `text`, and output is dropped.
void redirect_standard_streams(void);

// These can be read and written, and hold two lines, of which the first starts with the byte 255.
int text_fd(void);
void *text_file(void);
// Likewise, with valid UTF-8.
void *wide_file(void);

void *empty_file(void);
void *process_file(void);
int terminal(void);

// One end of a pair of datagram sockets, at which 8 bytes are waiting.
int paired_socket(void);
// A Unix socket bound to `listener` in the working directory, at which a client is waiting.
int listening_socket(void);
int fresh_socket(void);

// An epoll set with one descriptor that can be read.
int ready_set(void);
int ending_child(void);
void *directory(void);
// Compiled from "a".
void *pattern(void);
void *converter(void);
// A priority whose messages syslog drops.
int masked_priority(void);

void *heap_block(void);
unsigned long alpha_class(void);
const void *upper_mapping(void);
int compare_bytes(const void *a, const void *b);
void do_nothing(void);

#endif
