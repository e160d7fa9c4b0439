// The checks in the compiler's own headers are shown at each call.
// flags: --target=x86_64-linux-gnu -ffreestanding
// hosts: clang
#include <emmintrin.h>

static char bytes[24];

__m128i load(int k) {
    if (k < 0 || k > 9)
        return _mm_loadu_si128((const __m128i *)(bytes + 8)); // proved: out-of-bounds
    return _mm_loadu_si128((const __m128i *)(bytes + k));     // reported: out-of-bounds
}

void nested(__m128 value) {
    _mm_storer_ps((float *)(bytes + 16), value); // error: out-of-bounds
}

void null(__m128i value) {
    _mm_storeu_si128(0, value); // error: null-dereference
}

__m128i wraps(__m128i value) {
    return _mm_add_epi8(value, value); // none: signed-overflow
}
