// Runs the generated calls, and prints what each did as a line of JSON.
#ifndef AI_TEST_GLIBC_OBSERVE_H
#define AI_TEST_GLIBC_OBSERVE_H

#include <stddef.h>

typedef struct {
    void (*run)(void);
    int buffer_count;
} Call;

// Ends with a null function.
extern const Call calls[];

// A copy of the cells that ends where an inaccessible page starts.
void *place(const void *cells, size_t count, size_t unit);

void observe_integer(unsigned long result);
void observe_real(long double result);
void observe_pointer(const void *result);
void observe_string(const char *result);

#endif
