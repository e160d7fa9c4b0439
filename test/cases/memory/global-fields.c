// hosts: clang
#include <string.h>

struct {
    int kind;
    char name[4];
    int id;
} global_record;

void copy_over_a_global_field(void) {
    strcpy(global_record.name, "abc");  // proved: out-of-bounds
    strcpy(global_record.name, "abcd"); // error: out-of-bounds
}
