// Times closure, join and assignment against PPL's octagons, after checking that the results are the same.
#include "domains/octagon/dense.h"
#include "domains/octagon/operations.h"
#include "domains/octagon/relations.h"
#include "test/domains/client.h"
#include "test/domains/speed/peer.h"
#include "test/domains/testing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { GROUP_SIZE = 4, BOUNDED_DIMENSIONS = 8, COMPARED_SUMS = 2000, ROUNDS = 5 };
static const double SECONDS_PER_ROUND = 0.05;

typedef enum { CLOSURE, JOIN, ASSIGNMENT, OPERATION_COUNT } Operation;

// One octagon as constraints, and in both libraries before and after closure.
typedef struct {
    VECTOR(Linear) forms;
    Value open, closed;
    Peer *open_peer, *closed_peer;
} Input;

typedef struct {
    Workspace *space;
    Dimension count;
    bool is_dense;
    Input a, b;
    Assignment assignment;
    PeerForm *assigned;
    Operation operation;
} Trial;

// Every third dimension is negated, so that there are sums as well as differences.
static int sign_of(Dimension dimension) {
    return dimension % 3 ? 1 : -1;
}

// Even weights make the closure over the rationals that over the integers.
static Integer random_weight(Random *random) {
    return 2 * (Integer)random_between(random, 1, 500);
}

// A sparse octagon relates the dimensions in small groups, and a dense one all of them.
static void choose_constraints(const Trial *trial, Input *input, Random *random) {
    Arena *arena = trial->space->arena;
    for (Dimension x = 1; x <= trial->count; x++) {
        for (int sign = -1; sign <= 1 && x <= BOUNDED_DIMENSIONS; sign += 2)
            VECTOR_PUSH(arena, input->forms, form_of(sign, x, 0, x, -random_weight(random)));
        for (Dimension y = 1; y <= trial->count; y++) {
            bool is_next = (x - 1) / GROUP_SIZE == (y - 1) / GROUP_SIZE && y == x + 1;
            if (x != y && (trial->is_dense || is_next))
                VECTOR_PUSH(arena, input->forms,
                            form_of(sign_of(x), x, -sign_of(y), y, -random_weight(random)));
            if (x < y && trial->is_dense)
                VECTOR_PUSH(arena, input->forms,
                            form_of(sign_of(x), x, sign_of(y), y, -random_weight(random)));
            if (x < y && trial->is_dense)
                VECTOR_PUSH(arena, input->forms,
                            form_of(-sign_of(x), x, -sign_of(y), y, -random_weight(random)));
        }
    }
}

static Value open_matrix(const Trial *trial, const Input *input) {
    Value value = value_uniform((Range){INTEGER_MIN, INTEGER_MAX});
    Dimension *dimensions = ARENA_NEW(trial->space->arena, Dimension, trial->count);
    for (Dimension i = 0; i < trial->count; i++)
        dimensions[i] = i + 1;
    Dense *dense = dense_over(trial->space, trial->space->arena, &(Relations){0}, dimensions, trial->count);
    for (const Linear *form = input->forms.items; form < input->forms.items + input->forms.count; form++) {
        if (form->count == 1)
            box_lower(&value.box, literal_of_term(form, 0), -form->constant);
        else
            dense_set(dense, literal_of_term(form, 0) - 2, literal_of_term(form, 1) - 2,
                      (Weight)-form->constant);
    }
    dense->is_closed = false;
    value.relations = relations_from(trial->space, dense, (ArcList){0}, NULL);
    return value;
}

// A list of edges is never open: it is closed as each constraint is added.
static Value closure_of(const Trial *trial, const Input *input) {
    Value value = input->open;
    Shape shape = value_shape(&value);
    for (size_t i = 0; !trial->is_dense && i < input->forms.count; i++)
        trial->space->domain->assume(trial->space, &shape, &input->forms.items[i]);
    octagon_close(trial->space, &shape);
    value.relations = shape.relations;
    return value;
}

static void prepare(const Trial *trial, Input *input, Random *random) {
    choose_constraints(trial, input, random);
    input->open =
        trial->is_dense ? open_matrix(trial, input) : value_uniform((Range){INTEGER_MIN, INTEGER_MAX});
    input->closed = closure_of(trial, input);
    input->open_peer = peer_create(trial->count, input->forms.items, input->forms.count);
    input->closed_peer = peer_closed(input->open_peer);
}

static Value run_ours(Trial *trial) {
    if (trial->operation == CLOSURE)
        return closure_of(trial, &trial->a);
    if (trial->operation == JOIN)
        return value_join(trial->space, &trial->a.closed, &trial->b.closed);
    Value value = trial->a.closed;
    Shape before = value_shape(&trial->a.closed);
    value.relations = trial->space->domain->assign(trial->space, before, &trial->assignment, 1);
    value.ranges[trial->assignment.target] = octagon_bound(trial->space, before, &trial->assignment.value);
    return value;
}

static Peer *run_peer(const Trial *trial) {
    if (trial->operation == CLOSURE)
        return peer_closed(trial->a.open_peer);
    if (trial->operation == JOIN)
        return peer_joined(trial->a.closed_peer, trial->b.closed_peer);
    return peer_assigned(trial->a.closed_peer, trial->assignment.target, trial->assigned);
}

static bool results_agree(Trial *trial, Random *random) {
    Value ours = run_ours(trial);
    Peer *theirs = run_peer(trial);
    bool agree = true;
    for (int i = 0; i < COMPARED_SUMS && agree; i++) {
        int last = i % 2 ? (int)trial->count : 2 * BOUNDED_DIMENSIONS;
        Dimension x = (Dimension)random_between(random, 1, last),
                  y = (Dimension)random_between(random, 1, last);
        Linear sum = form_of(i & 2 ? 1 : -1, x, x == y ? 0 : i & 4 ? 1 : -1, y, 0);
        agree = value_bound(trial->space, &ours, sum).high == peer_maximum(theirs, &sum);
    }
    peer_destroy(theirs);
    return agree;
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + ((double)now.tv_nsec / 1e9);
}

static double microseconds_of(Trial *trial, bool is_ours) {
    double start = seconds_now(), elapsed = 0;
    size_t runs = 0;
    while (elapsed < SECONDS_PER_ROUND) {
        ArenaMark mark = arena_mark(trial->space->arena);
        if (is_ours)
            run_ours(trial);
        else
            peer_destroy(run_peer(trial));
        arena_release(trial->space->arena, mark);
        elapsed = seconds_now() - start;
        runs++;
    }
    return 1e6 * elapsed / (double)runs;
}

// The libraries take turns, and the fastest round of each counts. Returns the logarithm of the ratio.
static double print_row(Trial *trial, Random *random) {
    static const char *const names[] = {"closure", "join", "assignment"};
    if (!results_agree(trial, random)) {
        (void)fprintf(stderr, "the results differ: %s of %u variables\n", names[trial->operation],
                      trial->count);
        exit(1);
    }
    double ours = INFINITY, theirs = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        ours = fmin(ours, microseconds_of(trial, true));
        theirs = fmin(theirs, microseconds_of(trial, false));
    }
    printf("| %s | %s | %u | %.1f | %.1f | %.1f |\n", names[trial->operation],
           trial->is_dense ? "dense" : "sparse", trial->count, ours, theirs, theirs / ours);
    return log(theirs / ours);
}

static double print_rows(Workspace *space, Dimension count, bool is_dense) {
    Random random = {count};
    Trial trial = {
        .space = space, .count = count, .is_dense = is_dense, .assignment = {1, form_of(1, 2, 0, 2, 4)}};
    trial.assigned = peer_form(&trial.assignment.value);
    prepare(&trial, &trial.a, &random);
    prepare(&trial, &trial.b, &random);
    double sum = 0;
    for (trial.operation = CLOSURE; trial.operation < OPERATION_COUNT; trial.operation++)
        sum += print_row(&trial, &random);
    Peer *peers[] = {trial.a.open_peer, trial.a.closed_peer, trial.b.open_peer, trial.b.closed_peer};
    for (size_t i = 0; i < COUNT_OF(peers); i++)
        peer_destroy(peers[i]);
    peer_form_destroy(trial.assigned);
    return sum;
}

int main(void) {
    static const Dimension counts[] = {16, 64, 256};
    void *space;
    if (workspace_create(&space) != 0)
        return 1;
    printf("| operation | kind | variables | ai-check, us | %s, us | ratio |\n", peer_name());
    printf("| --- | --- | --- | --- | --- | --- |\n");
    double sum = 0;
    size_t rows = 0;
    for (size_t i = 0; i < 2 * COUNT_OF(counts); i++, rows += OPERATION_COUNT)
        sum += print_rows(space, counts[i % COUNT_OF(counts)], i >= COUNT_OF(counts));
    printf("| geometric mean | | | | | %.1f |\n", exp(sum / (double)rows));
    return workspace_destroy(&space) != 0;
}
