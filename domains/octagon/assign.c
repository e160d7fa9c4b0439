// Parallel assignment. A copy, t := +-x + c, inherits the edges of x, which is exact and keeps a shape
// closed. Any other value is related to its operands, their neighbours and the other targets by bounding.
#include "domains/octagon/dense.h"
#include "domains/octagon/operations.h"
#include "domains/octagon/relations.h"

// The most sums that one assignment bounds for its general values.
enum { QUERY_LIMIT = 2048 };

// After the assignment, `literal` is the old value of some literal plus `offset`.
typedef struct {
    Integer offset;
    Literal literal;
    bool is_copy;
} Heir;

typedef struct {
    Workspace *space;
    Family family;
    Shape shape;
    const Assignment *assignments;
    size_t count;
    uint64_t target_signature, source_signature; // sources are the dimensions that are copied
    Heir *heirs[2];                              // two buffers, each with room for count + 1
    ArcList proposals;
    size_t queries;
} Transfer;

// A target or its negation, with what it will be.
typedef struct {
    Linear value;
    Upper upper;
    Literal literal;
} AssignOutcome;

static bool is_copy(const Linear *value) {
    return value->count == 1 && (value->coefficients[0] == 1 || value->coefficients[0] == -1);
}

static bool is_general(const Linear *value) {
    return value->count > 0 && !is_copy(value);
}

static bool is_target(const Transfer *transfer, Dimension dimension) {
    if (!(transfer->target_signature & dimension_signature(dimension)))
        return false;
    for (size_t i = 0; i < transfer->count; i++)
        if (transfer->assignments[i].target == dimension)
            return true;
    return false;
}

// The literal itself unless it is overwritten, and its copies. Returns how many.
static size_t list_heirs(const Transfer *transfer, Literal literal, Heir *heirs) {
    Dimension source = literal_dimension(literal);
    size_t count = 0;
    if (!is_target(transfer, source))
        heirs[count++] = (Heir){0, literal, false};
    if (!(transfer->source_signature & dimension_signature(source)))
        return count;
    for (size_t i = 0; i < transfer->count; i++) {
        const Linear *value = &transfer->assignments[i].value;
        if (is_copy(value) && value->dimensions[0] == source) {
            bool is_negated = literal_of_term(value, 0) != literal;
            heirs[count++] = (Heir){is_negated ? -value->constant : value->constant,
                                    literal_of(transfer->assignments[i].target, is_negated), true};
        }
    }
    return count;
}

static void propose(Transfer *transfer, Literal a, Literal b, Upper weight) {
    if (family_has(transfer->family, a, b))
        edges_propose(transfer->space, &transfer->proposals, a, b, weight);
}

static void inherit_edge(Transfer *transfer, OctagonEdge edge) {
    Heir *firsts = transfer->heirs[0];
    Heir *seconds = transfer->heirs[1];
    size_t first_count = list_heirs(transfer, edge.first, firsts);
    size_t second_count = list_heirs(transfer, edge.second, seconds);
    for (size_t i = 0; i < first_count && transfer->proposals.count < PROPOSAL_LIMIT; i++)
        for (size_t j = 0; j < second_count; j++)
            if (firsts[i].is_copy || seconds[j].is_copy)
                propose(transfer, firsts[i].literal, seconds[j].literal,
                        edge.weight + firsts[i].offset + seconds[j].offset);
}

// Proposes the edges that copies inherit, and returns those that no target touches.
static ArcList carry_edges(Transfer *transfer) {
    const Relations *relations = transfer->shape.relations;
    ArcList kept = edges_reserve(transfer->space, relations_count(relations));
    for (size_t i = 0; i < relations_count(relations); i++) {
        OctagonEdge edge = relations->edges[i];
        Dimension first = literal_dimension(edge.first);
        Dimension second = literal_dimension(edge.second);
        if (!is_target(transfer, first) && !is_target(transfer, second))
            kept.items[kept.count++] = edge;
        if (transfer->source_signature & (dimension_signature(first) | dimension_signature(second)))
            inherit_edge(transfer, edge);
    }
    return kept;
}

// Fixes the difference between a copy and the heirs of its source that come before it.
static void equate_copy(Transfer *transfer, const Assignment *copy) {
    const Box *box = transfer->shape.box;
    Literal target = literal_of(copy->target, false);
    Heir *heirs = transfer->heirs[0];
    size_t count = list_heirs(transfer, literal_of_term(&copy->value, 0), heirs);
    if (count < 2 || range_is_point(box->range(box, copy->value.dimensions[0])))
        return;
    for (size_t i = 0; i < count && heirs[i].literal != target; i++) {
        Integer difference = copy->value.constant - heirs[i].offset;
        propose(transfer, target, literal_negate(heirs[i].literal), difference);
        propose(transfer, literal_negate(target), heirs[i].literal, -difference);
    }
}

static AssignOutcome outcome_of(Transfer *transfer, const Assignment *assignment, bool is_negated) {
    Linear value = is_negated ? linear_negate(&assignment->value) : assignment->value;
    return (AssignOutcome){value, octagon_upper(transfer->space, transfer->shape, &value),
                           literal_of(assignment->target, is_negated)};
}

// Proposes an edge between the two if it beats their new bounds.
static void relate(Transfer *transfer, const AssignOutcome *a, const AssignOutcome *b) {
    Linear sum = a->value;
    transfer->queries++;
    if (!family_has(transfer->family, a->literal, b->literal) || !linear_add_scaled(&sum, &b->value, 1))
        return;
    Upper weight = octagon_upper(transfer->space, transfer->shape, &sum);
    if (weight < upper_add(a->upper, b->upper) && (weight < WEAK_WEIGHT || sum.count == 0))
        propose(transfer, a->literal, b->literal, weight);
}

static void relate_to_survivor(Transfer *transfer, const AssignOutcome *outcome, Literal literal) {
    Dimension dimension = literal_dimension(literal);
    if (transfer->queries >= QUERY_LIMIT || is_target(transfer, dimension))
        return;
    AssignOutcome survivor = {
        {.coefficients = {literal_sign(literal)}, .dimensions = {dimension}, .count = 1},
        box_upper(transfer->shape.box, literal),
        literal};
    relate(transfer, outcome, &survivor);
}

// A sum with a literal beats the box only if the literal cancels a term or shares an edge with one. Relates
// the outcome to these, and returns their signature.
static uint64_t relate_to_partners(Transfer *transfer, const AssignOutcome *outcome) {
    const Relations *relations = transfer->shape.relations;
    uint64_t signature = 0;
    for (uint32_t i = 0; i < outcome->value.count; i++) {
        Literal term = literal_of_term(&outcome->value, i);
        signature |= dimension_signature(literal_dimension(term));
        relate_to_survivor(transfer, outcome, literal_negate(term));
        ArcList edges = relations_edges_of(transfer->space, relations, term);
        for (size_t j = 0; j < edges.count; j++) {
            Literal neighbour = edge_other_end(edges.items[j], term);
            signature |= dimension_signature(literal_dimension(neighbour));
            relate_to_survivor(transfer, outcome, neighbour);
        }
    }
    return signature;
}

static uint64_t form_signature(const Linear *form) {
    uint64_t signature = 0;
    for (uint32_t i = 0; i < form->count; i++)
        signature |= dimension_signature(form->dimensions[i]);
    return signature;
}

static void relate_general(Transfer *transfer, size_t index, bool is_negated) {
    AssignOutcome outcome = outcome_of(transfer, &transfer->assignments[index], is_negated);
    uint64_t partners = relate_to_partners(transfer, &outcome);
    for (size_t i = 0; i < transfer->count && transfer->queries < QUERY_LIMIT; i++) {
        const Assignment *other = &transfer->assignments[i];
        // Of two general values, the later one relates them.
        if ((i >= index && is_general(&other->value)) || !(partners & form_signature(&other->value)))
            continue;
        AssignOutcome positive = outcome_of(transfer, other, false);
        AssignOutcome negative = outcome_of(transfer, other, true);
        relate(transfer, &outcome, &positive);
        relate(transfer, &outcome, &negative);
    }
}

static void relate_targets(Transfer *transfer) {
    for (size_t i = 0; i < transfer->count && transfer->proposals.count < PROPOSAL_LIMIT; i++) {
        const Assignment *assignment = &transfer->assignments[i];
        if (is_copy(&assignment->value)) {
            equate_copy(transfer, assignment);
        } else if (is_general(&assignment->value) && transfer->queries < QUERY_LIMIT) {
            relate_general(transfer, i, false);
            relate_general(transfer, i, true);
        }
    }
}

static void inherit_dense_edges(Transfer *transfer, const Dense *dense, const Linear *copy) {
    int row = dense_row(dense, literal_of(copy->dimensions[0], false));
    if (row == NOT_DENSE)
        return;
    ArcList edges = edges_reserve(transfer->space, 4 * (size_t)dense->count);
    dense_list_row(transfer->space, dense, (size_t)row, &edges);
    dense_list_row(transfer->space, dense, (size_t)row + 1, &edges);
    for (size_t i = 0; i < edges.count; i++)
        inherit_edge(transfer, edges.items[i]);
}

// The block without the targets' old edges, and with the proposals that belong into it.
static const Dense *carry_dense(Transfer *transfer, const Dense *dense) {
    Dense *own = NULL;
    for (size_t i = 0; i < transfer->count; i++) {
        int row = dense_row(dense, literal_of(transfer->assignments[i].target, false));
        if (row != NOT_DENSE) {
            own = own ? own : dense_copy(transfer->space, dense);
            dense_forget(own, (size_t)row);
        }
    }
    for (size_t i = 0; i < transfer->count; i++) {
        if (is_copy(&transfer->assignments[i].value))
            inherit_dense_edges(transfer, dense, &transfer->assignments[i].value);
        dense_absorb(transfer->space, dense, &own, &transfer->proposals);
    }
    return own ? own : dense;
}

static const Relations *apply(Transfer *transfer) {
    Workspace *space = transfer->space;
    const Relations *old = transfer->shape.relations;
    relate_targets(transfer);
    if (old && (old->signature & (transfer->target_signature | transfer->source_signature))) {
        ArcList kept = carry_edges(transfer);
        const Dense *dense = old->dense ? carry_dense(transfer, old->dense) : NULL;
        return relations_from(space, dense, edges_merge(space, kept.items, kept.count, transfer->proposals),
                              old);
    }
    if (transfer->proposals.count == 0)
        return old;
    ArcList edges = edges_merge(space, old ? old->edges : NULL, relations_count(old), transfer->proposals);
    return relations_from(space, relations_dense(old), edges, old);
}

const Relations *octagon_assign(Workspace *space, Family family, Shape shape, const Assignment *assignments,
                                size_t count) {
    ArenaMark mark = arena_mark(space->scratch);
    Transfer transfer = {
        .space = space, .family = family, .shape = shape, .assignments = assignments, .count = count};
    for (size_t i = 0; i < COUNT_OF(transfer.heirs); i++)
        transfer.heirs[i] = arena_allocate(space->scratch, (count + 1) * sizeof(Heir));
    for (size_t i = 0; i < count; i++) {
        transfer.target_signature |= dimension_signature(assignments[i].target);
        if (is_copy(&assignments[i].value))
            transfer.source_signature |= form_signature(&assignments[i].value);
    }
    space->work += count;
    const Relations *result = apply(&transfer);
    arena_release(space->scratch, mark);
    return result;
}
