#include "domains/real/rounding.h"

#include <float.h>

// Above this magnitude, the residual of a product, quotient or root does not underflow.
#define RESIDUAL_LIMIT 0x1p-900

// The exact value is above `nearest` if `error` is positive, and below if it is negative.
static Real around(double nearest, double error) {
    return (Real){error < 0 ? nextafter(nearest, -INFINITY) : nearest,
                  error > 0 ? nextafter(nearest, INFINITY) : nearest, false};
}

// For an error of unknown sign. The sign of `nearest` is right even if it is zero.
static Real around_either_way(double nearest) {
    return real_join(around(nearest, copysign(1, nearest)), around(nearest, -nearest));
}

Real enclose_sum(double a, double b) {
    double sum = a + b;
    if (isinf(a) || isinf(b))
        return isnan(sum) ? REAL_EMPTY : around(sum, 0);
    // Subtracting the larger operand is exact. After an overflow the error comes out as -sum, rightly.
    return around(sum, fabs(a) >= fabs(b) ? b - (sum - a) : a - (sum - b));
}

Real enclose_product(double a, double b) {
    if (a == 0 || b == 0)
        return around(0, 0);
    double product = a * b;
    if (isinf(product))
        return around(product, isinf(a) || isinf(b) ? 0 : -product);
    if (fabs(product) < RESIDUAL_LIMIT)
        return around_either_way(product);
    return around(product, fma(a, b, -product));
}

Real enclose_quotient(double a, double b) {
    if (a == 0 || isinf(b))
        return around(0, 0);
    double quotient = a / b;
    if (isinf(quotient))
        return around(quotient, isinf(a) ? 0 : -quotient);
    if (fabs(a) < RESIDUAL_LIMIT || fabs(quotient) < RESIDUAL_LIMIT)
        return around_either_way(quotient);
    double residual = fma(-quotient, b, a);
    return around(quotient, b < 0 ? -residual : residual);
}

Real enclose_root(double a) {
    double root = sqrt(a);
    if (a == 0 || isinf(a))
        return around(root, 0);
    return a < RESIDUAL_LIMIT ? around_either_way(root) : around(root, fma(-root, root, a));
}

Real enclose_integer(Integer value) {
    double nearest = integer_fits_64(value) ? (double)(int64_t)value : (double)value;
    if (fabs(nearest) < 0x1p53)
        return around(nearest, 0);
    return around(nearest, nearest >= 0x1p127 ? -1 : (double)(value - (Integer)nearest));
}

static double round_down(unsigned bits, double value) {
    if (value > 0 && value < (bits == 32 ? FLT_MIN : DBL_MIN))
        return 0;
    if (bits != 32)
        return value;
    float nearest = (float)value;
    return nearest > value ? nextafterf(nearest, -INFINITY) : nearest;
}

Real round_to_format(unsigned bits, Real a) {
    if (!real_has_numbers(a))
        return (Real){INFINITY, -INFINITY, a.may_be_nan};
    // Adding zero turns -0 into 0, so that equal sets have equal bits.
    return (Real){round_down(bits, a.low) + 0.0, -round_down(bits, -a.high) + 0.0, a.may_be_nan};
}

double number_below(unsigned bits, double value) {
    if (bits != 32)
        return nextafter(value, -INFINITY);
    float nearest = (float)value;
    return nearest < value ? nearest : nextafterf(nearest, -INFINITY);
}

double strictly_below(unsigned bits, double value) {
    return bits > 64 ? value : number_below(bits, value);
}
