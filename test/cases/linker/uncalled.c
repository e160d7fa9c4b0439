// Functions that run because of an attribute, of assembly, or of a table in RAM.
// options: entry=main
// flags: --target=thumbv7m-none-eabi
// hosts: clang
static char history[4];

__attribute__((interrupt("IRQ"))) void interrupt(void) {
    history[4] = 1; // error: out-of-bounds
}
__attribute__((section(".init3"))) void in_a_section(void) {
    history[4] = 1; // error: out-of-bounds
}
#pragma clang section text = ".boot"
void by_pragma(void) {
    history[4] = 1; // error: out-of-bounds
}
#pragma clang section text = ""
__attribute__((retain)) void retained(void) {
    history[4] = 1; // error: out-of-bounds
}
void from_the_file(void) {
    history[4] = 1; // error: out-of-bounds
}
void from_a_function(void) {
    history[4] = 1; // error: out-of-bounds
}
int _write(int file, char *bytes, int count) {
    return history[4]; // error: out-of-bounds
}
void from_a(void) {
    history[4] = 1; // unreachable: out-of-bounds
}
static void installed(void) {
    history[4] = 1; // error: out-of-bounds
}

__asm__(".word from_the_file");
__attribute__((naked)) void trampoline(void) { __asm__("b from_a_function"); }
static void unused(void) {
    history[4] = 1; // error: out-of-bounds
}
__attribute__((section(".isr_vector"))) static void (*const table[])(void) = {unused};
__attribute__((section(".ram_vectors"))) static void (*vectors[8])(void);

int main(void) {
    vectors[3] = installed;
    for (;;) {
    }
}
