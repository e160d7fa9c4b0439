// A part that holds sums can turn a form into another, of which the other part may know more.
#include "domains/product/parts.h"

enum { MOST_REWRITINGS = 16 };

typedef struct {
    Workspace *space;
    const Linear *form;
    RewritingVisitor *visit;
    void *context;
    unsigned remaining;
} Search;

static bool rewrite_by(void *context, const Linear *constraint) {
    Search *search = context;
    const Linear *form = search->form;
    search->space->work++;
    for (uint32_t i = 0; i < form->count && search->remaining > 0; i++) {
        int64_t theirs = linear_coefficient(constraint, form->dimensions[i]);
        if (theirs == 0)
            continue;
        int64_t common = (int64_t)integer_gcd(theirs, form->coefficients[i]) * (theirs < 0 ? -1 : 1);
        Rewriting rewriting = {
            .constraint = constraint, .factor = theirs / common, .weight = -form->coefficients[i] / common};
        search->remaining--;
        if (linear_add_scaled(&rewriting.sum, form, rewriting.factor) &&
            linear_add_scaled(&rewriting.sum, constraint, rewriting.weight))
            search->visit(search->context, &rewriting);
    }
    return search->remaining > 0;
}

void product_each_rewriting(Workspace *space, const Relations *relations, int source, const Linear *form,
                            RewritingVisitor *visit, void *context) {
    if (!relations || !relations->parts[source] || !relations->product->parts[source]->holds_sums)
        return;
    Search search = {space, form, visit, context, MOST_REWRITINGS};
    relations->product->parts[source]->each_constraint(relations->parts[source], NULL, rewrite_by, &search);
}
