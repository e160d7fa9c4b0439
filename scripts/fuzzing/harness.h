// What generated programs may call. The analysis sees only these declarations.
#ifndef AI_SCRIPTS_FUZZING_HARNESS_H
#define AI_SCRIPTS_FUZZING_HARNESS_H

#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern volatile int fuzz_choice; // 0 in every run, but anything to the analysis

long fuzz_input(void);
double fuzz_real(void);
int *fuzz_buffer(void); // points into an array of the harness, or is the retained pointer
void fuzz_retain(int *pointer);
void fuzz_retain_from(int *const *table);
void fuzz_register(void (*callback)(int));
void fuzz_meddle(void); // may write through the retained pointer, and call the callback
_Noreturn void fuzz_stop(void);
int fuzz_replay(void); // returns once for each run of an audit, with the program to run

// For the instrumented copy.
typedef struct {
    void (*entry)(void);
    void (*keep_statics)(void);
    int run_count;
} FuzzProgram;

extern const FuzzProgram fuzz_programs[]; // ends with an empty one

void fuzz_at(int line);
void fuzz_observe(int line, long long a, long long b, long long c);
void fuzz_observe_real(int line, double value);
void fuzz_keep(const volatile void *object, size_t size);
void *fuzz_access(const void *pointer, long long index, size_t size);
size_t fuzz_room(const void *pointer); // the bytes up to the end of its object
void *fuzz_step(const void *pointer, long long count, size_t size);
void *fuzz_reallocate(void *block, size_t size, int clears);
_Noreturn void fuzz_fault(const char *kind);

#ifdef FUZZ_INSTRUMENTED
// AddressSanitizer alone misses an access that jumps over the red zone into another object.
#define AT(p, i) (*(__typeof__(&*(p)))fuzz_access(p, i, sizeof *(p)))
#define STEP(p, i) ((__typeof__(&*(p)))fuzz_step(p, i, sizeof *(p)))
#define malloc(size) fuzz_reallocate(NULL, size, 0)
#define calloc(count, size)                                                                                  \
    fuzz_reallocate(NULL, (size_t)(count) >> 32 ? SIZE_MAX : (size_t)(count) * (size), 1)
#define realloc(block, size) fuzz_reallocate(block, size, 0)
// Nor does it see an array without a terminator where the function stops early, though C forbids one.
static volatile size_t fuzz_zero;
#define WHOLE(text) ((text) + strlen(text) * fuzz_zero)
#define sscanf(text, ...) sscanf(WHOLE(text), __VA_ARGS__)
#define strtol(text, ...) strtol(WHOLE(text), __VA_ARGS__)
#define strchr(text, letter) strchr(WHOLE(text), letter)
#define strcmp(a, b) strcmp(WHOLE(a), WHOLE(b))
#define strstr(a, b) strstr(WHOLE(a), WHOLE(b))
#define strspn(a, b) strspn(WHOLE(a), WHOLE(b))
#define strcspn(a, b) strcspn(WHOLE(a), WHOLE(b))
// It also skips a move onto itself.
static inline void *fuzz_move(void *to, const void *from, size_t size) {
    for (size_t i = 0; to == from && i < size; i++)
        (void)((const volatile char *)from)[i];
    return memmove(to, from, size);
}
#define memmove fuzz_move
#undef assert
#define assert(condition) ((condition) ? (void)0 : fuzz_fault("assertion"))
#else
#define AT(p, i) (p)[i]
#define STEP(p, i) ((p) + (i))
#endif

#endif
