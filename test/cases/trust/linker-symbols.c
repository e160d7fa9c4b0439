// A symbol that only the linker script defines has no size, and may cover variables in named sections.
// options: entry=main
#include <string.h>

int input(void) __attribute__((const));

extern char region_start[], region_end[];
extern char image_start, image_end;
extern int plain, four[4];

struct setting { int key, value; };
__attribute__((section("settings"), used)) static struct setting workers = {1, 2};
extern struct setting __start_settings[], first_setting;

int main(void) {
    switch (input()) {
    case 0:
        for (char *p = region_start; p != region_end; p++)
            *p = 0; // unproved: out-of-bounds
        return 0;
    case 1:
        return (&image_start)[16]; // unproved: out-of-bounds
    case 2: {
        char *start = &image_start, *end = &image_end;
        return 1 / (start != end); // alarm: division-by-zero
    }
    case 3:
        workers.value = 2;
        __start_settings[0].value = 0;
        return 10 / workers.value; // alarm: division-by-zero
    case 4:
        __start_settings[0].value = 2;
        workers.value = 0;
        return 10 / __start_settings[0].value; // alarm: division-by-zero
    case 5:
        workers.value = 2;
        memset(&first_setting, 0, 64); // unproved: out-of-bounds
        return 10 / workers.value;     // alarm: division-by-zero
    case 6:
        plain = 2;
        return 10 / plain; // proved: division-by-zero
    default:
        return (four + 1)[3]; // error: out-of-bounds
    }
}
