// Lengths of narrow and wide strings.
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

int joined(int loud) {
    char text[12] = "hello";
    strcat(text, loud ? " WORLD" : " you"); // proved: out-of-bounds
    strcat(text, "!");                      // reported: out-of-bounds
    return text[0];
}

size_t not_terminated(void) {
    char text[4];
    memcpy(text, "abcd", 4);
    return strlen(text); // error: out-of-bounds
}

size_t cut_by_strncpy(const char *name) {
    char text[8];
    strncpy(text, name, sizeof text);
    size_t maybe = strlen(text); // alarm: out-of-bounds
    text[7] = '\0';
    return maybe + strlen(text); // proved: out-of-bounds
}

char *copy_of(const char *text) {
    char *copy = malloc(strlen(text) + 1);
    return copy ? strcpy(copy, text) : NULL; // proved: out-of-bounds
}

char *copy_without_room(const char *text) {
    char *copy = malloc(strlen(text));
    return copy ? strcpy(copy, text) : NULL; // error: out-of-bounds
}

int line_from_user(void) {
    char line[32];
    if (!fgets(line, sizeof line, stdin)) // proved: out-of-bounds null-dereference
        return 0;
    int spaces = 0;
    for (const char *p = line; *p; p++)             // proved: out-of-bounds
        spaces |= isspace((unsigned char)*p);       // proved: out-of-bounds null-dereference
    return spaces | line[strlen(line)] | atoi(line); // proved: out-of-bounds
}

int failure_ignored(void) {
    char line[32];
    if (fgets(line, sizeof line, stdin))
        return 0;
    return atoi(line); // alarm: out-of-bounds
}

int raw_bytes(int file) {
    char block[32];
    ssize_t got = read(file, block, sizeof block);
    if (got < 0)
        return 0;
    block[got] = '\0'; // warning: out-of-bounds
    return block[0];
}

void formats(unsigned char small, int any) {
    char text[8];
    sprintf(text, "%d:%02x", small, small); // proved: out-of-bounds
    puts(text);                             // proved: out-of-bounds
    sprintf(text, "%d", any);               // warning: out-of-bounds
}

int scanned(void) {
    char word[8];
    int number = 1;
    if (scanf("%7s %d", word, &number) != 2) // proved: out-of-bounds
        return 0;
    puts(word);                   // proved: out-of-bounds
    if (scanf("%8s", word) != 1)  // warning: out-of-bounds
        return 0;
    return 100 / number; // warning: division-by-zero
}

int counted_by_printf(void) {
    int count = 1;
    printf("%n", &count);
    return 10 / count; // alarm: division-by-zero
}

int wide(void) {
    wchar_t text[6];
    wcscpy(text, L"hello");       // proved: out-of-bounds
    int last = text[wcslen(text)]; // proved: out-of-bounds
    wcscat(text, L"!");           // error: out-of-bounds
    return last;
}

int by_table(int c) {
    return isdigit(c); // unproved: out-of-bounds
}
