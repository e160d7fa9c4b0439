// Runs the instrumented programs of a batch, and prints what they did before their first faults:
//   passed LINE | fault LINE KIND | seen LINE A B C | clean PROGRAM RUN REPEATABLE
#include "world.h"

#include <sanitizer/asan_interface.h>
#include <setjmp.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_LINES = 1 << 16, MOST_STEPS = 4000, MOST_STATICS = 256, MOST_SECONDS = 5, FAR = 1 << 16 };
enum { VALUE_COUNT = 3, MEASURE_COUNT = 12, FAULT_SLOTS = 4 };

// A probe keeps the values at which each of a few linear measures was greatest.
typedef struct {
    long long values[MEASURE_COUNT][VALUE_COUNT];
    const char *faults[FAULT_SLOTS];
    char is_passed, is_observed;
} Line;

// It outlives a child that AddressSanitizer ends.
typedef struct {
    int next_run, first_line, last_line;
    Line lines[MOST_LINES];
} Record;

typedef struct {
    char *object, *initial;
    size_t size;
} Static;

static Record *record;
static Static statics[MOST_STATICS];
static int static_count, current_line, steps;
static jmp_buf end_of_run;

static Line *line_at(int number) {
    if (number && (!record->first_line || number < record->first_line))
        record->first_line = number;
    if (number > record->last_line)
        record->last_line = number;
    return &record->lines[number];
}

void fuzz_stop(void) {
    _longjmp(end_of_run, 1);
}

void fuzz_at(int line) {
    line_at(current_line)->is_passed = 1;
    current_line = line;
    if (++steps > MOST_STEPS)
        fuzz_stop();
}

static void note_fault(const char *kind) {
    const char **faults = line_at(current_line)->faults;
    int slot = 0;
    while (slot < FAULT_SLOTS - 1 && faults[slot] && faults[slot] != kind)
        slot++;
    faults[slot] = kind;
}

void fuzz_fault(const char *kind) {
    note_fault(kind);
    fuzz_stop();
}

static __int128 measure(int which, const long long *values) {
    static const int weights[][VALUE_COUNT] = {{1, 0, 0},  {0, 1, 0}, {0, 0, 1},
                                               {1, -1, 0}, {1, 1, 0}, {0, 1, -1}};
    __int128 sum = 0;
    for (int i = 0; i < VALUE_COUNT; i++)
        sum += (__int128)weights[which / 2][i] * values[i];
    return which % 2 ? sum : -sum;
}

void fuzz_observe(int line, long long a, long long b, long long c) {
    Line *probe = line_at(line);
    long long values[] = {a, b, c};
    for (int i = 0; i < MEASURE_COUNT; i++)
        if (!probe->is_observed || measure(i, values) > measure(i, probe->values[i]))
            memcpy(probe->values[i], values, sizeof values);
    probe->is_observed = 1;
}

void fuzz_observe_real(int line, double value) {
    long long bits;
    memcpy(&bits, &value, sizeof bits);
    long long magnitude = bits & INT64_MAX;
    fuzz_observe(line, bits, value != value ? 0 : (bits < 0 ? -magnitude : magnitude), 0);
}

void fuzz_keep(const volatile void *object, size_t size) {
    statics[static_count++] = (Static){(char *)object, memcpy(malloc(size), (char *)object, size), size};
}

// Whether the bytes from `begin` to `end`, counted from the pointer, are in the pointer's object.
static int is_inside(const char *pointer, __int128 begin, __int128 end) {
    if (begin < -FAR || end > FAR)
        return 0;
    begin = begin < 0 ? begin : 0;
    end = end > 0 ? end : 0;
    // A static has no red zone of its own before it.
    for (const Static *kept = statics; kept < statics + static_count; kept++)
        if (pointer >= kept->object && pointer <= kept->object + kept->size && begin < kept->object - pointer)
            return 0;
    return !__asan_region_is_poisoned((char *)pointer + begin, (size_t)(end - begin));
}

size_t fuzz_room(const void *pointer) {
    const char *end = pointer ? __asan_region_is_poisoned((void *)pointer, FAR) : NULL;
    return pointer && !end ? FAR : (size_t)(end - (const char *)pointer);
}

void *fuzz_access(const void *pointer, long long index, size_t size) {
    __int128 offset = (__int128)index * size;
    if (!pointer)
        fuzz_fault("null-dereference");
    if (!is_inside(pointer, offset, offset + size))
        fuzz_fault("out-of-bounds");
    return (char *)pointer + offset;
}

// Such a step is undefined, but the analysis need only report an access that follows it.
void *fuzz_step(const void *pointer, long long count, size_t size) {
    __int128 offset = (__int128)count * size;
    if (!pointer || !is_inside(pointer, offset, offset))
        fuzz_stop();
    return (char *)pointer + offset;
}

void *fuzz_reallocate(void *block, size_t size, int clears) {
    if (size > FAR)
        fuzz_stop();
    if (world_allocation_fails())
        return NULL;
    void *result = realloc(block, size ? size : 1);
    if (clears)
        memset(result, 0, size);
    if (!size)
        __asan_poison_memory_region(result, 1);
    return result;
}

// The linker sends UBSan's reports here. Its own handlers would end the process, or report a place only once.
#define HANDLER(name, kind)                                                                                  \
    void __wrap___ubsan_handle_##name##_abort(const Operation *operation, uintptr_t left, uintptr_t right) { \
        (void)operation, (void)left, (void)right;                                                            \
        fuzz_fault(kind);                                                                                    \
    }

typedef struct {
    const char *file;
    uint32_t line, column;
    const struct {
        uint16_t kind, twice_log_of_width;
    } *types[2];
} Operation;

static unsigned width_of(const Operation *operation, int operand) {
    return 1U << operation->types[operand]->twice_log_of_width / 2;
}

static unsigned __int128 right_operand(const Operation *operation, int type, uintptr_t packed) {
    return width_of(operation, type) > 64 ? *(unsigned __int128 *)packed : packed;
}

HANDLER(add_overflow, "signed-overflow")
HANDLER(sub_overflow, "signed-overflow")
HANDLER(mul_overflow, "signed-overflow")
HANDLER(negate_overflow, "signed-overflow")
HANDLER(divrem_overflow, right_operand(operation, 0, right) ? "signed-overflow" : "division-by-zero")
HANDLER(shift_out_of_bounds,
        right_operand(operation, 1, right) < width_of(operation, 0) ? "shifted-value" : "invalid-shift")
HANDLER(out_of_bounds, "array-index")
HANDLER(float_cast_overflow, "float-to-int")

void __asan_on_error(void) {
    note_fault("library");
    (void)fflush(stdout);
    _exit(0);
}

const char *__asan_default_options(void) {
    return "detect_leaks=0:symbolize=0:malloc_context_size=0:detect_stack_use_after_return=0";
}

static void run_remaining(const FuzzProgram *program) {
    alarm(MOST_SECONDS);
    program->keep_statics();
    while (record->next_run < program->run_count) {
        for (const Static *kept = statics; kept < statics + static_count; kept++)
            if (memcmp(kept->object, kept->initial, kept->size) != 0)
                memcpy(kept->object, kept->initial, kept->size);
        current_line = steps = 0;
        if (_setjmp(end_of_run))
            continue;
        world_begin(record->next_run++);
        program->entry();
        printf("clean %d %d %d\n", (int)(program - fuzz_programs), record->next_run - 1,
               !world_lacks_memory());
    }
    (void)fflush(stdout);
    _exit(0);
}

static void print_line(int number, const Line *line) {
    if (line->is_passed)
        printf("passed %d\n", number);
    for (int i = 0; i < FAULT_SLOTS && line->faults[i]; i++)
        printf("fault %d %s\n", number, line->faults[i]);
    for (int i = 0; i < MEASURE_COUNT && line->is_observed; i++)
        printf("seen %d %lld %lld %lld\n", number, line->values[i][0], line->values[i][1],
               line->values[i][2]);
}

int main(void) {
    record = mmap(NULL, sizeof *record, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    for (const FuzzProgram *program = fuzz_programs; program->entry; program++) {
        for (record->next_run = 0; record->next_run < program->run_count;) {
            if (fork() == 0)
                run_remaining(program);
            int status;
            if (wait(&status) < 0 || status != 0)
                return 1;
        }
    }
    for (int number = record->first_line; number && number <= record->last_line; number++)
        print_line(number, &record->lines[number]);
    return 0;
}
