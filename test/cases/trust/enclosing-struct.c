// From an array member back to its struct.
// hosts: clang
#include <stddef.h>
#include <string.h>

#define OWNER(p, type, member) ((type *)((char *)(p) - offsetof(type, member)))

struct device { int id; char name[8]; int flags; };
struct user { char name[8]; int id; };
struct nested { struct user user; int more; };
struct wide { long a, b; };

int by_offset(void) {
    struct device d = {1, "uart", 0};
    return OWNER(d.name, struct device, name)->flags; // proved: out-of-bounds
}

int by_cast(void) {
    struct nested n = {{"ann", 0}, 1};
    return ((struct nested *)n.user.name)->more; // proved: out-of-bounds
}

int whole(void) {
    struct device d = {1, "uart", 0};
    memset(OWNER(d.name, struct device, name), 0, sizeof d); // proved: out-of-bounds
    return d.id;
}

void neighbour(void) {
    struct device d[2] = {{1, "uart", 0}};
    OWNER(d[0].name, struct device, name)[1].id = 2; // proved: out-of-bounds
    OWNER(d[1].name, struct device, name)[1].id = 3; // error: out-of-bounds
}

void neighbour_by_cast(void) {
    struct user u[2] = {{"ann", 0}};
    ((struct user *)u[0].name)[1].id = 1; // proved: out-of-bounds
}

void past_the_only_element(void) {
    struct { struct word { char bytes[4]; } words[1]; int next; } s = {{{""}}, 0};
    struct word *word = s.words;
    word[1] = word[0]; // error: out-of-bounds
}

int wrong_owner(void) {
    struct user u = {"ann", 0};
    return OWNER(u.name, struct device, name)->id; // error: out-of-bounds
}

int before_the_field(void) {
    struct device d = {1, "uart", 0};
    char *name = d.name;
    return name[-1]; // error: out-of-bounds
}

long larger_than_the_field(void) {
    struct { char bytes[8]; long next; } s = {"", 0};
    return ((struct wide *)s.bytes)->b; // error: out-of-bounds
}
