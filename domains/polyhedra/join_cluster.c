// The join of one cluster: the sides' own constraints that hold in both, and their convex hull. Where the
// budget cuts the hull short, shifted constraints and sums of two dimensions stand in for what is missing.
#include "domains/polyhedra/operations.h"

enum { MOST_PAIRS = 24 };

typedef struct {
    Polyhedron polyhedron;
    Simplex *simplex;
    ConstraintList shifted; // its constraints that the other side violates, moved until it does not
} Side;

static Side side_of(Workspace *space, Shape shape, const Cluster *cluster) {
    Side side = {.polyhedron = polyhedron_of_cluster(space, shape, cluster)};
    side.simplex = simplex_create(&side.polyhedron);
    return side;
}

static bool has_literally(const Polyhedron *polyhedron, Constraint constraint) {
    for (size_t i = 0; i < polyhedron->constraints.count; i++) {
        const Constraint *own = &polyhedron->constraints.items[i];
        if (own->is_equality >= constraint.is_equality &&
            row_equal(own->row, constraint.row, polyhedron->width + 1))
            return true;
    }
    return false;
}

static Constraint shift(const Polyhedron *polyhedron, const Exact *row, Exact excess) {
    Exact *shifted = row_copy(polyhedron->space->scratch, row, polyhedron->width + 1);
    shifted[0] = exact_subtract(polyhedron->space->scratch, row[0], excess);
    return (Constraint){.row = shifted};
}

static bool carry_inequality(Polyhedron *result, Side *own, const Side *other, Constraint constraint) {
    Maximum excess = simplex_maximum(other->simplex, constraint.row, 1);
    bool holds = excess.is_known && exact_sign(excess.floor) <= 0;
    if (holds)
        polyhedron_add(result, constraint);
    else if (excess.is_known && exact_bits(excess.floor) <= MODERATE_BITS)
        VECTOR_PUSH(result->space->scratch, own->shifted, shift(result, constraint.row, excess.floor));
    return holds;
}

// Adds the side's constraints that hold in the other. Returns whether it includes the other.
static bool carry_constraints(Polyhedron *result, Side *own, const Side *other, bool pins) {
    bool includes = true;
    for (size_t i = 0; i < own->polyhedron.constraints.count; i++) {
        Constraint constraint = own->polyhedron.constraints.items[i];
        constraint.is_pinned = pins && !constraint.is_equality;
        if (has_literally(&other->polyhedron, constraint)) {
            polyhedron_add(result, constraint);
            continue;
        }
        Constraint half = {.row = constraint.row, .is_pinned = constraint.is_pinned};
        includes &= carry_inequality(result, own, other, half);
        if (constraint.is_equality) {
            half.row = polyhedron_negated_row(result, constraint.row);
            includes &= carry_inequality(result, own, other, half);
        }
    }
    for (size_t i = 0; i < result->width; i++)
        includes &= range_equal(own->polyhedron.ranges[i], result->ranges[i]);
    return includes;
}

// A literal is twice a column, plus 1 if negated. 1 if its bound is higher in `b`, and -1 if it is in `a`.
static int trend(const Side *a, const Side *b, size_t literal) {
    Range in_a = a->polyhedron.ranges[literal / 2], in_b = b->polyhedron.ranges[literal / 2];
    Integer from = literal % 2 ? in_a.low : in_a.high, to = literal % 2 ? in_b.low : in_b.high;
    if (from == to || !is_moderate(from) || !is_moderate(to))
        return 0;
    return (to > from) == (literal % 2 == 0) ? 1 : -1;
}

static void add_pair(Polyhedron *result, const Side *a, const Side *b, size_t first, size_t second) {
    Exact *row = polyhedron_zero_row(result);
    row[(first / 2) + 1] = EXACT(first % 2 ? -1 : 1);
    row[(second / 2) + 1] = EXACT(second % 2 ? -1 : 1);
    Maximum in_a = simplex_maximum(a->simplex, row, 1), in_b = simplex_maximum(b->simplex, row, 1);
    if (in_a.is_known && in_b.is_known)
        polyhedron_add(
            result, shift(result, row, exact_compare(in_a.floor, in_b.floor) > 0 ? in_a.floor : in_b.floor));
}

// Both boxes bound x + y better than their join does when x is higher in one and y in the other.
static void add_pairs(Polyhedron *result, const Side *a, const Side *b) {
    size_t count = 0;
    for (size_t i = 0; i < 2 * result->width; i++) {
        int direction = trend(a, b, i);
        for (size_t j = 0; direction && j / 2 < i / 2 && count < MOST_PAIRS; j++) {
            if (trend(a, b, j) == -direction) {
                add_pair(result, a, b, i, j);
                count++;
            }
        }
    }
}

static void add_shifted(Polyhedron *result, const Side *side) {
    for (size_t i = 0; i < side->shifted.count; i++)
        polyhedron_add(result, side->shifted.items[i]);
}

void polyhedra_join_cluster(Workspace *space, Shape a, Shape b, const Cluster *cluster, bool widens,
                            BlockList *blocks) {
    Side left = side_of(space, a, cluster), right = side_of(space, b, cluster);
    Polyhedron result = polyhedron_of_box(space, a.box, cluster->dimensions.items, cluster->dimensions.count);
    for (size_t i = 0; i < result.width; i++)
        result.ranges[i] = range_join(result.ranges[i], right.polyhedron.ranges[i]);
    if (simplex_is_empty(right.simplex) || carry_constraints(&result, &left, &right, widens)) {
        partition_select(space, a.relations, cluster, true, blocks);
        return;
    }
    if (simplex_is_empty(left.simplex) || (carry_constraints(&result, &right, &left, false) && !widens)) {
        partition_select(space, b.relations, cluster, true, blocks);
        return;
    }
    if (!polyhedron_add_hull(&result, &left.polyhedron, &right.polyhedron)) {
        add_shifted(&result, &left);
        add_shifted(&result, &right);
        add_pairs(&result, &left, &right);
    }
    polyhedron_prune(&result);
    polyhedron_store(&result, blocks);
}
