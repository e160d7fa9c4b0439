#include "domains/octagon/kernels.h"

static Weight least(Weight a, Weight b) {
    return a < b ? a : b;
}

static Weight implied(Bounded matrix, size_t index, size_t i, size_t j) {
    return least(matrix.weights[index], matrix.uppers[i] + matrix.uppers[j]);
}

static void relax(Weight *out, const Weight *in, const Weight *x, const Weight *y, size_t size) {
    for (size_t i = 0, index = 0; i < size; i++)
        for (size_t j = 0; j < row_length(i); j++, index++)
            out[index] = least(in[index], least(x[i] + y[j], y[i] + x[j]));
}

static void join(Weight *out, Bounded a, Bounded b, size_t size) {
    for (size_t i = 0, index = 0; i < size; i++)
        for (size_t j = 0; j < row_length(i); j++, index++)
            out[index] = -least(-implied(a, index, i, j), -implied(b, index, i, j));
}

static void widen(Weight *out, const Weight *before, Bounded after, size_t size) {
    for (size_t i = 0, index = 0; i < size; i++)
        for (size_t j = 0; j < row_length(i); j++, index++)
            out[index] = implied(after, index, i, j) > before[index] ? NO_WEIGHT : before[index];
}

static bool includes(const Weight *outer, Bounded inner, size_t size) {
    for (size_t i = 0, index = 0; i < size; i++)
        for (size_t j = 0; j < row_length(i); j++, index++)
            if (implied(inner, index, i, j) > outer[index])
                return false;
    return true;
}

static const Kernels PORTABLE = {"portable", relax, join, widen, includes};

#ifdef __x86_64__
// A tile's row is one register with AVX-512, and two with AVX2.
typedef Weight Lanes __attribute__((vector_size(TILE * sizeof(Weight)), aligned(sizeof(Weight)), may_alias));

// Macros, since passing a vector to a function depends on the instruction set.
#define AT(pointer) (*(Lanes *)(pointer))
#define LEAST __builtin_elementwise_min
#define IMPLIED(matrix, index, upper, j)                                                                     \
    LEAST(AT((matrix).weights + (index)), (upper) + AT((matrix).uppers + (j)))
#define INLINE static inline __attribute__((always_inline))

INLINE void relax_lanes(Weight *out, const Weight *in, const Weight *x, const Weight *y, size_t size) {
    for (size_t i = 0, index = 0; i < size; i++) {
        Weight x_i = x[i], y_i = y[i];
        for (size_t j = 0; j < row_length(i); j += TILE, index += TILE)
            AT(out + index) = LEAST(AT(in + index), LEAST(x_i + AT(y + j), y_i + AT(x + j)));
    }
}

INLINE void join_lanes(Weight *out, Bounded a, Bounded b, size_t size) {
    for (size_t i = 0, index = 0; i < size; i++) {
        Weight in_a = a.uppers[i], in_b = b.uppers[i];
        for (size_t j = 0; j < row_length(i); j += TILE, index += TILE)
            AT(out + index) =
                __builtin_elementwise_max(IMPLIED(a, index, in_a, j), IMPLIED(b, index, in_b, j));
    }
}

INLINE void widen_lanes(Weight *out, const Weight *before, Bounded after, size_t size) {
    for (size_t i = 0, index = 0; i < size; i++) {
        Weight upper = after.uppers[i];
        for (size_t j = 0; j < row_length(i); j += TILE, index += TILE) {
            Lanes old = AT(before + index), has_grown = IMPLIED(after, index, upper, j) > old;
            AT(out + index) = (has_grown & NO_WEIGHT) | (~has_grown & old);
        }
    }
}

INLINE bool includes_lanes(const Weight *outer, Bounded inner, size_t size) {
    for (size_t i = 0, index = 0; i < size; i++) {
        Lanes signs = {0};
        for (size_t j = 0; j < row_length(i); j += TILE, index += TILE)
            signs |= AT(outer + index) - IMPLIED(inner, index, inner.uppers[i], j);
        if (__builtin_reduce_or(signs) < 0)
            return false;
    }
    return true;
}

#define DEFINE_KERNELS(NAME, feature)                                                                        \
    __attribute__((target(feature))) static void relax_##NAME(                                               \
        Weight *out, const Weight *in, const Weight *x, const Weight *y, size_t size) {                      \
        relax_lanes(out, in, x, y, size);                                                                    \
    }                                                                                                        \
    __attribute__((target(feature))) static void join_##NAME(Weight *out, Bounded a, Bounded b,              \
                                                             size_t size) {                                  \
        join_lanes(out, a, b, size);                                                                         \
    }                                                                                                        \
    __attribute__((target(feature))) static void widen_##NAME(Weight *out, const Weight *before,             \
                                                              Bounded after, size_t size) {                  \
        widen_lanes(out, before, after, size);                                                               \
    }                                                                                                        \
    __attribute__((target(feature))) static bool includes_##NAME(const Weight *outer, Bounded inner,         \
                                                                 size_t size) {                              \
        return includes_lanes(outer, inner, size);                                                           \
    }                                                                                                        \
    static const Kernels NAME = {feature, relax_##NAME, join_##NAME, widen_##NAME, includes_##NAME}

DEFINE_KERNELS(AVX2, "avx2");
DEFINE_KERNELS(AVX512, "avx512f");
#endif

const Kernels *kernels_at(size_t index) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && index-- == 0)
        return &AVX512;
    if (__builtin_cpu_supports("avx2") && index-- == 0)
        return &AVX2;
#endif
    return index == 0 ? &PORTABLE : NULL;
}
