// An invariant stays only if every way of writing the struct keeps it.
// hosts: clang
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define RING(name) struct name { char *slots; unsigned size, head; }; \
    int name##_open(struct name *r, unsigned size) { \
        char *slots = size ? malloc(size) : 0; \
        if (!slots) return -1; \
        *r = (struct name){slots, size, 0}; \
        return 0; \
    } \
    void name##_turn(struct name *r) { if (++r->head == r->size) r->head = 0; }

RING(kept)
char kept_get(const struct kept *r) { return r->slots[r->head]; } // closed

RING(cleared)
void cleared_reset(struct cleared *r) { memset(r, 0, sizeof *r); }
char cleared_get(const struct cleared *r) { return r->slots[r->head]; } // open: out-of-bounds

RING(read_in)
void read_in_load(struct read_in *r, int file) { (void)!read(file, r, sizeof *r); }
char read_in_get(const struct read_in *r) { return r->slots[r->head]; } // open: out-of-bounds

RING(addressed)
static void set(unsigned *number) { *number = 99; }
void addressed_seek(struct addressed *r) { set(&r->head); }
char addressed_get(const struct addressed *r) { return r->slots[r->head]; } // open: out-of-bounds

RING(initialised)
struct initialised first = {"a", 1, 5};
char initialised_get(const struct initialised *r) { return r->slots[r->head]; } // open: out-of-bounds

RING(overlaid)
union twins { struct overlaid ring; struct { char *p; unsigned a, b; } other; };
void overlaid_seek(union twins *u) { u->other.b = 99; }
char overlaid_get(const struct overlaid *r) { return r->slots[r->head]; } // open: out-of-bounds

RING(called_back)
void tell(void);
void called_back_step(struct called_back *r) {
    r->head += 100;
    tell();
    r->head = 0;
}
char called_back_get(const struct called_back *r) { return r->slots[r->head]; } // open: out-of-bounds

RING(on_one_path)
void on_one_path_skip(struct on_one_path *r, int twice) {
    for (int i = 0; i < twice; i++)
        r->head += 2;
}
char on_one_path_get(const struct on_one_path *r) { return r->slots[r->head]; } // open: out-of-bounds

RING(by_value)
struct by_value by_value_none(void) {
    struct by_value none = {0};
    return none;
}
char by_value_get(const struct by_value *r) { return r->slots[r->head]; } // open: out-of-bounds

RING(assembled)
void assembled_seek(struct assembled *r) { __asm__("" : : "r"(r) : "memory"); }
char assembled_get(const struct assembled *r) { return r->slots[r->head]; } // open: out-of-bounds
