// Accesses whose extent a contract cannot state are neither proved nor reported.
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <wchar.h>

void stops_early(void) {
    char text[4] = "a,b", copy[2];
    memchr(text, ',', 100);        // unproved: out-of-bounds
    memchr(text, ',', 4);          // proved: out-of-bounds
    memccpy(copy, text, ',', 100); // unproved: out-of-bounds
}

void reaches_through_a_pointer(char *line, size_t size) {
    char text[] = "a,b", *rest = text;
    strsep(&rest, ",");           // unproved: out-of-bounds
    strtok(NULL, ",");            // unproved: out-of-bounds
    getline(&line, &size, stdin); // unproved: out-of-bounds
}

void fills_a_structure(void) {
    struct stat status;
    mbstate_t state = {0};
    wchar_t wide;
    char small[8];
    mbrtowc(&wide, "a", 1, &state); // proved: out-of-bounds
    stat("a", &status);             // proved: out-of-bounds
    stat("a", (void *)small);       // error: out-of-bounds
}
