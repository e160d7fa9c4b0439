#include "domains/support/map.h"
#include "test/domains/testing.h"

static const uint32_t keys[] = {0, 1, 2, 3, 8, 9, 255, 256, 0x7fffffff, 0x80000000, 0x80000001, 0xffffffff};
static const char values[2];

typedef struct {
    const Map *map;
    const void *values[COUNT_OF(keys)];
} Model;

typedef struct {
    const Model *left, *right;
    size_t next;
} Walk;

static void skip_equal_keys(Walk *walk) {
    while (walk->next < COUNT_OF(keys) && walk->left->values[walk->next] == walk->right->values[walk->next])
        walk->next++;
}

static bool expect_difference(void *context, uint32_t key, const void *left, const void *right) {
    Walk *walk = context;
    skip_equal_keys(walk);
    if (walk->next == COUNT_OF(keys))
        return false;
    size_t index = walk->next++;
    return key == keys[index] && left == walk->left->values[index] && right == walk->right->values[index];
}

static bool expect_entry(void *context, uint32_t key, const void *value) {
    return expect_difference(context, key, value, NULL);
}

static void check_walks(const Model *left, const Model *right) {
    Model empty = {0};
    Walk walks[] = {{left, right, 0}, {left, &empty, 0}};
    assert_true(map_each_difference(left->map, right->map, expect_difference, &walks[0]));
    assert_true(map_each(left->map, expect_entry, &walks[1]));
    for (size_t i = 0; i < COUNT_OF(walks); i++) {
        skip_equal_keys(&walks[i]);
        assert_int_equal(walks[i].next, COUNT_OF(keys));
    }
}

static void every_version_matches_an_array(void **state) {
    (void)state;
    Arena arena = {0};
    Random random = {1};
    Model versions[8] = {0};
    for (int step = 0; step < 20000; step++) {
        Model old = versions[random_below(&random, COUNT_OF(versions))];
        Model next = old;
        size_t index = random_below(&random, COUNT_OF(keys));
        next.values[index] = random_below(&random, 2) ? &values[random_below(&random, 2)] : NULL;
        next.map = map_set(&arena, old.map, keys[index], next.values[index]);
        assert_int_equal(next.map == old.map, next.values[index] == old.values[index]);
        uint32_t count = 0;
        for (size_t i = 0; i < COUNT_OF(keys); i++) {
            assert_ptr_equal(map_get(next.map, keys[i]), next.values[i]);
            count += next.values[i] != NULL;
        }
        assert_int_equal(map_count(next.map), count);
        Model *replaced = &versions[random_below(&random, COUNT_OF(versions))];
        check_walks(&next, replaced);
        *replaced = next;
    }
    arena_destroy(&arena);
}

static bool stop_at_difference(void *visits, uint32_t key, const void *left, const void *right) {
    (void)key, (void)left, (void)right;
    ++*(int *)visits;
    return false;
}

static bool stop_at_entry(void *visits, uint32_t key, const void *value) {
    return stop_at_difference(visits, key, value, NULL);
}

static void visitors_stop_the_walk(void **state) {
    (void)state;
    Arena arena = {0};
    const Map *map = map_set(&arena, map_set(&arena, NULL, 1, values), 2, values);
    int visits = 0;
    assert_false(map_each(map, stop_at_entry, &visits));
    assert_false(map_each_difference(NULL, map, stop_at_difference, &visits));
    assert_int_equal(visits, 2);
    arena_destroy(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_version_matches_an_array),
        cmocka_unit_test(visitors_stop_the_walk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
