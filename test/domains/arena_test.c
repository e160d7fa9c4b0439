#include "domains/support/arena.h"
#include "test/domains/testing.h"

#include <stdint.h>
#include <string.h>

static const size_t SIZES[] = {0, 1, 15, 16, 17, 40000, 40000, 65520, 65536, 100000, 1};

static void objects_are_aligned_and_apart(void **state) {
    (void)state;
    Arena arena = {0};
    char *objects[COUNT_OF(SIZES)];
    for (size_t i = 0; i < COUNT_OF(SIZES); i++)
        objects[i] = memset(arena_allocate(&arena, SIZES[i]), (int)i, SIZES[i]);
    for (size_t i = 0; i < COUNT_OF(SIZES); i++) {
        assert_int_equal((uintptr_t)objects[i] % ARENA_ALIGNMENT, 0);
        assert_true(!SIZES[i] || (objects[i][0] == (char)i && objects[i][SIZES[i] - 1] == (char)i));
    }
    arena_destroy(&arena);
}

#ifdef ARENA_IS_SANITIZED
static void only_live_objects_may_be_touched(void **state) {
    (void)state;
    Arena arena = {0};
    char *kept = arena_allocate(&arena, 16);
    ArenaMark mark = arena_mark(&arena);
    char *objects[COUNT_OF(SIZES)];
    for (size_t i = 0; i < COUNT_OF(SIZES); i++)
        objects[i] = arena_allocate(&arena, SIZES[i]);
    for (size_t i = 0; i < COUNT_OF(SIZES); i++)
        assert_ptr_equal(__asan_region_is_poisoned(objects[i], SIZES[i] + 1), objects[i] + SIZES[i]);
    arena_release(&arena, mark);
    for (size_t i = 0; i < COUNT_OF(SIZES); i++)
        assert_true(__asan_address_is_poisoned(objects[i]));
    assert_null(__asan_region_is_poisoned(kept, 16));
    arena_destroy(&arena);
}
#endif

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(objects_are_aligned_and_apart),
#ifdef ARENA_IS_SANITIZED
        cmocka_unit_test(only_live_objects_may_be_touched),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
