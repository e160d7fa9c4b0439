// Firmware has newlib's sizes, and its streams end in the program's own system calls.
// flags: --target=arm-none-eabi
struct tm { int fields[9]; };
struct tm *gmtime_r(const long long *, struct tm *);
char *tmpnam(char *);
int puts(const char *), isalpha(int), *__errno(void);

void has_nine_fields(long long now) {
    struct tm fields;
    gmtime_r(&now, &fields); // proved: out-of-bounds
}

void names_are_longer(void) {
    char name[20];
    tmpnam(name); // error: out-of-bounds
}

int table_starts_at_the_end_of_file(void) {
    return isalpha(-2); // error: assertion
}

int errno_is_there(void) {
    return *__errno(); // proved: out-of-bounds
}

static int idle = 1;

int _write(int fd, const char *bytes, int count) {
    idle = 0;
    return count;
}

int output_runs_the_program(void) {
    idle = 1;
    puts("");
    return 10 / idle; // alarm: division-by-zero
}
