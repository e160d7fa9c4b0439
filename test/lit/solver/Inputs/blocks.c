// The examples of Monniaux's "Automatic modular abstractions for linear constraints", and a few more.
#include <ai.h>
#include <stdbool.h>

bool choice(void);

int absolute(short x) {
    return x >= 0 ? x : -x;
}

int counter(int n) {
    int i = 0;
    while (i <= n && choice()) {
        i = i + 1;
        if (i == n)
            i = 0;
    }
    return i;
}

short wanted(void), step(void), reset(void);

int limiter(void) {
    int output = reset();
    while (choice()) {
        int before = output, goal = wanted(), most = step();
        ai_assume(most > 0);
        output = goal;
        if (goal - before < -most)
            output = before - most;
        if (goal - before > most)
            output = before + most;
        if (choice())
            output = reset();
    }
    return output;
}

float real_wanted(void), real_step(void), real_reset(void);

float real_limiter(void) {
    float output = real_reset();
    while (choice()) {
        float before = output, goal = real_wanted(), most = real_step();
        ai_assume(most > 0);
        output = goal;
        if (goal - before < -most)
            output = before - most;
        if (goal - before > most)
            output = before + most;
        if (choice())
            output = real_reset();
    }
    return output;
}

// As the paper prints it: the output rests while the input is within reach, and the step has any sign.
int resting_limiter(void) {
    int output = reset();
    while (choice()) {
        int before = output, goal = wanted(), most = step();
        if (choice()) {
            output = reset();
        } else {
            if (goal - before < -most)
                output = before - most;
            if (goal - before > most)
                output = before + most;
        }
    }
    return output;
}

float real_resting_limiter(void) {
    float output = real_reset();
    while (choice()) {
        float before = output, goal = real_wanted(), most = real_step();
        if (choice()) {
            output = real_reset();
        } else {
            if (goal - before < -most)
                output = before - most;
            if (goal - before > most)
                output = before + most;
        }
    }
    return output;
}

int level;

void endless(void) {
    level = 0;
    for (;;) {
        int goal = wanted();
        level = goal > level + 5 ? level + 5 : goal < level - 5 ? level - 5 : goal;
    }
}

void idle(void) {
    for (;;) {
    }
}

int one_step(int before, int goal, int most) {
    return goal - before > most ? before + most : goal - before < -most ? before - most : goal;
}

float real_blend(float x, float y) {
    return 0.9f * x + 0.1f * y + 1000;
}

float real_low_pass(void) {
    float output = 0;
    while (choice())
        output = 0.75f * output + real_wanted();
    return output;
}

int low_pass(void) {
    int output = 0;
    while (choice())
        output += (wanted() - output) >> 3;
    return output;
}

int percent(int x) {
    return x * 100 / 1023;
}

int next_slot(int slot) {
    return (slot + 1) % 100;
}

int twice(int x) {
    return 2 * x;
}

struct ramp {
    int level, most;
};

void advance_ramp(struct ramp *ramp, int goal) {
    ramp->level = goal > ramp->level + ramp->most ? ramp->level + ramp->most : goal;
}

int advanced(int start, int goal) {
    struct ramp ramp = {start, 2};
    advance_ramp(&ramp, goal);
    return ramp.level;
}

void advance_through(struct ramp *ramp, int goal) {
    advance_ramp(ramp, goal);
}

typedef struct {
    unsigned char flags : 3;
    struct {
        unsigned total;
        unsigned char taps[2];
    } inner;
} Delay;

Delay delay;

void delayed(unsigned char sample, unsigned *total) {
    *total = delay.inner.total;
    delay.inner.taps[1] = delay.inner.taps[0];
    delay.inner.taps[0] = sample;
}

void count_up(struct ramp *ramp) {
    while (choice())
        if (ramp->level < 10)
            ramp->level++;
}

int hysteresis(bool *is_on, short x) {
    *is_on = *is_on ? x > 10 : x > 20;
    return *is_on;
}

int flagged(const Delay *state) {
    return state->flags;
}

int nest(void) {
    int i = 0;
    while (choice()) {
        int j = 0;
        while (j < i)
            j = j + 1;
        i = i + 1;
        if (i == 20)
            i = 0;
    }
    return i;
}

int ninety_one(int n) {
    return n > 100 ? n - 10 : ninety_one(ninety_one(n + 11));
}

int add(int x, int y) {
    return x + y;
}

int dead_zone(short x) {
    return x > 3 ? x - 3 : x < -3 ? x + 3 : 0;
}

int average(signed char x, signed char y) {
    return (x + y) / 2;
}

unsigned char wrapping(unsigned char x) {
    return x + 250;
}

int low, high;

void sort(short x, short y) {
    low = x < y ? x : y;
    high = x < y ? y : x;
}

void shift(short x) {
    low = x - 1;
    high = x < 0 ? -x : x;
}

int jump(short x) {
    return x < 0 ? x - 10 : x + 10;
}

float real_add(float x, float y) {
    return x + y;
}

float real_half(float x) {
    return x * 0.5f;
}

float real_cancel(float x) {
    float twice = x + x;
    return twice - twice;
}

int product(int x, int y) {
    return x * y;
}

int pointed(const int *p, int i) {
    return p[i];
}
