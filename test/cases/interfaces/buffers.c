// A pointer and its length. The right version of each function is closed, and the wrong one is reported.
// hosts: clang
#include <stdint.h>
#include <string.h>

uint8_t checksum(const uint8_t *bytes, size_t length) {
    uint8_t sum = 0;
    for (size_t i = 0; i < length; i++)
        sum ^= bytes[i]; // closed
    return sum;
}

uint8_t checksum_one_too_far(const uint8_t *bytes, size_t length) {
    uint8_t sum = 0;
    for (size_t i = 0; i <= length; i++)
        sum ^= bytes[i]; // reported: out-of-bounds
    return sum;
}

int header_kind(const uint8_t *packet, size_t size) {
    if (size < 4)
        return -1;
    return packet[0] + packet[3]; // closed
}

int header_kind_short_test(const uint8_t *packet, size_t size) {
    if (size < 3)
        return -1;
    return packet[0] + packet[3]; // reported: out-of-bounds
}

int record(const uint8_t *packet, size_t size) {
    uint8_t body[32] = {0};
    if (size < 2 || packet[1] > sizeof body || packet[1] > size - 2)
        return -1;
    memcpy(body, packet + 2, packet[1]); // closed
    return body[0];
}

int record_trusts_its_length(const uint8_t *packet, size_t size) {
    uint8_t body[32] = {0};
    if (size < 2 || packet[1] > size - 2)
        return -1;
    memcpy(body, packet + 2, packet[1]); // reported: out-of-bounds
    return body[0];
}

int trailer_trusts_its_length(const uint8_t *packet, size_t size) {
    if (size < 2)
        return -1;
    return packet[2 + packet[1]]; // reported: out-of-bounds
}

int after_comma(const char *text, size_t size) {
    for (size_t at = 0; at < size; at++)
        if (text[at] == ',')
            return text[at + 1]; // reported: out-of-bounds
    return -1;
}

const uint8_t *skip_varint(const uint8_t *at, const uint8_t *end) {
    while (at < end && (*at & 0x80)) // closed
        at++;
    return at;
}

int byte_after_varint(const uint8_t *at, const uint8_t *end) {
    while (at < end && (*at & 0x80))
        at++;
    return *at; // reported: out-of-bounds
}

void mix_block(uint32_t *state, const uint8_t *block) {
    for (int i = 0; i < 16; i++)
        state[i & 3] ^= block[i]; // closed
}

void transpose(double *to, const double *from, size_t rows, size_t columns) {
    for (size_t r = 0; r < rows; r++)
        for (size_t c = 0; c < columns; c++)
            to[c * rows + r] = from[r * columns + c]; // quiet
}

// 'last' is an index, not a length.
int largest(const int *values, size_t first, size_t last) {
    int best = values[first];
    for (size_t i = first; i <= last; i++)
        best = values[i] > best ? values[i] : best; // quiet
    return best;
}

uint8_t sum_down(const uint8_t *bytes, size_t length) {
    uint8_t sum = 0;
    while (length--)
        sum ^= *bytes++; // closed
    return sum;
}

void copy_down(int *to, const int *from, size_t count) {
    for (; count > 0; count--)
        *to++ = *from++; // closed
}

uint8_t sum_down_skips(const uint8_t *bytes, size_t length) {
    uint8_t sum = 0;
    while (length--) {
        sum ^= *bytes++; // open: out-of-bounds
        if (sum == 7)
            bytes++;
    }
    return sum;
}

uint8_t sum_down_stalls_later(const uint8_t *bytes, size_t length) {
    uint8_t sum = 0;
    for (size_t i = 0; length; i++) {
        sum ^= *bytes++; // open: out-of-bounds
        length -= i < 3;
    }
    return sum;
}
