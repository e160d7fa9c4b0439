// Invariants that are a disjunction of cases, and near misses that must stay alarms.
// options: domain=tree:octagon
#include <assert.h>

int input(void);

void up_then_down(void) {
    int x = 0, y = 0;
    while (y >= 0) {
        if (x <= 50)
            y++;
        else
            y--;
        x++; // proved: signed-overflow
    }
    assert(x == 103); // proved: assertion
}

void up_then_down_one_short(void) {
    int x = 0, y = 0;
    while (y >= 0) {
        if (x <= 50)
            y++;
        else
            y--;
        x++;
    }
    assert(x <= 102); // alarm: assertion
}

void second_counter_starts_late(void) {
    int x = 0, y = 50;
    while (x < 100) {
        x++;
        if (x > 50)
            y++; // proved: signed-overflow
    }
    assert(y == 100); // proved: assertion
}

void three_phases(void) {
    int x = 0, y = 0;
    while (x < 300) {
        if (x < 100)
            y++;
        else if (x >= 200)
            y--;
        x++;
    }
    assert(y == 0); // proved: assertion
}

void phase_ends_at_parameter(int n) {
    if (n < 0 || n > 1000)
        return;
    int x = 0, y = 0;
    while (x < 2000) {
        if (x < n)
            y++;
        x++;
    }
    assert(y == n); // proved: assertion
}

void loop_may_not_run(int n) {
    int i = 0;
    while (i < n)
        i++;
    if (n > 0)
        assert(i == n); // proved: assertion
    else
        assert(i == 0); // proved: assertion
}

void loop_may_not_run_unguarded(int n) {
    int i = 0;
    while (i < n)
        i++;
    assert(i == n); // alarm: assertion
}

int flag_guards_divisor(void) {
    int is_set = 0, divisor = 0, last = 0;
    while (input()) {
        if (is_set) {
            last = 100 / divisor; // proved: division-by-zero
        } else {
            divisor = (input() & 7) + 1;
            is_set = 1;
        }
    }
    return last;
}

int flag_outlives_divisor(void) {
    int is_set = 0, divisor = 0, last = 0;
    while (input()) {
        if (is_set) {
            last = 100 / divisor; // alarm: division-by-zero
            divisor--;
        } else {
            divisor = (input() & 7) + 1;
            is_set = 1;
        }
    }
    return last;
}

int flag_is_tested_after_loop(void) {
    static int table[16];
    int is_found = 0, position = -1;
    for (int i = 0; i < 16; i++) {
        if (input()) {
            is_found = 1;
            position = i;
        }
    }
    return is_found ? table[position] : 0; // proved: out-of-bounds
}

void direction_turns_at_the_ends(void) {
    static int track[10];
    int position = 0, is_rising = 1;
    while (input()) {
        track[position] = 1; // proved: out-of-bounds
        if (is_rising)
            position++;
        else
            position--;
        if (position == 9)
            is_rising = 0;
        if (position == 0)
            is_rising = 1;
    }
}

void direction_turns_too_late(void) {
    static int track[10];
    int position = 0, is_rising = 1;
    while (input()) {
        track[position] = 1; // alarm: out-of-bounds
        if (is_rising)
            position++;
        else
            position--;
        if (position == 10)
            is_rising = 0;
        if (position == 0)
            is_rising = 1;
    }
}

void counter_wraps_into_first_phase(void) {
    unsigned char x = 0;
    int y = 0;
    while (input()) {
        if (x < 50)
            y++;
        x++;
        assert(y <= 50); // alarm: assertion
    }
}

void counter_wraps_below_zero(void) {
    unsigned x = 0, y = 0;
    while (x < 103) {
        if (x <= 50)
            y++;
        else
            y--;
        x++;
    }
    assert(y <= 51); // alarm: assertion
}

int correlated(int wide, int i) {
    static int small[4], large[64];
    int limit = 4;
    if (wide > 0)
        limit = 64;
    if (i < 0 || i >= limit)
        return 0;
    if (wide > 0)
        return large[i]; // proved: out-of-bounds
    return small[i];     // proved: out-of-bounds
}

int almost_correlated(int wide, int i) {
    static int small[4], large[64];
    int limit = 4;
    if (wide >= 0)
        limit = 64;
    if (i < 0 || i >= limit)
        return 0;
    if (wide > 0)
        return large[i]; // proved: out-of-bounds
    return small[i];     // alarm: out-of-bounds
}
