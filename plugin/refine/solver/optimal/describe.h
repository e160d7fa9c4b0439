// A transformer in words, and the names and values that its C function shares with them.
#ifndef AI_PLUGIN_REFINE_SOLVER_OPTIMAL_DESCRIBE_H
#define AI_PLUGIN_REFINE_SOLVER_OPTIMAL_DESCRIBE_H

#include "plugin/refine/solver/optimal/transformer.h"
#include "plugin/support/writer.h"

// The name of a row's bound in C.
const char *row_identifier(Arena *arena, const TemplateRow *row);
// The maximum or minimum that a bound of the row stands for.
const char *describe_value(const Transformer *transformer, const TemplateRow *row, Formula bound,
                           bool is_code);
// Joined by `&&` or `and`; NULL if there are none.
const char *describe_tests(const Transformer *transformer, Formulas tests, bool is_code);
// A candidate's limit as a bound of its row.
Formula limit_as_bound(const Smt *smt, Formula limit, bool is_of_loop);
// Whether the row's maximum or minimum is the largest of its candidates, and not the least.
static inline bool takes_largest(const TemplateRow *row, bool is_of_loop) {
    return (row->kind == ROW_MINIMUM) == is_of_loop;
}
static inline const char *name_of_named(const Transformer *transformer, size_t index) {
    return transformer->parameters.items[transformer->parameters.count - transformer->named.count + index]
        .name;
}
// As comments.
void describe_transformer(const Transformer *transformer, Writer *out);

#endif
