// The bounds that a transformer is given, as its parameters.
#include "plugin/refine/solver/numbers/formats.h"
#include "plugin/refine/solver/optimal/bounder.h"
#include "plugin/refine/solver/optimal/describe.h"

#include <string.h>

static bool is_stream(const Offer *offer) {
    return offer->is_call && offer->value.term && offer->value.type.kind != TYPE_POINTER &&
           offer->value.type.bits > 1;
}

static const Scalar *find_stream(Scalars inputs, size_t first, const char *name) {
    for (size_t i = first; i < inputs.count; i++)
        if (strcmp(inputs.items[i].name, name) == 0)
            return &inputs.items[i];
    return NULL;
}

Scalars transformer_inputs(Smt *smt, const Encoding *encoding) {
    Scalars inputs = {0};
    for (size_t i = 0; i < encoding->inputs.count; i++) {
        VECTOR_PUSH(smt->arena, inputs, encoding->inputs.items[i]);
        if (!inputs.items[i].name)
            inputs.items[i].name = arena_format(smt->arena, "input%zu", i + 1);
    }
    for (size_t i = 0; i < encoding->offers.count; i++) {
        const Offer *offer = &encoding->offers.items[i];
        if (is_stream(offer) && !find_stream(inputs, encoding->inputs.count, offer->value.name))
            VECTOR_PUSH(smt->arena, inputs, offer->value);
    }
    return inputs;
}

// The condition that no variable is NaN, which having bounds implies.
static Formula are_numbers(const Smt *smt, Scalars variables) {
    Formula all = smt->yes;
    for (size_t i = 0; i < variables.count; i++)
        if (variables.items[i].is_nan)
            all = smt_and(smt, all, smt_not(smt, variables.items[i].is_nan));
    return all;
}

void bounder_add_parameter(Bounder *bounder, Formula parameter, const char *name) {
    VECTOR_PUSH(bounder->smt->arena, bounder->parameters, parameter);
    VECTOR_PUSH(bounder->smt->arena, bounder->transformer->parameters, (Scalar){parameter, .name = name});
}

static void add_given(Bounder *bounder, TemplateRow row) {
    Smt *smt = bounder->smt;
    Transformer *transformer = bounder->transformer;
    Formula parameter = row.bound;
    row.ceiling = row_finite_ceiling(smt, &row);
    bounder_add_parameter(bounder, parameter, row_identifier(smt->arena, &row));
    if (row.kind == ROW_MINIMUM) {
        row.bound = smt_scale(smt, -1, parameter);
        bounder->context =
            smt_and(smt, bounder->context,
                    MAKE(smt, le, parameter, transformer->given.items[transformer->given.count - 1].bound));
    }
    bounder->context = smt_and(smt, bounder->context, MAKE(smt, le, row.bound, row.ceiling));
    VECTOR_PUSH(smt->arena, transformer->given, row);
}

Formula give_bounds(Bounder *bounder, Template template, Scalars variables) {
    Smt *smt = bounder->smt;
    Rows *given = &bounder->transformer->given;
    size_t first = given->count;
    template.partitions.count = 0;
    Rows rows = template_rows(smt, &template, variables, variables.count);
    for (size_t i = 0; i < rows.count; i++)
        if (rows.items[i].kind != ROW_NAN)
            add_given(bounder, rows.items[i]);
    Rows added = {rows.count ? given->items + first : NULL, given->count - first, 0};
    return smt_and(smt, are_numbers(smt, variables), rows_hold(smt, added));
}

void give_stream(Bounder *bounder, const Encoding *encoding, Scalar stream) {
    Smt *smt = bounder->smt;
    Cut first = {.variables = {&stream, 1, 1}, .changing_count = 1};
    Formula holds = give_bounds(bounder, (Template){0}, first.variables);
    for (size_t i = 0; i < encoding->offers.count; i++) {
        const Offer *offer = &encoding->offers.items[i];
        if (is_stream(offer) && strcmp(offer->value.name, stream.name) == 0)
            bounder->premise =
                smt_and(smt, bounder->premise, cut_instantiate(smt, &first, holds, &offer->value));
    }
}

void give_magnitude(Bounder *bounder, const Encoding *encoding) {
    Smt *smt = bounder->smt;
    Magnitude *magnitude = &bounder->transformer->magnitude;
    bounder->is_complete = magnitude_find(smt, encoding, magnitude);
    bounder_add_parameter(bounder, magnitude->symbol, "magnitude");
    bounder->context =
        smt_and(smt, bounder->context,
                smt_and(smt, MAKE(smt, lt, smt_double(smt, 0), magnitude->symbol),
                        MAKE(smt, le, magnitude->symbol, format_of(smt, magnitude->bits).largest)));
}
