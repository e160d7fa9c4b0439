// Splits a polyhedron into independent blocks within the budget.
#include "domains/polyhedra/polyhedron.h"

// Columns with the same leader are in one block, whose size the leader's entry holds.
typedef struct {
    size_t leader, width, count;
} Column;

static bool is_storable(const Polyhedron *polyhedron, const Exact *row) {
    return exact_bits(row[0]) <= CONSTANT_BITS &&
           polyhedron_coefficient_bits(polyhedron, row) <= COEFFICIENT_BITS;
}

// Unites the blocks of the row's columns, and returns one of these; the width if that exceeds the budget.
static size_t admit(const Polyhedron *polyhedron, Column *columns, const Exact *row) {
    Dimension leaders[BLOCK_WIDTH];
    size_t leader_count = 0;
    Column united = {.count = 1};
    for (size_t i = 0; i < polyhedron->width; i++) {
        size_t leader = columns[i].leader;
        if (exact_is_zero(row[i + 1]) || position_of(leaders, leader_count, leader) < leader_count)
            continue;
        united = (Column){leader, united.width + columns[leader].width, united.count + columns[leader].count};
        if (united.width > BLOCK_WIDTH || united.count > BLOCK_CONSTRAINTS)
            return polyhedron->width;
        leaders[leader_count++] = leader;
    }
    for (size_t i = 0; leader_count > 1 && i < polyhedron->width; i++)
        if (position_of(leaders, leader_count, columns[i].leader) < leader_count)
            columns[i].leader = united.leader;
    columns[united.leader] = united;
    return united.leader;
}

// Sets the block's dimensions, and `sources` to their columns.
static void gather_columns(const Polyhedron *polyhedron, const Column *columns, size_t leader, Factor *block,
                           size_t *sources) {
    for (size_t i = 0; i < polyhedron->width; i++) {
        if (columns[i].leader != leader)
            continue;
        size_t place = block->width++;
        for (; place > 0 && block->dimensions[place - 1] > polyhedron->dimensions[i]; place--) {
            block->dimensions[place] = block->dimensions[place - 1];
            sources[place] = sources[place - 1];
        }
        block->dimensions[place] = polyhedron->dimensions[i];
        block->signature |= signature_of(polyhedron->dimensions[i]);
        sources[place] = i;
    }
}

static const Factor *build(const Polyhedron *polyhedron, const Column *columns, const size_t *homes,
                           size_t leader) {
    Arena *arena = polyhedron->space->arena;
    Factor *block = arena_zeroed(arena, 1, sizeof *block + (columns[leader].count * sizeof(Constraint)));
    size_t sources[BLOCK_WIDTH];
    gather_columns(polyhedron, columns, leader, block, sources);
    for (size_t i = 0; i < polyhedron->constraints.count; i++) {
        if (homes[i] == polyhedron->width || columns[homes[i]].leader != leader)
            continue;
        const Constraint *constraint = &polyhedron->constraints.items[i];
        Exact *row = arena_allocate(arena, (block->width + 1) * sizeof *row);
        row[0] = exact_copy(arena, constraint->row[0]);
        for (size_t j = 0; j < block->width; j++)
            row[j + 1] = constraint->row[sources[j] + 1];
        block->constraints[block->count++] = (Constraint){.row = row, .is_equality = constraint->is_equality};
    }
    return block;
}

void polyhedron_store(const Polyhedron *polyhedron, BlockList *blocks) {
    Arena *scratch = polyhedron->space->scratch;
    Column *columns = arena_allocate(scratch, polyhedron->width * sizeof *columns);
    size_t *homes = arena_allocate(scratch, polyhedron->constraints.count * sizeof *homes);
    charge_entries(polyhedron->space, 2 * polyhedron->width * polyhedron->constraints.count);
    for (size_t i = 0; i < polyhedron->width; i++)
        columns[i] = (Column){.leader = i, .width = 1};
    for (size_t i = 0; i < polyhedron->constraints.count; i++) {
        const Exact *row = polyhedron->constraints.items[i].row;
        homes[i] = is_storable(polyhedron, row) ? admit(polyhedron, columns, row) : polyhedron->width;
    }
    for (size_t i = 0; i < polyhedron->width; i++)
        if (columns[i].leader == i && columns[i].count > 0)
            VECTOR_PUSH(scratch, *blocks, build(polyhedron, columns, homes, i));
}
