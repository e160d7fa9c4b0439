// Only an array of at most one element at the end of a struct is a flexible member.
// hosts: clang
#include <stdlib.h>
#include <string.h>

struct name {
    int length;
    char text[4];
};

struct person {
    struct name name;
    int age;
};

int into_the_outer_struct(int i) {
    struct person p = {0};
    if (i >= 0 && i <= 4)
        p.name.text[i] = 1;          // warning: out-of-bounds
    memcpy(p.name.text, "abcde", 5); // error: out-of-bounds
    return p.age;
}

struct old_packet {
    int length;
    char data[1];
};

int one_element(void) {
    struct old_packet *p = malloc(sizeof *p + 8);
    if (!p)
        return 0;
    memset(p->data, 0, 8); // proved: out-of-bounds
    return p->data[7];     // proved: out-of-bounds
}

int member_of_an_inner_dimension(int j) {
    static struct name grid[4][4];
    return j >= 0 && j <= 4 ? grid[1][j].length : 0; // warning: out-of-bounds
}
