// Bounds a form by covering its terms with edges, and what is left with the box: 4i - n is (i - n) + 3i.
// Exact for a multiple of one or two literals on a closed shape.
#include "domains/box.h"
#include "domains/octagon/operations.h"
#include "domains/octagon/relations.h"

// An edge between two terms, by their indices.
typedef struct {
    uint32_t first, second;
    int64_t weight;
} Link;

// A sum of positive multiples of literals.
typedef struct {
    Upper uppers[LINEAR_CAPACITY];
    int64_t factors[LINEAR_CAPACITY];
    Link links[LINEAR_CAPACITY * (LINEAR_CAPACITY - 1) / 2]; // only those that beat the box
    uint32_t count, link_count;
} Cover;

static Upper upper_scale(Upper upper, int64_t factor) {
    if (integer_fits_64(upper))
        return (Integer)(int64_t)upper * factor;
    return upper_in_range(range_scale((Range){INTEGER_MIN, upper}, factor), false);
}

// Tries each set of the links from `next` on. A link uses up one of its terms, so the depth is below
// LINEAR_CAPACITY.
static Upper best_cover(Workspace *space, Cover *cover, uint32_t next) {
    Upper best = 0;
    space->work++;
    for (uint32_t i = 0; i < cover->count; i++)
        best = upper_add(best, upper_scale(cover->uppers[i], cover->factors[i]));
    for (uint32_t i = next; i < cover->link_count; i++) {
        int64_t *first = &cover->factors[cover->links[i].first];
        int64_t *second = &cover->factors[cover->links[i].second];
        int64_t shared = *first < *second ? *first : *second;
        if (shared == 0)
            continue;
        *first -= shared;
        *second -= shared;
        Upper covered = (Integer)cover->links[i].weight * shared;
        best = integer_min(best, upper_add(covered, best_cover(space, cover, i + 1)));
        *first += shared;
        *second += shared;
    }
    return best;
}

// The upper bound of the form or its negation, given the ranges of its dimensions.
static Upper upper_over(Workspace *space, const Relations *relations, const Linear *form, const Range *ranges,
                        bool is_negated) {
    Cover cover;
    Literal literals[LINEAR_CAPACITY];
    cover.count = form->count;
    cover.link_count = 0;
    for (uint32_t i = 0; i < form->count; i++) {
        int64_t coefficient = form->coefficients[i];
        literals[i] = literal_of(form->dimensions[i], (coefficient < 0) != is_negated);
        cover.factors[i] = coefficient < 0 ? -coefficient : coefficient;
        cover.uppers[i] = upper_in_range(ranges[i], literal_sign(literals[i]) < 0);
        for (uint32_t j = 0; j < i; j++) {
            Upper weight = relations_weight(relations, literals[j], literals[i]);
            if (weight < upper_add(cover.uppers[j], cover.uppers[i]))
                cover.links[cover.link_count++] = (Link){j, i, (int64_t)weight};
        }
    }
    return upper_add(best_cover(space, &cover, 0), is_negated ? -form->constant : form->constant);
}

static void read_ranges(const Box *box, const Linear *form, Range *ranges) {
    for (uint32_t i = 0; i < form->count; i++)
        ranges[i] = box->range(box, form->dimensions[i]);
}

Upper octagon_upper(Workspace *space, Shape shape, const Linear *form) {
    Range ranges[LINEAR_CAPACITY];
    read_ranges(shape.box, form, ranges);
    return upper_over(space, shape.relations, form, ranges, false);
}

Range octagon_bound(Workspace *space, Shape shape, const Linear *form) {
    unsigned related = 0;
    for (uint32_t i = 0; i < form->count; i++)
        related += relations_may_mention(shape.relations, form->dimensions[i]);
    if (related < 2) {
        space->work++;
        return box_evaluate(shape.box, form);
    }
    Range ranges[LINEAR_CAPACITY];
    read_ranges(shape.box, form, ranges);
    Upper negated_low = upper_over(space, shape.relations, form, ranges, true);
    Range values = {negated_low == UNBOUNDED ? INTEGER_MIN : -negated_low,
                    upper_over(space, shape.relations, form, ranges, false)};
    // The bounds cross only if the shape has no point, and callers count on a range that is not empty.
    return range_is_empty(values) ? box_evaluate(shape.box, form) : values;
}
