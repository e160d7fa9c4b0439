#include "test/domains/speed/peer.h"

#include <gmp.h>
#include <ppl_c.h>
#include <stdlib.h>

// PEER_NUMBER is part of each name. Debian's C interface has `double`, but no machine integers.
#define PASTE(prefix, number, suffix) prefix##Octagonal_Shape_##number##suffix
#define EXPAND(prefix, number, suffix) PASTE(prefix, number, suffix)
#define OCTAGON(prefix, suffix) EXPAND(prefix, PEER_NUMBER, suffix)
#define PASTE_COPY(number) ppl_new_Octagonal_Shape_##number##_from_Octagonal_Shape_##number
#define COPY(number) PASTE_COPY(number)
#define QUOTE(text) #text
#define TEXT_OF(macro) QUOTE(macro)

typedef OCTAGON(ppl_, _t) Octagon;

struct PeerForm {
    ppl_Linear_Expression_t expression;
    ppl_Coefficient_t one;
};

const char *peer_name(void) {
    ppl_initialize();
    return "PPL over " TEXT_OF(PEER_NUMBER);
}

static ppl_Coefficient_t coefficient_of(long value) {
    ppl_Coefficient_t coefficient;
    mpz_t number;
    mpz_init_set_si(number, value);
    ppl_new_Coefficient_from_mpz_t(&coefficient, number);
    mpz_clear(number);
    return coefficient;
}

static ppl_Linear_Expression_t expression_of(const Linear *form) {
    ppl_Linear_Expression_t expression;
    ppl_new_Linear_Expression(&expression);
    for (uint32_t i = 0; i <= form->count; i++) {
        ppl_Coefficient_t value =
            coefficient_of(i < form->count ? form->coefficients[i] : (long)form->constant);
        if (i < form->count)
            ppl_Linear_Expression_add_to_coefficient(expression, form->dimensions[i] - 1, value);
        else
            ppl_Linear_Expression_add_to_inhomogeneous(expression, value);
        ppl_delete_Coefficient(value);
    }
    return expression;
}

PeerForm *peer_form(const Linear *form) {
    PeerForm *made = malloc(sizeof *made);
    if (!made)
        abort();
    *made = (PeerForm){expression_of(form), coefficient_of(1)};
    return made;
}

void peer_form_destroy(PeerForm *form) {
    ppl_delete_Linear_Expression(form->expression);
    ppl_delete_Coefficient(form->one);
    free(form);
}

Peer *peer_create(size_t dimension_count, const Linear *forms, size_t count) {
    Octagon octagon;
    OCTAGON(ppl_new_, _from_space_dimension)(&octagon, dimension_count, 0);
    for (size_t i = 0; i < count; i++) {
        ppl_Linear_Expression_t expression = expression_of(&forms[i]);
        ppl_Constraint_t constraint;
        ppl_new_Constraint(&constraint, expression, PPL_CONSTRAINT_TYPE_LESS_OR_EQUAL);
        OCTAGON(ppl_, _add_constraint)(octagon, constraint);
        ppl_delete_Constraint(constraint);
        ppl_delete_Linear_Expression(expression);
    }
    return (Peer *)octagon;
}

void peer_destroy(Peer *peer) {
    OCTAGON(ppl_delete_, )((Octagon)peer);
}

static Octagon copy_of(const Peer *peer) {
    Octagon copy;
    COPY(PEER_NUMBER)(&copy, (OCTAGON(ppl_const_, _t))peer);
    return copy;
}

// PPL closes on demand, and only what is not closed.
static Peer *close_octagon(Octagon octagon) {
    OCTAGON(ppl_, _is_empty)(octagon);
    return (Peer *)octagon;
}

Peer *peer_closed(const Peer *peer) {
    return close_octagon(copy_of(peer));
}

Peer *peer_joined(const Peer *a, const Peer *b) {
    Octagon joined = copy_of(a);
    OCTAGON(ppl_, _upper_bound_assign)(joined, (OCTAGON(ppl_const_, _t))b);
    return close_octagon(joined);
}

Peer *peer_assigned(const Peer *peer, Dimension target, const PeerForm *value) {
    Octagon assigned = copy_of(peer);
    OCTAGON(ppl_, _affine_image)(assigned, target - 1, value->expression, value->one);
    return close_octagon(assigned);
}

static long value_of(ppl_Coefficient_t coefficient) {
    mpz_t number;
    mpz_init(number);
    ppl_Coefficient_to_mpz_t(coefficient, number);
    long value = mpz_get_si(number);
    mpz_clear(number);
    ppl_delete_Coefficient(coefficient);
    return value;
}

Integer peer_maximum(const Peer *peer, const Linear *form) {
    ppl_Linear_Expression_t expression = expression_of(form);
    ppl_Coefficient_t numerator = coefficient_of(0), denominator = coefficient_of(1);
    int is_reached;
    bool is_bounded = OCTAGON(ppl_, _maximize)((OCTAGON(ppl_const_, _t))peer, expression, numerator,
                                               denominator, &is_reached) > 0;
    ppl_delete_Linear_Expression(expression);
    Integer maximum = integer_floor_divide(value_of(numerator), value_of(denominator));
    return is_bounded ? maximum : INTEGER_MAX;
}
