// Index arithmetic that is not linear, or relates three numbers.
// options: entry=main
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static int search(const int *v, int n, int key) {
    int low = 0, high = n - 1;
    while (low <= high) {
        int middle = low + (high - low) / 2; // proved: signed-overflow
        if (v[middle] < key)                 // proved: out-of-bounds
            low = middle + 1;
        else
            high = middle - 1;
    }
    return low;
}

static size_t lower_bound(const int *v, size_t n, int key) {
    size_t low = 0, high = n;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (v[middle] < key) // proved: out-of-bounds
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static int search_one_too_far(const int *v, int n, int key) {
    int low = 0, high = n;
    while (low <= high) {
        int middle = (low + high) / 2;
        if (v[middle] < key) // alarm: out-of-bounds
            low = middle + 1;
        else
            high = middle - 1;
    }
    return low;
}

static void matrix(int width, int height) {
    int *cells = calloc((size_t)(width * height), sizeof *cells);
    for (int y = 0; cells && y < height; y++) {
        for (int x = 0; x < width; x++) {
            cells[y * width + x] = 1;  // proved: out-of-bounds
            cells[y * height + x] = 1; // alarm: out-of-bounds
        }
    }
    free(cells);
}

static size_t read_all(char *buffer, size_t size) {
    size_t got = 0;
    while (got < size) {
        ssize_t count = read(0, buffer + got, size - got); // proved: out-of-bounds
        if (count <= 0)
            break;
        got += (size_t)count;
    }
    return got;
}

int main(int argc, char **argv) {
    int n = rand() % 100 + 1, *v = calloc((size_t)n, sizeof *v);
    if (!v)
        return 1;
    search(v, n, rand());
    lower_bound(v, (size_t)n, rand());
    search_one_too_far(v, n, rand());
    matrix(rand() % 50 + 1, rand() % 50 + 1);
    char text[256];
    text[read_all(text, sizeof text - 1)] = '\0'; // proved: out-of-bounds
    for (int i = 1; i < argc; i++) {
        if (argv[i][0] == '-' && argv[i][1] == 'v') // proved: out-of-bounds
            puts(argv[i] + 2);                      // proved: out-of-bounds
        putchar(argv[i][1]);                        // reported: out-of-bounds
    }
    return 0;
}
