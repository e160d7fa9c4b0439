// Functions that only a table leads to still run.
// options: entry=main
static char history[4];
static int divisor = 1;

static void timer(void) {
    history[4] = 1; // error: out-of-bounds
}
static void as_number(void) {
    history[5] = 1; // error: out-of-bounds
}
static void fallback(void) {
    history[6] = 1; // error: out-of-bounds
}
static void behind_a_pointer(void) {
    history[7] = 1; // error: out-of-bounds
}
static void early(void) { divisor = 0; }
static void in_a_plain_table(void) {
    history[8] = 1; // unreachable: out-of-bounds
}

typedef void (*Handler)(void);
void replaceable(void) __attribute__((weak, alias("fallback")));
static const Handler operations[] = {behind_a_pointer};
const Handler plain[] = {in_a_plain_table};

__attribute__((section(".isr_vector"))) const Handler vectors[] = {timer, replaceable};
__attribute__((section(".vectors"), used)) static const unsigned long words[] = {(unsigned long)as_number};
__attribute__((used)) static const Handler *const driver = operations;
__attribute__((section(".preinit_array"), used)) static const Handler run_early = early;

int main(void) {
    return 10 / divisor; // alarm: division-by-zero
}
